import { dirname, normalize } from 'node:path';
import type { ReadOptions } from '../../../src';
import { isInside } from '../../../src/files/paths';
import { looksLikeApache } from '../../../src/source/recognise';
import { pathOf, type Site } from '../state';

/** The page's files as a checkout, as the command would be given it: `/srv/www` on the server is `srv/www` here. */
export function optionsFor({ files, served, apache }: Site): ReadOptions & { files: Record<string, string> } {
  const listed = served
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean)
    // A folder exists by what it holds.
    .map((path) => normalize(path.endsWith('/') ? `${path}.keep` : path));
  const folders = [...listed, ...files.map(({ name }) => name)]
    .filter((path) => path.startsWith('/'))
    .map((path) => dirname(path));
  const distinct = [...new Set(folders)];
  const outermost = distinct.filter((folder) => !distinct.some((other) => other !== folder && isInside(folder, other)));
  return {
    cwd: '/site',
    apache: apache || undefined,
    files: Object.fromEntries([
      ...listed.map((path) => [pathOf(path), '']),
      ...files.map(({ name, text }) => [pathOf(name), text]),
    ]),
    pathMap: Object.fromEntries(outermost.map((folder) => [folder, pathOf(folder) || '.'])),
  };
}

/** The first file is linted whatever it looks like. Of the others, some may be settings or maps. */
export const pathsFor = ({ files }: Site): string[] =>
  files
    .filter(({ name, text }, index) => index === 0 || name.endsWith('.htaccess') || looksLikeApache(text))
    .map(({ name }) => pathOf(name));
