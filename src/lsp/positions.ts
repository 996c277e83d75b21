import { basename, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Location, Position, Range } from 'vscode-languageserver';
import type { Range as Offsets } from '../../grammar/config/ast';
import type { FileSpan, SourceFile } from '../source/source';

/** A buffer that has no file is given a path at the top of the file system, where it stands alone as a fragment. */
export function pathOf(uri: string): string {
  try {
    return fileURLToPath(uri);
  } catch {
    return resolve('/', encodeURIComponent(uri));
  }
}

const uriOf = (path: string): string =>
  /^[\w+.-]+%3A/.test(basename(path)) && path === resolve('/', basename(path))
    ? decodeURIComponent(basename(path))
    : pathToFileURL(path).href;

function positionOf(file: SourceFile, offset: number, countsMark: boolean): Position {
  const { line, column } = file.position(offset);
  // Most editors take a byte-order mark off the text they send. In one that leaves it there, it is a character.
  const mark = countsMark && line === 1 && offset > 0 && file.asSaved[0] === '\ufeff' ? 1 : 0;
  return { line: line - 1, character: column - 1 + mark };
}

export const rangeOf = (file: SourceFile, { start, end }: Offsets, isOpen = true): Range => ({
  start: positionOf(file, start, isOpen),
  end: positionOf(file, end, isOpen),
});

export const locationOf = (span: FileSpan): Location => ({
  uri: uriOf(span.source.path),
  range: rangeOf(span.source, span, false),
});
