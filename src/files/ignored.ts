import ignore, { type Ignore } from 'ignore';
import { FileError, type FileSystem, readFile } from './file-system';
import { childOf, foldersUpFrom, relativePath } from './paths';

/** The `.gitignore` files in force in a folder, the nearest first. */
export type IgnoreFiles = readonly { readonly folder: string; readonly patterns: Ignore }[];

/** The folder and those above it, up to the top of its repository. Undefined if it is in none. */
export function foldersInRepository(files: FileSystem, folder: string): string[] | undefined {
  const folders = foldersUpFrom(folder);
  const top = folders.findIndex((each) => ['file', 'folder'].includes(files.kind(childOf(each, '.git'))));
  return top < 0 ? undefined : folders.slice(0, top + 1);
}

/** With the folder's own `.gitignore`, if it can be read. */
export function withIgnoreFile(outer: IgnoreFiles, files: FileSystem, folder: string): IgnoreFiles {
  try {
    const text = readFile(files, childOf(folder, '.gitignore')).toString();
    return [{ folder, patterns: ignore({ ignorecase: false, allowRelativePaths: true }).add(text) }, ...outer];
  } catch (error) {
    if (error instanceof FileError) return outer;
    throw error;
  }
}

/** Those that the folders above this path have. */
export const ignoreFilesAbove = (files: FileSystem, path: string): IgnoreFiles =>
  (foldersInRepository(files, path)?.slice(1) ?? []).reduceRight<IgnoreFiles>(
    (outer, folder) => withIgnoreFile(outer, files, folder),
    [],
  );

export function isIgnored(ignoreFiles: IgnoreFiles, path: string, isFolder: boolean): boolean {
  for (const { folder, patterns } of ignoreFiles) {
    const { ignored, unignored } = patterns.test(relativePath(folder, path) + (isFolder ? '/' : ''));
    if (ignored || unignored) return ignored;
  }
  return false;
}
