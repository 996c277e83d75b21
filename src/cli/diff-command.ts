import { VhostLintError } from '../errors';
import { disk } from '../files/disk';
import { GitError } from '../files/git';
import { filesAtRevision } from '../files/git-revision';
import { plan } from '../lint/jobs';
import { entriesToCompare } from '../project/entry-for';
import { type Opened, openWhole } from '../project/open';
import type { Workspace } from '../project/workspace';
import { diffJson } from '../report/diff/json';
import { diffMarkdown } from '../report/diff/markdown';
import { diffText } from '../report/diff/text';
import { printableLine, toJson } from '../report/printable';
import type { DiffResult } from '../report/types';
import { SourceStore } from '../source/source-store';
import { quote } from '../text';
import { warnOfGaps } from './caveats';
import { EXIT, type ExitStatus } from './exit-status';
import { type ReadingFlags, workspaceFor } from './reading-flags';
import { STDERR, STDOUT, styleFor, write } from './terminal';

export interface DiffFlags extends ReadingFlags {
  readonly format?: 'text' | 'json' | 'markdown';
  readonly base?: string;
  readonly from?: string;
  readonly to?: string;
}

const USAGE =
  'diff takes two files, or one file with --base <git-ref>, or one file with --from <version> --to <version>';

/** The old side's entry file, and where it is read from if not the disk. */
interface OldSide {
  readonly path: string;
  readonly store?: SourceStore;
}

const note = (text: string): void => write(STDERR, `${printableLine(`vhost-lint: note: ${text}`)}\n`);

/** Undefined if the revision has no such file. */
function atRevision(workspace: Workspace, entry: string, base: string): OldSide | undefined {
  const caller = { cwd: process.cwd(), env: process.env };
  const { files, path } = filesAtRevision(caller, disk, entry, base, workspace.showPath(entry));
  if (!files.holds(path)) return undefined;
  return { path, store: new SourceStore(workspace.confined(files), undefined, workspace.extras.onProgress) };
}

function openBoth(
  workspace: Workspace,
  { path: oldPath, store }: OldSide,
  newPath: string,
  { from, to }: DiffFlags,
): [Opened, Opened] {
  let as: 'whole' | undefined;
  const openOld = (apache: string | undefined): Opened => openWhole(workspace, oldPath, { apache, as, store });
  const openNew = (apache: string | undefined): Opened => openWhole(workspace, newPath, { apache, as });
  let [before, after] = [openOld(from), openNew(to)];
  // A name is a hint of what a file is, and a copy has another. That must not pass for a change.
  if ((before.config.role === 'whole') !== (after.config.role === 'whole')) {
    as = 'whole';
    [before, after] = [openOld(from), openNew(to)];
  }
  if (before.model.series === after.model.series || from !== undefined || to !== undefined) return [before, after];
  // An edit can tip a guess, though the server has not changed. The side with better grounds then speaks for both.
  const grounds = ({ version }: Opened): number => ['default', 'guess', 'evidence', 'given'].indexOf(version.how);
  const areBothSure = grounds(before) >= 2 && grounds(after) >= 2;
  const isUpgrade = before.config.all('namevirtualhost').length > 0 && grounds(after) >= 2;
  const [old, now] =
    areBothSure || isUpgrade
      ? [before, after]
      : grounds(after) > grounds(before)
        ? [openOld(after.model.series), after]
        : [before, openNew(before.model.series)];
  note(
    `the old side is read as Apache ${old.model.series} and the new as ${now.model.series}; say otherwise with --apache, or --from and --to`,
  );
  return [old, now];
}

/** The entry files, old and new. A single folder stands for each configuration in it. */
function pairsFor(workspace: Workspace, given: readonly string[]): [string, string][] {
  const [first, last] = [given[0] as string, given.at(-1) as string];
  const isFolder = given.length === 1 && workspace.files.kind(workspace.resolve(first)) === 'folder';
  const entries = (isFolder ? plan(workspace, given).jobs : [])
    .map(({ opened }) => opened.config)
    .filter(({ role, entry }) => role !== 'htaccess' && !entry.foreign)
    .map(({ entry }) => entry.path);
  if (entries.length > 0) return [...new Set(entries)].map((entry) => [entry, entry]);
  return [entriesToCompare(workspace, first, last)];
}

/** By the name of the configuration, where there are several. */
function compare(workspace: Workspace, given: readonly string[], flags: DiffFlags): [DiffResult, string | undefined][] {
  const { base } = flags;
  const pairs = pairsFor(workspace, given);
  return pairs.flatMap(([oldPath, newPath]): [DiffResult, string | undefined][] => {
    const label = workspace.showPath(newPath);
    const old = base === undefined ? { path: oldPath } : atRevision(workspace, newPath, base);
    if (!old) {
      const absence = `${label} is not in revision ${quote(base ?? '')}`;
      if (pairs.length === 1)
        throw new VhostLintError(`${absence}; if it was renamed, check the old tree out and pass both files`);
      note(`${absence}, so it was not compared`);
      return [];
    }
    const [before, after] = openBoth(workspace, old, newPath, flags);
    warnOfGaps(before, 'before: ');
    warnOfGaps(after, 'after: ');
    return [[diffJson(before, after), pairs.length > 1 ? label : undefined]];
  });
}

export async function diffCommand(files: readonly string[], flags: DiffFlags): Promise<ExitStatus> {
  const { base, from, to, format } = flags;
  const isUsable =
    files.length === 2
      ? base === undefined
      : files.length === 1 && (base !== undefined || (from !== undefined && to !== undefined));
  if (!isUsable) throw new VhostLintError(USAGE);
  const [workspace, given] = await workspaceFor(flags, files);
  let results: ReturnType<typeof compare>;
  try {
    results = compare(workspace, given, flags);
  } catch (error) {
    throw error instanceof GitError ? new VhostLintError(error.message) : error;
  }
  if (results.length === 0) throw new VhostLintError('there is nothing to compare');
  const changes = results.flatMap(([result]) => result.changes);
  const undecided = results.flatMap(([result]) => result.undecided);
  if (format === 'json') {
    write(STDOUT, toJson({ changes, undecided } satisfies DiffResult, 2));
  } else {
    const style = await styleFor(flags.color);
    const reports = results.map(([result, entry]) =>
      format === 'markdown' ? diffMarkdown(result, entry) : diffText(result, style, entry),
    );
    write(STDOUT, reports.join('\n'));
  }
  return changes.length + undecided.length > 0 ? EXIT.findings : EXIT.clean;
}
