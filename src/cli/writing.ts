import { VhostLintError } from '../errors';
import { baselineText } from '../lint/baseline';
import { fixPaths } from '../lint/fix';
import { isFatal, type LintRun, lintPaths } from '../lint/lint';
import type { Workspace } from '../project/workspace';
import { patchOf } from '../report/lint/patch';
import { plainReport } from '../report/lint/text';
import { printable, printableLine } from '../report/printable';
import { plural } from '../text';
import { saveFile } from './save-file';
import { isTerminal, STDERR, STDOUT, write } from './terminal';

function save(workspace: Workspace, path: string, content: Buffer, expected?: Buffer): void {
  const label = workspace.showPath(path);
  if (workspace.files.kind(path) === 'outside')
    throw new VhostLintError(`cannot write ${label}: it is outside the folder given to --confine`);
  saveFile({ path: workspace.realPath(path), label, content, expected });
}

/** Returns what is left to report. */
export function fixFiles(workspace: Workspace, paths: readonly string[]): LintRun {
  const { files, count, run } = fixPaths(workspace, paths);
  for (const { path, before, after } of files) save(workspace, path, after, before);
  if (count > 0) write(STDERR, `Fixed ${plural(count, 'finding')} in ${plural(files.length, 'file')}.\n`);
  return run;
}

/** Returns the findings as they stand, since nothing is written. */
export async function printPatch(workspace: Workspace, paths: readonly string[]): Promise<LintRun> {
  const fixed = fixPaths(workspace, paths);
  const patch = patchOf(fixed);
  write(STDOUT, (await isTerminal(STDOUT)) ? patch.toString().split(/\r?\n/).map(printable).join('\n') : patch);
  write(
    STDERR,
    `${plainReport(fixed.run)}--fix would mend ${plural(fixed.count, 'finding')} and leave ${fixed.run.findings.length}.\n`,
  );
  return lintPaths(workspace, paths);
}

/** Returns what the new baseline does not cover. */
export function writeBaseline(workspace: Workspace, paths: readonly string[]): LintRun {
  const run = lintPaths(workspace, paths, false);
  const targets = new Set(run.jobs.map(({ opened }) => opened.settings.options.baseline));
  const [path] = targets;
  if (path === undefined || targets.size > 1)
    throw new VhostLintError('--write-baseline needs one file to write; name it with --baseline');
  if (run.findings.some(isFatal)) return run;
  save(workspace, path, Buffer.from(baselineText(workspace, path, run.findings)));
  write(
    STDERR,
    `${printableLine(`Wrote ${plural(run.findings.length, 'finding')} to ${workspace.showPath(path)}.`)}\n`,
  );
  return { ...run, findings: [], hidden: { ...run.hidden, baselined: run.findings.length } };
}
