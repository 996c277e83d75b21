import { lastPassing } from '../../grammar/config/offset-map';
import { groupBy } from '../collections';
import { Workspace } from '../project/workspace';
import type { Edit, Finding } from '../rules/engine/rule';
import { byteLines, decode, decodeLine, encodeLike } from '../source/decode';
import { type LintRun, lintPaths } from './lint';

/** One fix can uncover another, as when a comment hid a comma. */
const MOST_ROUNDS = 10;

export interface FixedFile {
  /** With links followed. */
  readonly path: string;
  readonly before: Buffer;
  readonly after: Buffer;
}

export interface Fixed {
  readonly files: readonly FixedFile[];
  readonly count: number;
  /** What is left once they are fixed. */
  readonly run: LintRun;
}

/** Whole fixes that do not touch one another. The rest get their turn in the next round. */
function compatible(fixes: readonly (readonly Edit[])[]): (readonly Edit[])[] {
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

/** Works out the fixed files in memory, linting again until nothing more can be fixed. */
export function fixPaths(first: Workspace, paths: readonly string[]): Fixed {
  const files = new Map<string, FixedFile>();
  let run = lintPaths(first, paths);
  let count = 0;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const { workspace } = run;
    const fixable = run.findings.filter(({ fix }) => fix);
    const countBefore = count;
    for (const [path, findings] of groupBy(fixable, ({ place }) => workspace.realPath(place.source.path))) {
      const bytes = workspace.reading(path, () => workspace.files.read((findings[0] as Finding).place.source.path));
      // Nothing is edited in a file that must be saved anew anyway, or that has changed since it was read.
      const { encoding, text } = decode(bytes);
      if (encoding === 'utf-16' || text !== findings[0]?.place.source.asSaved) continue;
      const fixes = compatible(findings.map(({ fix }) => fix ?? []));
      files.set(path, { path, before: files.get(path)?.before ?? bytes, after: applyEdits(bytes, fixes.flat()) });
      count += fixes.length;
    }
    if (count === countBefore) break;
    const contents = Object.fromEntries([...files].map(([path, { after }]) => [path, after]));
    run = lintPaths(
      new Workspace(
        { ...first.options, files: { ...first.options.files, ...contents } },
        { onProgress: first.extras.onProgress },
      ),
      paths,
    );
  }
  return { files: [...files.values()], count, run };
}
