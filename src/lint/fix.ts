import { groupBy } from '../collections';
import { Workspace } from '../project/workspace';
import type { Finding } from '../rules/engine/rule';
import { decode } from '../source/decode';
import { applyEdits, compatible } from './fix-edits';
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
