import { pathToFileURL } from 'node:url';
import type { Location, Position, Range } from 'vscode-languageserver';
import type { Range as Offsets } from '../../grammar/ast';
import type { FileSpan, SourceFile } from '../load/source';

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
  uri: pathToFileURL(span.source.path).href,
  range: rangeOf(span.source, span, false),
});
