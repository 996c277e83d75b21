import { basename, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Location, Position, Range } from 'vscode-languageserver';
import type { Range as Offsets } from '../../grammar/config/ast';
import { lastPassing } from '../../grammar/config/offset-map';
import { cached } from '../collections';
import type { FileSpan, SourceFile } from '../source/source';

/** A buffer that has no file is given a path at the top of the file system, where it stands alone as a fragment. */
export function pathOf(uri: string): string {
  try {
    return fileURLToPath(uri);
  } catch {
    return resolve('/', encodeURIComponent(uri));
  }
}

export const uriOf = (path: string): string =>
  /^[\w+.-]+%3A/.test(basename(path)) && path === resolve('/', basename(path))
    ? decodeURIComponent(basename(path))
    : pathToFileURL(path).href;

/** The protocol ends a line at a lone carriage return too, which Apache does not. */
const lineStartsOf = cached(({ asSaved }: SourceFile): number[] => [
  0,
  ...Array.from(asSaved.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length),
]);

function positionOf(file: SourceFile, offset: number, countsMark: boolean): Position {
  const starts = lineStartsOf(file);
  const line = lastPassing(starts, (start) => start <= offset);
  // Most editors take a byte-order mark off the text they send. In one that leaves it there, it is a character.
  const mark = !countsMark && line === 0 && offset > 0 && file.asSaved[0] === '\ufeff' ? 1 : 0;
  return { line, character: offset - (starts[line] as number) - mark };
}

export const rangeOf = (file: SourceFile, { start, end }: Offsets, isOpen = true): Range => ({
  start: positionOf(file, start, isOpen),
  end: positionOf(file, end, isOpen),
});

export const locationOf = (span: FileSpan): Location => ({
  uri: uriOf(span.source.path),
  range: rangeOf(span.source, span, false),
});
