import { CONDITIONS } from '../../load/conditions';
import type { Config, Node } from '../../load/effective-config';
import { EFFECTS } from '../../load/effects';
import { textOf } from '../../load/node-queries';
import type { Model } from '../../model/model';
import type { Server } from '../../model/servers';
import { originPlace } from '../../source/locate';
import type { Span } from '../../source/source';
import type { Settings } from '../settings';
import type { Survey } from './survey';

/** From the path of each sample's file to its label. */
export type Samples = ReadonlyMap<string, string>;

export const fileOf = (span: Span): string => originPlace(span).source.path;

/** The labels of the samples that these are in. */
export const samplesAt = (spans: readonly (Span | undefined)[], samples: Samples): string[] =>
  spans.flatMap((span) => (span && samples.get(fileOf(span))) ?? []);

/** These bring in facts about single sites that the configuration's text does not have. */
export const looksFurther = ({ options, rules }: Settings): boolean =>
  rules.checkPaths ||
  rules.routes.length > 0 ||
  Boolean(options.hosts) ||
  Object.keys(options.pathMap ?? {}).length > 0;

/** One such as `shop*.example.com` takes some labels and not others. */
const tellsLabelsApart = ({ names }: Server): boolean =>
  names.some(({ form, pattern }) => form === 'wildcard' && /[^.]\*|\*[^.]|\?/.test(pattern));

/** Whether a line among the sites' files changes how those after it are read. */
function changesMidway({ config, vhosts }: Model, samples: Samples, included: readonly string[]): boolean {
  const first = vhosts.find(({ node }) => samples.has(fileOf(node)))?.node.order ?? 0;
  const lines = [
    ...config.allOf([...EFFECTS.keys(), '<macro', 'undefmacro']),
    ...config.allOf(['servername', 'port']).filter(({ parent }) => !parent),
  ].filter(({ order }) => order > first);
  if (lines.length === 0) return false;
  const files = new Set(included);
  const last = config.top.findLast((line) => files.has(fileOf(line)))?.order ?? 0;
  return lines.some(({ order }) => order <= last);
}

/** Those of the samples' lines that add to the main server, or in which the label chooses what is read. */
function linesThatReachOut(config: Config, samples: Samples): Node[] {
  const hasLabel = (line: Node): boolean => samplesAt([line], samples).some((label) => textOf(line).includes(label));
  return [
    ...config.top.filter(({ key }) => key !== '<virtualhost' && !CONDITIONS.has(key)),
    ...config.allOf([...CONDITIONS.keys(), 'include', 'includeoptional']).filter(hasLabel),
  ];
}

/** `shop-test.example.com` may be the name of another site. */
const mayShareAName = ({ names, path }: Server, label: string): boolean =>
  [...names.map(({ pattern }) => pattern), path ?? label].some((name) => !name.split(/[./]/).includes(label));

/** The labels of the samples that cannot stand for other sites. */
export function unfitSamples(model: Model, samples: Samples, { included, size }: Survey): string[] {
  const { config, vhosts } = model;
  // Checking the rest a second time, after a recall, must not cost more than leaving sites out can save.
  const isMostlyOther = config.files.reduce((sum, { text }) => sum + text.length, 0) > size;
  // In a complete tree each site's own folder is looked at.
  if (config.refusal || config.isComplete || isMostlyOther) return [...samples.values()];
  if (vhosts.some(tellsLabelsApart) || changesMidway(model, samples, included)) return [...samples.values()];
  return [
    ...samplesAt(linesThatReachOut(config, samples), samples),
    ...vhosts.flatMap((vhost) => samplesAt([vhost.node], samples).filter((label) => mayShareAName(vhost, label))),
  ];
}
