import { VhostLintError } from '../errors';
import { labelOf } from '../model/addresses';
import { entryFor } from '../project/entry-for';
import { type Opened, openWhole } from '../project/open';
import { toJson } from '../report/printable';
import { answerOf, describeAddresses, routeText } from '../report/route';
import { checkedIp, checkedRequest } from '../routing/check-request';
import type { Routed } from '../routing/router';
import { routeUrl } from '../routing/url-requests';
import { decode } from '../source/decode';
import { warnOfGaps } from './caveats';
import { EXIT, type ExitStatus } from './exit-status';
import { type ReadingFlags, workspaceFor } from './reading-flags';
import { readStandardInput, STDOUT, styleFor, write } from './terminal';

export interface RouteFlags extends ReadingFlags {
  readonly format?: 'text' | 'json';
  readonly ip?: string;
  /** False for `--no-host`. */
  readonly host?: string | false;
  readonly requests?: string;
}

interface Question {
  readonly title: string;
  readonly routed: Routed;
  /** Keys that its JSON has beside the answer's. */
  readonly more?: object;
}

function fromFile({ workspace, model, router }: Opened, file: string): Question[] {
  const text = file === '-' ? decode(readStandardInput()).text : workspace.readText(workspace.resolve(file));
  return text.split('\n').flatMap((line, index) => {
    if (line.trim() === '') return [];
    try {
      const request = checkedRequest(JSON.parse(line.trim()), model);
      return [
        {
          title: `${request.target} for ${request.host ?? 'no Host'} on ${labelOf(request)}`,
          routed: router.route(request),
        },
      ];
    } catch (error) {
      const reason = error instanceof VhostLintError ? error.message : 'this line is not a JSON object';
      throw new VhostLintError(`${file === '-' ? '(stdin)' : file}:${index + 1}: ${reason}`);
    }
  });
}

function fromUrls({ model, router, hosts }: Opened, urls: readonly string[], flags: RouteFlags): Question[] {
  const ip = flags.ip === undefined ? undefined : checkedIp(flags.ip, model);
  const host = flags.host === false ? null : flags.host;
  const header = host === undefined ? '' : host === null ? ' with no Host' : ` with Host ${host}`;
  return urls.flatMap((url) => {
    const answers = routeUrl(router, hosts, url, { ip, host }).sort(
      (a, b) => Number(a.ips.includes('*')) - Number(b.ips.includes('*')),
    );
    return answers.map((answer) => ({
      title: url + header + describeAddresses(answer, answers.length === 1),
      routed: answer.routed,
      more: { url, ips: answer.ips, request: answer.routed.request },
    }));
  });
}

export async function routeCommand(file: string, urls: readonly string[], flags: RouteFlags): Promise<ExitStatus> {
  const { requests, format = requests === undefined ? 'text' : 'json' } = flags;
  if (requests === undefined && urls.length === 0)
    throw new VhostLintError(
      'route needs a URL, as in "vhost-lint route httpd.conf https://example.com/", or --requests',
    );
  if (requests !== undefined && (urls.length > 0 || flags.ip !== undefined || flags.host !== undefined)) {
    throw new VhostLintError('--requests takes the place of URLs, --ip and --host');
  }
  if (requests === '-' && file === '-')
    throw new VhostLintError('standard input cannot be both the configuration and the requests');
  const [workspace, [path = file]] = await workspaceFor(flags, [file]);
  const opened = openWhole(workspace, entryFor(workspace, path));
  const questions = requests === undefined ? fromUrls(opened, urls, flags) : fromFile(opened, requests);
  warnOfGaps(opened);
  if (format === 'json') {
    write(STDOUT, questions.map(({ routed, more }) => toJson({ ...answerOf(opened, routed), ...more })).join(''));
  } else {
    const style = await styleFor(flags.color);
    write(STDOUT, questions.map(({ title, routed }) => routeText(opened, title, routed, style)).join('\n'));
  }
  return EXIT.clean;
}
