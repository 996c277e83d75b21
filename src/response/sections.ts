import { fileNameMatcher, isFilePattern } from '../apache/wildcards';
import { cached } from '../collections';
import type { Config, Node } from '../load/effective-config';
import { rawArguments, titleOf, valuesOf } from '../load/node-queries';
import { isUnknown } from '../model/addresses';
import { toBytes } from '../patterns/bytes';
import { patternOf } from '../patterns/pattern';
import { isUnder } from '../routing/prefix-index';
import { LiteralIndex } from './literal-index';
import { doubtSource, matchOn, type PathRule } from './matching';
import type { Pass } from './pass';
import { concat, Layer, mergeOnto, moduleSettings, Scope, unlessEmpty } from './scope';
import type { Site } from './site';
import { conditionHolds } from './variables';

/** A `<Directory>`, `<Files>`, `<Location>` or `<Proxy>`, in any of its forms. */
export interface Section extends PathRule {
  readonly scope: Scope;
  /** Set if it has wildcards. */
  readonly fits: ((subject: string) => boolean) | undefined;
}

/** Apache's wildcards in a section take a leading dot like any other character. */
const wildcardMatcher = (pattern: string): ((text: string) => boolean) => {
  const fits = fileNameMatcher(`x${pattern}`);
  return (text) => fits(`x${text}`);
};

/** A wildcard stays inside its segment. */
function pathMatcher(pattern: string): (path: string) => boolean {
  const parts = pattern.split('/').map(wildcardMatcher);
  return (path) => {
    const segments = path.split('/');
    return segments.length === parts.length && parts.every((fits, index) => fits(segments[index] as string));
  };
}

export function sectionOf(line: Node, config: Config): Section {
  const hasTilde = line.args[0]?.value === '~';
  const word = line.args[hasTilde ? 1 : 0];
  const written = word?.value ?? '';
  const pattern = hasTilde || line.key.endsWith('match') ? patternOf(written) : undefined;
  const isFolder = line.key === '<directory' && !pattern;
  const source = toBytes(isFolder ? config.serverPath(written).replace(/\/?$/, '/') : written);
  return {
    line,
    source,
    pattern,
    isUnknown: word !== undefined && isUnknown(line, word),
    fits:
      !pattern && isFilePattern(source) ? (line.key === '<proxy' ? wildcardMatcher : pathMatcher)(source) : undefined,
    scope: new Scope(new Layer(config, line, line.children, source.replace(/\/?$/, '/'))),
  };
}

const ownSections = (keys: readonly string[]): ((scope: Scope) => readonly Section[] | undefined) =>
  moduleSettings((layer) => unlessEmpty(layer.allOf(keys).map((line) => sectionOf(line, layer.config))), concat);

export const directoriesIn = ownSections(['<directory', '<directorymatch']);
export const filesIn = ownSections(['<files', '<filesmatch']);
export const locationsIn = ownSections(['<location', '<locationmatch']);
export const proxiesIn = ownSections(['<proxy', '<proxymatch']);

export const describeSection = (line: Node): string =>
  titleOf(line).replace(/>$/, () => `${line.args.length > 0 ? ' ' : ''}${valuesOf(line)}>`);

/** Whether the section takes the subject. `fitsPlainly` decides where it has neither a pattern nor wildcards. */
export function applies(pass: Pass, section: Section, subject: string, fitsPlainly: boolean): boolean {
  const { pattern, fits, line } = section;
  pass.exchange.work++;
  if (pass.exchange.setup.without?.has(line)) return false;
  if (section.isUnknown && !fitsPlainly) return doubtSource(pass, line) ?? false;
  const groups = pattern && matchOn(pass, pattern, subject, line);
  for (const [name, index] of groups ? pattern.groupNames : [])
    if (groups?.[index] !== undefined) pass.env.set(`match_${name.toLowerCase()}`, groups[index]);
  return pattern ? groups !== undefined : fits ? fits(subject) : fitsPlainly;
}

/** Apache merges the sections of one kind with one another, and only then over what came before. */
function mergeThose(pass: Pass, sections: Iterable<Section>, takes: (section: Section) => boolean): void {
  let merged: Scope | undefined;
  for (const section of sections) if (takes(section)) merged = mergeOnto(merged, section.scope);
  pass.scope = pass.scope.with(merged);
}

const locationIndexOf = cached(
  ({ defaults }: Site) =>
    new LiteralIndex(locationsIn(defaults) ?? [], ({ pattern, source, isUnknown }) =>
      isUnknown ? '' : (pattern ?? source.replace(/[*?[\\].*/s, '')),
    ),
);

export function walkLocations(pass: Pass): void {
  if (!locationsIn(pass.site.defaults)) return;
  const { uri } = pass;
  const plain = uri.replace(/\/{2,}/g, '/');
  const index = locationIndexOf(pass.site);
  mergeThose(pass, plain === uri ? index.candidates(uri) : index.items, (section) =>
    applies(pass, section, section.pattern ? uri : plain, isUnder(plain, section.source)),
  );
}

export function walkFiles(pass: Pass): void {
  const path = pass.filename ?? '';
  const name = path.slice(path.lastIndexOf('/') + 1);
  mergeThose(pass, filesIn(pass.scope) ?? [], (section) => applies(pass, section, name, name === section.source));
}

export function walkProxies(pass: Pass, url: string): void {
  mergeThose(pass, proxiesIn(pass.site.defaults) ?? [], (section) =>
    applies(pass, section, url, url.startsWith(section.source)),
  );
}

export interface Branch {
  readonly line: Node;
  /** Undefined for `<Else>`. */
  readonly condition: string | undefined;
  readonly scope: Scope;
}

export const branchesIn = moduleSettings(
  (layer) =>
    unlessEmpty(
      layer.allOf(['<if', '<elseif', '<else']).map(
        (line): Branch => ({
          line,
          condition: line.key === '<else' ? undefined : line.args.length === 1 ? valuesOf(line) : rawArguments(line),
          scope: new Scope(new Layer(layer.config, line, line.children, '*If/')),
        }),
      ),
    ),
  concat,
);

/** `<If>` comes last of all sections, and one inside another later still. */
export function walkIfs(pass: Pass, within: Scope = pass.scope): void {
  let merged: Scope | undefined;
  let isTaken = false;
  for (const { line, condition, scope } of branchesIn(within) ?? []) {
    if (line.key !== '<if' && isTaken) continue;
    pass.exchange.spend(5, line);
    isTaken = condition === undefined || conditionHolds(pass, condition, line) !== undefined;
    if (isTaken) merged = mergeOnto(merged, scope);
  }
  if (!merged) return;
  pass.scope = pass.scope.with(merged);
  walkIfs(pass, merged);
}
