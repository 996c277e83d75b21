import { basename, dirname, join } from 'node:path';
import { PACKAGED_FILES, PACKAGED_FOLDERS, type PackagedFolder } from '../../apache/packages';
import { fileNameMatcher, isFilePattern } from '../../apache/wildcards';
import type { FileSystem } from '../../files/file-system';

const patternsIn = (list: string): string[] => list.split(/\s+/);

const fits = (name: string, pattern: string): boolean =>
  isFilePattern(pattern) ? fileNameMatcher(pattern)(name) : name === pattern;

const packagedFolder = (path: string): PackagedFolder | undefined =>
  Object.hasOwn(PACKAGED_FOLDERS, basename(path)) ? PACKAGED_FOLDERS[basename(path)] : undefined;

/** Whether a package ships this file or folder, or something that this pattern would take. */
export function isPackaged(path: string, entryFolder: string): boolean {
  if (packagedFolder(path)) return true;
  const name = basename(path);
  const folder = packagedFolder(dirname(path));
  if (isFilePattern(name))
    return folder !== undefined && ['00-a.conf', '000_a.conf', 'a.conf', 'a.load'].some((sample) => fits(sample, name));
  const shipped = `${folder?.files ?? ''} ${dirname(path) === entryFolder ? PACKAGED_FILES : ''}`;
  return patternsIn(shipped).some((pattern) => fits(name, pattern));
}

/** Whether the folder is one that a package fills, and this copy has only some of it. */
export function lacksStockFiles(
  files: FileSystem,
  folder: string,
  names: readonly { readonly name: string }[],
  isUnderUsualRoot: boolean,
): boolean {
  const { stock, isCommonName, pairs = [] } = packagedFolder(folder) ?? {};
  if (!stock || (isCommonName && !isUnderUsualRoot)) return false;
  const isThere = (pattern: string): boolean => names.some(({ name }) => fits(name, pattern));
  if (pairs.some(([beside, here]) => !isThere(here) && files.kind(join(folder, '..', beside)) === 'file')) return true;
  return !stock.some((list) => patternsIn(list).every(isThere));
}
