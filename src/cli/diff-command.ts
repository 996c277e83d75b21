import { VhostLintError } from '../errors';
import { GitError } from '../files/git';
import type { Workspace } from '../project/workspace';
import { diffJson } from '../report/diff/json';
import { diffMarkdown } from '../report/diff/markdown';
import { diffText } from '../report/diff/text';
import { toJson } from '../report/printable';
import type { DiffResult } from '../report/types';
import type { Request } from '../routing/request';
import { warnOfGaps } from './caveats';
import { type SideFlags, type Sides, sidesOf } from './diff-sides';
import { EXIT, type ExitStatus } from './exit-status';
import { type ReadingFlags, workspaceFor } from './reading-flags';
import { readRequests } from './requests-file';
import { STDOUT, styleFor, write } from './terminal';

export interface DiffFlags extends ReadingFlags, SideFlags {
  readonly host?: string;
  readonly ip?: string;
}

type Labelled = [result: DiffResult, label: string | undefined];

const USAGE =
  'diff takes two files, or one file with --base <git-ref>, or one file with --from <version> --to <version>';

function* requestsIn(file: string, { after, label }: Sides, { host, ip }: DiffFlags): Generator<Request> {
  if (label !== undefined)
    throw new VhostLintError(
      `--requests is for one configuration, and this folder has several; name one, such as ${label}`,
    );
  let isEmpty = true;
  for (const { request } of readRequests(after, file, { host, ip })) {
    isEmpty = false;
    yield request;
  }
  if (isEmpty) throw new VhostLintError(`${file === '-' ? 'standard input' : file} holds no request to compare`);
}

const countOf = ({ changes, undecided, responses = [], uncompared = [] }: DiffResult): number =>
  changes.length + undecided.length + responses.length + uncompared.length;

function compare(workspace: Workspace, given: readonly string[], flags: DiffFlags): Labelled[] {
  const responses = flags.responses || flags.requests !== undefined;
  const results = Array.from(sidesOf(workspace, given, { ...flags, responses }), (sides) => {
    const { before, after, label } = sides;
    warnOfGaps(before, 'before: ');
    warnOfGaps(after, 'after: ');
    const requests = flags.requests === undefined ? undefined : requestsIn(flags.requests, sides, flags);
    const result = diffJson(before, after, { responses, requests });
    return { result, label, isNews: after.config.role !== 'htaccess' || countOf(result) > 0 };
  });
  // A project may have hundreds of .htaccess files, and those that do as they did get no heading.
  const shown = results.filter(({ isNews }) => isNews);
  return shown.length > 0
    ? shown.map(({ result, label }) => [result, label])
    : results.slice(0, 1).map(({ result }) => [result, undefined]);
}

function merged(results: readonly DiffResult[]): DiffResult {
  const all = <T>(listOf: (result: DiffResult) => readonly T[] | undefined): T[] =>
    results.flatMap((result) => listOf(result) ?? []);
  const order = ['opened', 'closed', 'changed'];
  return {
    ...results[0],
    changes: all(({ changes }) => changes),
    undecided: all(({ undecided }) => undecided),
    ...(results[0]?.responses && {
      responses: all(({ responses }) => responses).sort((a, b) => order.indexOf(a.kind) - order.indexOf(b.kind)),
      uncompared: all(({ uncompared }) => uncompared),
      caveats: [...new Set(all(({ caveats }) => caveats))],
    }),
  };
}

export async function diffCommand(files: readonly string[], flags: DiffFlags): Promise<ExitStatus> {
  const { base, from, to, format, requests } = flags;
  const isUsable =
    files.length === 2
      ? base === undefined
      : files.length === 1 && (base !== undefined || (from !== undefined && to !== undefined));
  if (!isUsable) throw new VhostLintError(USAGE);
  if (requests === undefined && (flags.host ?? flags.ip) !== undefined)
    throw new VhostLintError('--host and --ip complete the lines of --requests, and go only with it');
  if (requests === '-' && files.includes('-'))
    throw new VhostLintError('standard input cannot be both a configuration and the requests');
  const [workspace, given] = await workspaceFor(flags, files);
  let results: Labelled[];
  try {
    results = compare(workspace, given, flags);
  } catch (error) {
    throw error instanceof GitError ? new VhostLintError(error.message) : error;
  }
  if (results.length === 0) throw new VhostLintError('there is nothing to compare');
  const whole = merged(results.map(([result]) => result));
  if (format === 'json') {
    write(STDOUT, toJson(whole, 2));
  } else {
    const style = await styleFor(flags.color);
    const reports = results.map(([result, entry]) =>
      format === 'markdown' ? diffMarkdown(result, entry) : diffText(result, style, entry),
    );
    write(STDOUT, reports.join('\n'));
  }
  return countOf(whole) > 0 ? EXIT.findings : EXIT.clean;
}
