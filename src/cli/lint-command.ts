import { VhostLintError } from '../errors';
import { plan } from '../lint/jobs';
import { isFatal, type LintRun, lintPaths } from '../lint/lint';
import type { Workspace } from '../project/workspace';
import { githubReport } from '../report/lint/github';
import { lintJson, summaryOf } from '../report/lint/json';
import { summaryText } from '../report/lint/summary';
import { plainReport } from '../report/lint/text';
import { toJson } from '../report/printable';
import type { Finding } from '../rules/engine/rule';
import { EXIT, type ExitStatus } from './exit-status';
import { type ReadingFlags, typedFlags, workspaceFor } from './reading-flags';
import { isTerminal, STDERR, STDOUT, styleFor, write } from './terminal';

export const LINT_FORMATS = ['text', 'json', 'github', 'sarif', 'gitlab'] as const;
export const LEVELS = ['info', 'warning', 'error', 'never'] as const;

export interface LintFlags extends ReadingFlags {
  readonly format?: (typeof LINT_FORMATS)[number];
  readonly failOn?: (typeof LEVELS)[number];
  readonly quiet?: boolean;
  readonly checkPaths?: boolean;
  readonly baseline?: string;
  readonly writeBaseline?: boolean;
  readonly fix?: boolean;
  readonly dryRun?: boolean;
  readonly listFiles?: boolean;
  readonly onlyApache?: boolean;
}

const fails = (finding: Finding, { failOn = 'warning' }: LintFlags): boolean =>
  isFatal(finding) || LEVELS.indexOf(finding.severity) >= LEVELS.indexOf(failOn);

function statusOf({ findings }: LintRun, flags: LintFlags): ExitStatus {
  if (findings.some(isFatal)) return EXIT.couldNotRun;
  return findings.some((finding) => fails(finding, flags)) ? EXIT.findings : EXIT.clean;
}

async function reportOf(run: LintRun, whole: LintRun, flags: LintFlags): Promise<string> {
  switch (flags.format) {
    case 'json':
      return toJson({ ...lintJson(run), summary: summaryOf(whole) }, 2);
    case 'github':
      return githubReport(run);
    case 'sarif':
      return (await import('../report/lint/sarif')).sarifReport(run);
    case 'gitlab':
      return (await import('../report/lint/gitlab')).gitlabReport(run);
    default: {
      if (run.findings.length === 0) return '';
      const style = await styleFor(flags.color);
      return (await isTerminal(STDOUT))
        ? (await import('../report/lint/terminal')).terminalReport(run, style, typedFlags(flags))
        : plainReport(run, style);
    }
  }
}

async function print(whole: LintRun, flags: LintFlags): Promise<void> {
  const { format = 'text', quiet } = flags;
  const run = quiet ? { ...whole, findings: whole.findings.filter((finding) => fails(finding, flags)) } : whole;
  write(STDOUT, await reportOf(run, whole, flags));
  if (quiet || format === 'json') return;
  // A CI log shows few annotations and no report file, so it gets the plain lines too.
  if (format !== 'text') write(STDERR, plainReport(run));
  // What reads piped findings should get nothing else.
  write(
    format === 'text' && (run.findings.length === 0 || (await isTerminal(STDOUT))) ? STDOUT : STDERR,
    summaryText(whole),
  );
}

async function printFiles(workspace: Workspace, paths: readonly string[], { format }: LintFlags): Promise<ExitStatus> {
  const { fileListText, listFiles } = await import('../report/lint/file-list');
  const files = listFiles(workspace, plan(workspace, paths, { mayBeEmpty: true }));
  write(STDOUT, format === 'json' ? toJson({ files }, 2) : fileListText(files));
  return EXIT.clean;
}

function checkFlags(
  paths: readonly string[],
  { dryRun, fix, format = 'text', writeBaseline, stdinFilename, listFiles }: LintFlags,
): void {
  if (listFiles && (fix || writeBaseline || (format !== 'text' && format !== 'json')))
    throw new VhostLintError('--list-files checks nothing, and prints text or json; run it by itself');
  if (dryRun && !fix) throw new VhostLintError('--dry-run goes with --fix');
  if (dryRun && format !== 'text') throw new VhostLintError('--dry-run prints a patch, so it takes no --format');
  if (fix && writeBaseline) throw new VhostLintError('run --fix first, and --write-baseline after it');
  if (fix && !dryRun && paths.includes('-'))
    throw new VhostLintError('--fix cannot write to standard input; add --dry-run for a patch');
  if (stdinFilename !== undefined && !paths.includes('-'))
    throw new VhostLintError('--stdin-filename names "-", which is not among the paths');
}

export async function lintCommand(given: readonly string[], flags: LintFlags): Promise<ExitStatus> {
  checkFlags(given, flags);
  const [workspace, paths] = await workspaceFor(flags, given, {
    checkPaths: flags.checkPaths,
    baseline: flags.baseline,
    onlyApache: flags.onlyApache,
  });
  if (flags.listFiles) return printFiles(workspace, paths, flags);
  if (flags.dryRun) return statusOf(await (await import('./writing')).printPatch(workspace, paths), flags);
  let run: LintRun;
  if (flags.fix) run = (await import('./writing')).fixFiles(workspace, paths);
  else if (flags.writeBaseline) run = (await import('./writing')).writeBaseline(workspace, paths);
  else run = lintPaths(workspace, paths);
  await print(run, flags);
  return statusOf(run, flags);
}
