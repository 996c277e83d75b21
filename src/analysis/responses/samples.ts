import { cached, uniqueBy } from '../../collections';
import { toBytes } from '../../patterns/bytes';
import { examplesOf } from '../../patterns/examples';
import type { PathRule } from '../../response/matching';
import { aliasesOf, redirectsOf } from '../../response/mod-alias';
import { proxyPassesOf } from '../../response/mod-proxy';
import { type RewriteRule, rewriteRulesOf } from '../../response/mod-rewrite/rules';
import { templateOf } from '../../response/mod-rewrite/template';
import type { Site } from '../../response/site';
import { type Area, areasOf, asPath, folderPart, mountsOf } from './areas';
import { joinTraits, type Traits, traitsMeeting, traitsOfArea } from './traits';

/** A request to some site, less its address and port. Its path is not escaped, and in bytes. */
export interface Sample extends Traits {
  readonly path: string;
}

/** A name that no site is likely to have a file of. */
export const ANY_NAME = 'page';

const distinct = <T>(items: T[]): T[] => (items.length > 1 ? uniqueBy(items, (item) => JSON.stringify(item)) : items);

/** The path itself, and one below it. */
export const atAndUnder = (path: string): string[] =>
  path.endsWith('/') ? [path, path + ANY_NAME] : [path, `${path}/`, `${path}/${ANY_NAME}`];

