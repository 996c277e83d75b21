import { dirname, relative, sep } from 'node:path';

export const isInside = (path: string, folder: string): boolean =>
  path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);

/** The folder itself, then each one above it. */
export function foldersUpFrom(folder: string): string[] {
  const folders = [folder];
  for (let above = dirname(folder); above !== folders.at(-1); above = dirname(above)) folders.push(above);
  return folders;
}

/** With forward slashes on every system. */
export const relativePath = (from: string, path: string): string => relative(from, path).replaceAll(sep, '/') || '.';

/** `join`, for a name that needs no tidying. */
export const childOf = (folder: string, name: string): string =>
  folder.endsWith(sep) ? folder + name : folder + sep + name;
