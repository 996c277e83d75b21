import { lastPassing } from '../../../grammar/config/offset-map';
import { cached, compareText, getOrAdd } from '../../collections';
import { listOrNothing } from '../../files/file-system';
import { childOf } from '../../files/paths';
import type { Config } from '../../load/effective-config';
import { toBytes } from '../../patterns/bytes';
import type { Override } from '../../response/allow-override';
import { overrideAt, overrideFor, sectionsAt } from '../../response/directory-walk';
import { type Htaccess, htaccessAt } from '../../response/htaccess';
import { mergeOnto, type Scope } from '../../response/scope';
import type { ServedFiles } from '../../response/served-files';
import type { Site } from '../../response/site';

const NOT_SERVED = ['.git', 'node_modules', 'vendor'];

export interface MappedFile {
  /** On the server, in bytes. */
  readonly path: string;
  readonly local: string;
}

/** The `.htaccess` files under the mapped folders, in order. No other folder is ever walked. */
export const mappedHtaccessFiles = cached((config: Config): MappedFile[] => {
  const given = config.all('accessfilename').flatMap(({ syntax }) => syntax.values);
  const names = given.length > 0 ? given : ['.htaccess'];
  const found = new Map<string, string>();
  const walk = (folder: string, local: string): void => {
    for (const { name, kind } of listOrNothing(config.store.files, local)) {
      const [path, here] = [childOf(folder, name), childOf(local, name)];
      // A longer mapping may put something else in its place.
      if (kind === 'folder' ? NOT_SERVED.includes(name) : !names.includes(name) || config.servedPath(path) !== here)
        continue;
      if (kind === 'folder') walk(path, here);
      else found.set(toBytes(path), here);
    }
  };
  for (const [folder, local] of config.role === 'htaccess' ? [] : config.pathMap) walk(folder, local);
  return [...found].map(([path, local]) => ({ path, local })).sort((a, b) => compareText(a.path, b.path));
});

/** Those in a folder, which ends in a slash, or below it. */
export function htaccessFilesUnder(files: ServedFiles, folder: string): Htaccess[] {
  const { lone, config } = files;
  const all = lone
    ? [{ path: toBytes(childOf(lone.folder, config.entry.path.replace(/.*[/\\]/s, ''))) }]
    : mappedHtaccessFiles(config);
  const first = lastPassing(all, ({ path }) => path < folder) + 1;
  const last = lastPassing(all, ({ path }) => path < folder || path.startsWith(folder));
  return all
    .slice(first, last + 1)
    .map(({ path }) => htaccessAt(files, path))
    .filter((each) => each !== 'unreadable');
}

/** A folder and those above it, the top first, each with its final slash. */
export const foldersDownTo = (folder: string): string[] =>
  [...folder.matchAll(/\//g)].map(({ index }) => folder.slice(0, index + 1));

const scopesByFolder = cached((_: Site) => new Map<string, Scope | undefined>());

/** The plain `<Directory>` sections that apply to a folder, merged. */
export function sectionsOver(site: Site, path: string): Scope | undefined {
  const folder = path.slice(0, path.lastIndexOf('/') + 1);
  if (folder === '') return undefined;
  return getOrAdd(scopesByFolder(site), folder, () =>
    sectionsAt(site, folder).reduce(
      (merged, { scope }) => mergeOnto(merged, scope),
      sectionsOver(site, folder.slice(0, -1)),
    ),
  );
}

export const overrideOver = (site: Site, folder: string): Override =>
  overrideFor(site, overrideAt(site, sectionsOver(site, folder), folder));
