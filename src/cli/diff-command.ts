import { VhostLintError } from '../errors';
import { disk } from '../files/disk';
import { filesAtRevision } from '../files/git';
import { oneFileFor } from '../project/find-files';
import { type Opened, openWhole } from '../project/open';
import type { Workspace } from '../project/workspace';
import { diffJson } from '../report/diff/json';
import { diffMarkdown } from '../report/diff/markdown';
import { diffText } from '../report/diff/text';
import { printableLine, toJson } from '../report/printable';
import { SourceStore } from '../source/source-store';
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

function openBoth(
  workspace: Workspace,
  [oldPath, newPath]: readonly [string, string],
  { base, from, to }: DiffFlags,
): [Opened, Opened] {
  const revision = base === undefined ? undefined : filesAtRevision(disk, newPath, base, workspace.showPath(newPath));
  const store = revision && new SourceStore(workspace.confined(revision.files), undefined, workspace.extras.onProgress);
  const openOld = (apache: string | undefined): Opened =>
    openWhole(workspace, revision?.path ?? oldPath, { apache, store });
  const [before, after] = [openOld(from), openWhole(workspace, newPath, { apache: to })];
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
        : [before, openWhole(workspace, newPath, { apache: before.model.series })];
  const note = `the old side is read as Apache ${old.model.series} and the new as ${now.model.series}; say otherwise with --apache, or --from and --to`;
  write(STDERR, `${printableLine(`vhost-lint: note: ${note}`)}\n`);
  return [old, now];
}

export async function diffCommand(files: readonly string[], flags: DiffFlags): Promise<ExitStatus> {
  const { base, from, to, format } = flags;
  const isUsable =
    files.length === 2
      ? base === undefined
      : files.length === 1 && (base !== undefined || (from !== undefined && to !== undefined));
  if (!isUsable) throw new VhostLintError(USAGE);
  const [workspace, given] = await workspaceFor(flags, files);
  const paths = given.map((path) => oneFileFor(workspace, path));
  const [before, after] = openBoth(workspace, [paths[0] as string, paths.at(-1) as string], flags);
  warnOfGaps(before, 'before: ');
  warnOfGaps(after, 'after: ');
  const result = diffJson(before, after);
  if (format === 'json') write(STDOUT, toJson(result, 2));
  else write(STDOUT, format === 'markdown' ? diffMarkdown(result) : diffText(result, await styleFor(flags.color)));
  return result.changes.length + result.undecided.length > 0 ? EXIT.findings : EXIT.clean;
}
