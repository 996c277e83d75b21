import { lastPassing } from '../../grammar/config/offset-map';
import type { Edit } from '../rules/engine/rule';
import { byteLines, decodeLine, encodeLike } from '../source/decode';

/** Whole fixes that do not touch one another. The rest get their turn in the next round. */
export function compatible(fixes: readonly (readonly Edit[])[]): (readonly Edit[])[] {
  const isTaken = new Set<number>();
  const offsetsOf = (edits: readonly Edit[]): number[] =>
    edits.flatMap(({ start, end }) => Array.from({ length: Math.max(1, end - start) }, (_, index) => start + index));
  return fixes.filter((edits) => {
    const offsets = offsetsOf(edits);
    if (offsets.some((offset) => isTaken.has(offset))) return false;
    for (const offset of offsets) isTaken.add(offset);
    return true;
  });
}

/** Edits count in characters, and every byte that they do not cover is kept, whatever its encoding. */
export function applyEdits(bytes: Buffer, edits: readonly Edit[]): Buffer {
  let [characters, byteCount] = [0, 0];
  const lines = byteLines(bytes).map((line) => {
    const text = decodeLine(line);
    const described = { line, text, start: characters, firstByte: byteCount };
    characters += text.length;
    byteCount += line.length;
    return described;
  });
  const lineAt = (offset: number): (typeof lines)[number] =>
    lines[lastPassing(lines, ({ start }) => start <= offset)] as (typeof lines)[number];
  const byteAt = (offset: number): number => {
    const { line, text, start, firstByte } = lineAt(offset);
    return (
      firstByte + (line.length === text.length ? offset - start : Buffer.byteLength(text.slice(0, offset - start)))
    );
  };
  const pieces: Buffer[] = [];
  let copied = 0;
  for (const { start, end, text } of edits.toSorted((a, b) => a.start - b.start)) {
    pieces.push(bytes.subarray(copied, byteAt(start)), encodeLike(lineAt(start).line, text));
    copied = byteAt(end);
  }
  return Buffer.concat([...pieces, bytes.subarray(copied)]);
}
