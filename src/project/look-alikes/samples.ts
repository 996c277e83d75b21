import { uniqueBy } from '../../collections';
import { CONDITIONS } from '../../load/conditions';
import type { Config, Node } from '../../load/effective-config';
import { EFFECTS } from '../../load/effects';
import { textOf } from '../../load/node-queries';
import { spellingOf } from '../../model/host-names';
import type { Model } from '../../model/model';
import type { Server } from '../../model/servers';
import type { Finding } from '../../rules/engine/rule';
import { originPlace } from '../../source/locate';
import type { Site } from './families';

type Samples = ReadonlyMap<string, Site>;

/** The first of each spelling, and the last of all, which shows what the order does. */
export const samplesAmong = (sites: readonly Site[]): Site[] => [
  ...new Set([...uniqueBy(sites, ({ label }) => spellingOf(label)), ...sites.slice(-1)]),
];

export const fileOf = (line: Node): string => originPlace(line).source.path;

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

/** Those that add to the main server, or whose label chooses what is read. */
function* reachingOut(config: Config, samples: Samples): Generator<Site> {
  for (const line of config.top) {
    const site = samples.get(fileOf(line));
    if (site && line.key !== '<virtualhost' && !CONDITIONS.has(line.key)) yield site;
  }
  for (const line of config.allOf([...CONDITIONS.keys(), 'include', 'includeoptional'])) {
    const site = samples.get(fileOf(line));
    if (site && textOf(line).includes(site.label)) yield site;
  }
}

/** The samples that cannot stand for other sites. */
export function unfitSamples(model: Model, samples: Samples, included: readonly string[]): Set<Site> {
  const { config, vhosts } = model;
  // In a complete tree each site's own folder is looked at.
  if (config.refusal || config.isComplete || vhosts.some(tellsLabelsApart) || changesMidway(model, samples, included))
    return new Set(samples.values());
  const unfit = new Set(reachingOut(config, samples));
  for (const { node, names, path } of vhosts) {
    const site = samples.get(fileOf(node));
    // `shop-test.example.com` may be the name of another site.
    const isOwn = (name: string): boolean => site !== undefined && name.split(/[./]/).includes(site.label);
    if (site && !(names.every(({ pattern }) => isOwn(pattern)) && (path === undefined || isOwn(path)))) unfit.add(site);
  }
  return unfit;
}

/** The samples that a finding is in, points at or names. */
export function samplesTouchedBy(findings: readonly Finding[], samples: Samples): Set<Site> {
  const touched = new Set<Site>();
  for (const { places, related, winner, server } of findings) {
    const spans = [
      ...places,
      ...related.map(({ place }) => place),
      winner?.place,
      server?.node && originPlace(server.node),
    ];
    for (const span of spans) {
      const site = span && samples.get(span.source.path);
      if (site) touched.add(site);
    }
  }
  const messages = findings.map(({ message }) => message).join('\n');
  for (const site of samples.values()) if (new RegExp(String.raw`\b${site.label}\b`).test(messages)) touched.add(site);
  return touched;
}
