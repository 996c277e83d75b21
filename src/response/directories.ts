import { sep } from 'node:path';
import { fileNameMatcher, isFilePattern } from '../apache/wildcards';
import { cached, groupBy } from '../collections';
import { foldersUpFrom } from '../files/paths';
import type { Node } from '../load/effective-config';
import { firstValue } from '../load/node-queries';
import type { Model } from '../model/model';
import type { Server } from '../model/servers';

const hasPlainPath = (section: Node): boolean => section.key === '<directory' && firstValue(section) !== '~';

export const isRegexDirectory = (section: Node): boolean =>
  section.key === '<directorymatch' || (section.key === '<directory' && !hasPlainPath(section));

/** A relative path in `<Directory>` is read here as DocumentRoot's is, which errs on the side of a match. */
export const folderOf = ({ config }: Model, section: Node): string => config.serverPath(firstValue(section) ?? '');

/** The main server's sections and then the vhost's, which is the order they merge in at each depth. */
export function directorySections(model: Model, server: Server): Node[] {
  const of = (each: Server): Node[] => [
    ...model.ownLines(each, '<directory'),
    ...model.ownLines(each, '<directorymatch'),
  ];
  return server.node ? [...of(model.main), ...of(server)] : of(server);
}

function indexOf(model: Model, server: Server): (folder: string) => Node[] {
  const sections = model.ownLines(server, '<directory').filter(hasPlainPath);
  const byFolder = groupBy(sections, (section) => folderOf(model, section));
  const patterns = groupBy(
    [...byFolder.keys()]
      .filter(isFilePattern)
      .map((pattern) => ({ pattern, parts: pattern.split(sep).map(fileNameMatcher) })),
    ({ pattern }) => foldersUpFrom(pattern).find((each) => !isFilePattern(each)),
  );
  return (folder) => {
    const names = folder.split(sep);
    const fitting = (patterns.size > 0 ? foldersUpFrom(folder) : [])
      .flatMap((each) => patterns.get(each) ?? [])
      .filter(
        ({ parts }) => parts.length === names.length && parts.every((fits, index) => fits(names[index] as string)),
      );
    return [...new Set([folder, ...fitting.map(({ pattern }) => pattern)])]
      .flatMap((each) => byFolder.get(each) ?? [])
      .sort((a, b) => a.order - b.order);
  };
}

const mainIndexOf = cached((model: Model) => indexOf(model, model.main));

/** The `<Directory>` sections that apply to a folder, shortest path first. Later ones override earlier ones. */
export function sectionsFor(model: Model, server: Server, folder: string): Node[] {
  const indexes = server.node ? [mainIndexOf(model), indexOf(model, server)] : [mainIndexOf(model)];
  return foldersUpFrom(folder)
    .reverse()
    .flatMap((each) => indexes.flatMap((index) => index(each)));
}