/** The URL path at which a rule of this area sees that subject. */
export const pathOfSubject = ({ kind, paths }: Area, subject: string): string =>
  kind === 'folder' ? (paths[0] ?? '/') + subject.replace(/^\//, '') : asPath(subject);

/** A pattern that needs only an ending, such as `\.html$`, is given a name before it. */
const subjectsFor = ({ pattern }: Pick<RewriteRule, 'pattern'>): string[] =>
  examplesOf(pattern).map((each) => (/^\.\w/.test(each) && pattern.match(ANY_NAME + each) ? ANY_NAME + each : each));

export const pathsOfPathRule = ({ pattern, source }: PathRule): string[] =>
  pattern ? subjectsFor({ pattern }).map(asPath) : source[0] === '/' ? atAndUnder(source) : [];

export function pathsOfRewrite(area: Area, rule: RewriteRule): string[] {
  const { pattern, isNegated } = rule;
  const subjects = isNegated ? [] : subjectsFor(rule);
  const isOpen = isNegated || pattern.match(ANY_NAME) || pattern.match(`/${ANY_NAME}`);
  const wide = isOpen || area.kind === 'section' ? atAndUnder(area.paths[0] ?? '/').reverse() : [];
  return [...new Set([...subjects.map((subject) => pathOfSubject(area, subject)), ...wide])];
}

/** Requests that are likely to set the rule off. */
export const samplesOfRewrite = (area: Area, rule: RewriteRule, paths = pathsOfRewrite(area, rule)): Sample[] =>
  distinct(
    traitsMeeting(rule.conditions).flatMap((traits) => paths.map((path) => joinTraits({ path }, traits) as Sample)),
  );

function pathOfUrl(area: Area, url: string): string | undefined {
  const path = url.replace(/^https?:\/\/[^/]*\/?/i, '/').replace(/[?#].*/s, '');
  if (/^\w+:/.test(path)) return undefined;
  return path[0] === '/' ? path : folderPart(area.paths[0] ?? '/') + path;
}

/** Where a target leads, with a plain word for whatever is filled in. Undefined for another scheme's URL. */
export function pathOfTarget(area: Area, target: string): string | undefined {
  const text = templateOf(target)
    .map((piece) => (piece.kind === 'text' ? piece.text : piece.kind === '$' ? ANY_NAME : ''))
    .join('');
  return pathOfUrl(area, text);
}

/** The requests that a redirecting rule leads to. Undefined unless its own pattern's captures are all that is filled in. */
export function samplesOfTargets(area: Area, rule: RewriteRule): Sample[] | undefined {
  const { substitution = '', pattern, isNegated, flags } = rule;
  const template = templateOf(substitution);
  const isFixed = template.every(({ kind }) => kind === 'text');
  if (!isFixed && (isNegated || template.some(({ kind }) => kind !== 'text' && kind !== '$'))) return undefined;
  const captures = isFixed ? [[]] : subjectsFor(rule).map((subject) => pattern.match(subject)?.groups ?? []);
  const urls = captures.map((groups) =>
    template
      .map((piece) => (piece.kind === 'text' ? piece.text : 'group' in piece ? groups[piece.group] : ''))
      .join(''),
  );
  return [...new Set(urls)].flatMap((url) => {
    const path = pathOfUrl(area, url);
    const samples = path === undefined ? [] : samplesOfRewrite(area, rule, [path]);
    const query = flags.has('qsa') ? undefined : /\?([!-"$-~]+)/.exec(url)?.[1];
    return query === undefined ? samples : samples.map((sample) => ({ ...sample, query }));
  });
}

export const pathRulesOf = ({ layer }: Area): PathRule[] => [
  ...redirectsOf(layer),
  ...aliasesOf(layer),
  ...proxyPassesOf(layer),
];

/** A few of the files and folders that are known to be in a folder, each kind of file once. */
export function knownPathsIn(site: Site, folder: string, depth: number): string[] {
  const { files } = site;
  const isListed = files.lone !== undefined || files.config.pathMap.length > 0;
  const names = ((isListed && files.namesIn(folder)) || [])
    .filter((name) => !/^\.(?:git|ht)/.test(name))
    .sort()
    .slice(0, 200)
    .map(toBytes);
  const folders = names.filter((name) => files.kindOf(folder + name) === 'folder');
  return [
    ...uniqueBy(
      names.filter((name) => !folders.includes(name)),
      (name) => name.replace(/^(?!index\.).+\./, ''),
    ).slice(0, 8),
    ...folders
      .slice(0, 5)
      .flatMap((name) => [
        name,
        `${name}/`,
        ...(depth > 0 ? knownPathsIn(site, `${folder}${name}/`, depth - 1).map((each) => `${name}/${each}`) : []),
      ]),
  ];
}

const MOST_LINES_SAMPLED = 200;

function pathsOfArea(area: Area): string[] {
  const rules = rewriteRulesOf(area.layer).rules.slice(0, MOST_LINES_SAMPLED);
  const targets = [
    ...rules.map(({ substitution }) => substitution),
    ...redirectsOf(area.layer)
      .slice(0, MOST_LINES_SAMPLED)
      .map(({ target }) => target),
  ];
  return [
    ...area.paths.flatMap((path) =>
      area.kind === 'folder' && path !== '/' ? [path.slice(0, -1), ...atAndUnder(path)] : atAndUnder(path),
    ),
    ...rules.flatMap((rule) => pathsOfRewrite(area, rule)),
    ...pathRulesOf(area).slice(0, MOST_LINES_SAMPLED).flatMap(pathsOfPathRule),
    ...targets.flatMap((target) => (target && pathOfTarget(area, target)) || []),
  ];
}

export interface RequestClasses {
  /** One for each prefix, pattern, target and kind of known file. */
  readonly paths: readonly string[];
  /** One for each value that a condition tests for. The first is the plain request. */
  readonly traits: readonly Traits[];
}

/** What a site tells apart. With very many lines it has those of the first. */
export const classesOf = cached((site: Site): RequestClasses => {
  const areas = areasOf(site).slice(0, MOST_LINES_SAMPLED);
  const traits = areas.flatMap(traitsOfArea);
  const known = mountsOf(site)
    .slice(0, 20)
    .flatMap(({ url, folder }) => knownPathsIn(site, folder, 1).map((each) => url + each));
  const named = [...areas.flatMap(pathsOfArea), ...traits.flatMap(({ path }) => path ?? [])];
  const hosts = site.server.names
    .filter(({ form }) => form === 'host')
    .slice(1, 4)
    .map(({ pattern }): Traits => ({ host: pattern }));
  return {
    paths: [...new Set([...named, ...known, `/${ANY_NAME}/`, `/${ANY_NAME}.html`, `/${ANY_NAME}/${ANY_NAME}`])],
    traits: distinct([{}, ...traits.map(({ path: _, ...rest }) => rest), ...hosts]),
  };
});

/** Every path with each trait in turn, and then with each two. There may be very many. */
export function* samplesOfSite(site: Site): Generator<Sample> {
  const { paths, traits } = classesOf(site);
  for (const each of traits) for (const path of paths) yield { ...each, path };
  for (const [index, first] of traits.entries()) {
    const others =
      index > 0
        ? traits
            .slice(index + 1)
            .filter((other) => Object.keys(other).some((key) => key === 'headers' || !(key in first)))
        : [];
    for (const second of others) for (const path of paths) yield { ...joinTraits(first, second), path };
  }
}
