import { cached } from '../../collections';
import { toBytes } from '../../patterns/bytes';
import type { Site } from '../../response/site';
import { folderPart, mountsOf } from '../responses/areas';
import { ANY_NAME, knownPathsIn } from '../responses/samples';
import type { Edits } from './line-edits';
import { mapTextOf } from './rows';

/** What patterns and escaping tell apart, in place of a plain name. */
const ODD_NAMES = ['', '/', '.html', '.php', '.php/page', '/page', '/page/page', '-item', ' item', '&item', '\xc3\xa9']
  .map((ending) => ANY_NAME + ending)
  .concat('', '123', 'PAGE', '.page', 'index.html', 'index.php', '/page', 'page//page');

const MOST_KNOWN = 150;

/** The path up to its first filled-in name, and what follows that. */
function stemOf(path: string): [head: string, rest: string] {
  const [, head, rest = ''] = /^(.*?)(?:page|item|123)(.*)$/s.exec(path) ?? [];
  return head === undefined ? [path.replace(/\/?$/, '/'), ''] : [head, rest];
}

/** The paths with each of the names in place of the one that was filled in, or below them if none was. */
export function* withNames(paths: Iterable<string>, names: readonly string[]): Generator<string> {
  const stems = new Map([...paths].map(stemOf).map((stem) => [stem.join('\0'), stem]));
  for (const name of names) {
    for (const [head, rest] of stems.values()) {
      yield head + name + rest;
      if (rest) yield head + name;
    }
  }
}

const swapCase = (path: string): string =>
  path.replace(/[a-z]/i, (letter) => (letter < 'a' ? letter.toLowerCase() : letter.toUpperCase()));

/** Just inside and just outside of whatever takes these paths. */
export function* around(paths: readonly string[]): Generator<string> {
  for (const path of paths) {
    const bare = path.replace(/(?<=.)\/$/, '');
    yield* [bare, `${bare}/`, `${bare}x`, swapCase(path), `/${ANY_NAME}${path}`];
    const folder = folderPart(path);
    if (folder !== path) yield folder + swapCase(path.slice(folder.length));
  }
  yield* withNames(paths, ODD_NAMES);
}

/** Each end of each path, with and without its extension: what a rule may put after some other folder. */
export function endsOf(paths: readonly string[]): string[] {
  const ends = paths.flatMap((path) => {
    const segments = path.replace(/^\//, '').split('/').slice(-8);
    return segments.map((_, index) => segments.slice(index).join('/'));
  });
  return [...new Set([...ends, ...ends.map((end) => end.replace(/(?<=\w)(?:\.\w+|\/)$/, ''))])];
}

const knownFoldersOf = cached((site: Site): { url: string; names: string[] }[] =>
  (site.files.lone || site.files.config.pathMap.length > 0 ? mountsOf(site) : [])
    .slice(0, 20)
    .flatMap(({ url, folder }) =>
      ['', ...knownPathsIn(site, folder, 2).filter((each) => each.endsWith('/'))].map((each) => ({
        url: url + each,
        names: (site.files.namesIn(folder + each) ?? []).sort().slice(0, MOST_KNOWN).map(toBytes),
      })),
    ),
);

/** URLs of the files that are known to be served. */
export const knownUrlsOf = (site: Site): string[] =>
  mountsOf(site)
    .slice(0, 20)
    .flatMap(({ url, folder }) => knownPathsIn(site, folder, 2).map((each) => url + each))
    .slice(0, MOST_KNOWN);

/** URLs of a few known files whose names pass the test, wherever they are. */
export function knownUrlsNamed(site: Site, passes: (name: string) => boolean | undefined): string[] {
  return knownFoldersOf(site)
    .flatMap(({ url, names }) =>
      names
        .filter(passes)
        .slice(0, 1)
        .map((name) => url + name),
    )
    .slice(0, 8);
}

/** Paths in the mapped folders, which a pattern's target may lead to though nothing mounts them. */
export const knownFilesOf = (site: Site): string[] =>
  site.files.config.pathMap
    .slice(0, 5)
    .flatMap(([folder]) => knownPathsIn(site, folder.replace(/\/?$/, '/'), 3))
    .slice(0, MOST_KNOWN);

const MOST_KEYS = 200;

/** The keys of text maps: those whose lines differ between the sides first, and then a few others. */
export function mapKeysOf(sites: readonly Site[], edits: readonly Edits[]): string[] {
  const [olds = [], news = []] = sites.map(({ layer, base, model }) =>
    [...layer.all('rewritemap'), ...(base?.layer.all('rewritemap') ?? [])].flatMap((line) =>
      mapTextOf(line, model.config)
        .split('\n')
        .slice(0, edits.some((each) => each.has(line)) ? undefined : 5),
    ),
  );
  const [oldSet, newSet] = [new Set(olds), new Set(news)];
  const lines = [...olds.filter((each) => !newSet.has(each)), ...news.filter((each) => !oldSet.has(each))];
  const keys = [...lines, ...news.slice(0, 10)].flatMap((line) => /^[^#\s]\S*/.exec(line)?.[0] ?? []);
  return [...new Set(keys.map((key) => key.replace(/^\//, '')))].slice(0, MOST_KEYS);
}
