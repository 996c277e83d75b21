import { getOrAdd } from '../collections';
import { VhostLintError } from '../errors';
import { labelOf } from '../model/addresses';
import { openToRoute } from '../project/htaccess-owner';
import type { Opened } from '../project/open';
import { responderFor } from '../project/responder-for';
import { toJson } from '../report/printable';
import { answerOf } from '../report/route';
import { tracesOf } from '../report/route/follow';
import {
  assumedText,
  describeAddresses,
  shortenerFor,
  type TextOptions,
  traceText,
  urlTraceText,
} from '../report/route/text';
import { traceOf } from '../report/route/trace';
import { checkedIp, checkedSender, type Sender } from '../routing/check-request';
import type { Routed } from '../routing/router';
import { warnOfGaps } from './caveats';
import { EXIT, type ExitStatus } from './exit-status';
import { workspaceFor } from './reading-flags';
import { type ReadRequest, readRequests } from './requests-file';
import type { RequestFlags, RouteFlags } from './route-flags';
import { progressLine, STDERR, STDOUT, styleFor, write } from './terminal';

const MOST_REMEMBERED = 10_000;
const MOST_BUFFERED = 65_536;

export const senderOf = ({ client, method, header, sni }: RequestFlags): Sender =>
  checkedSender({ client, method, headers: header, sni: sni === false ? null : sni });

function routeUrls(opened: Opened, urls: readonly string[], flags: RouteFlags, text: TextOptions | undefined): void {
  const host = flags.host === false ? null : flags.host;
  const options = { ip: flags.ip, host, follow: flags.follow, ...senderOf(flags) };
  const answers = urls.map((url) => tracesOf(opened, url, options));
  warnOfGaps(opened);
  if (!text) {
    for (const trace of answers.flat()) write(STDOUT, toJson(trace));
    return;
  }
  const method = flags.method === undefined ? '' : `${flags.method} `;
  const header = host === undefined ? '' : host === null ? ' with no Host' : ` with Host ${host}`;
  const blocks = answers.flatMap((traces) =>
    traces.map((trace) =>
      urlTraceText(method + trace.url + header + describeAddresses(trace, traces.length === 1), trace, text),
    ),
  );
  write(
    STDOUT,
    blocks.join('\n') +
      assumedText(
        answers.flat().flatMap(({ assumed }) => assumed),
        text,
      ),
  );
}

/** A log has few sites and many paths, so the part of the line that is about the vhost is made once for each. */
function leanJsonFor(opened: Opened): (read: ReadRequest) => string {
  const responder = responderFor(opened);
  const starts = new Map<string, string>();
  const startOf = (routed: Routed): string => toJson(answerOf(opened, routed)).slice(0, -'}\n'.length);
  return ({ request, form }) => {
    const { routed, response } = responder.respond(request);
    if (starts.size > MOST_REMEMBERED) starts.clear();
    const start =
      routed.host === null || routed.uri
        ? startOf(routed)
        : getOrAdd(starts, `${request.ip} ${request.port} ${routed.host}`, () => startOf(routed));
    return `${start},${toJson(form === 'json' ? { response } : { response, request }).slice(1)}`;
  };
}

async function routeFile(
  opened: Opened,
  file: string,
  flags: RouteFlags,
  text: TextOptions | undefined,
): Promise<void> {
  const showProgress = await progressLine();
  const ip = flags.ip === undefined ? undefined : checkedIp(flags.ip, opened.model);
  const defaults = { ip, host: flags.host || undefined, ...senderOf(flags) };
  const assumed = new Set<string>();
  let [output, count] = ['', 0];
  const traced = ({ request }: ReadRequest): string => {
    const trace = traceOf(opened, request);
    if (!text) return toJson(trace);
    for (const each of trace.assumed) assumed.add(each);
    const method = request.method === undefined || request.method === 'GET' ? '' : `${request.method} `;
    const title = `${method}${request.target} for ${request.host ?? 'no Host'} on ${labelOf(request)}`;
    return (count > 0 ? '\n' : '') + traceText(title, trace, text);
  };
  const lineFor = text || flags.verbose ? traced : leanJsonFor(opened);
  const flush = (): void => {
    if (output) write(STDOUT, output);
    output = '';
    showProgress?.('routing request', count);
  };
  warnOfGaps(opened);
  try {
    for (const read of readRequests(opened, file, defaults, flush)) {
      output += lineFor(read);
      count++;
      if (output.length > MOST_BUFFERED) flush();
    }
  } finally {
    write(STDOUT, output + (text ? assumedText([...assumed], text) : ''));
  }
  if (count === 0) write(STDERR, 'vhost-lint: note: there was no request to answer\n');
}

export async function routeCommand(file: string, urls: readonly string[], flags: RouteFlags): Promise<ExitStatus> {
  const { requests, format = requests === undefined ? 'text' : 'json', verbose = false } = flags;
  if (requests === undefined && urls.length === 0)
    throw new VhostLintError(
      'route needs a URL, as in "vhost-lint route httpd.conf https://example.com/", or --requests',
    );
  if (requests !== undefined && (urls.length > 0 || flags.follow || flags.host === false))
    throw new VhostLintError('--requests takes the place of URLs, and goes with neither --follow nor --no-host');
  if (requests === '-' && file === '-')
    throw new VhostLintError('standard input cannot be both the configuration and the requests');
  const [workspace, [path = file]] = await workspaceFor(flags, [file]);
  const opened = openToRoute(workspace, path);
  const text =
    format === 'text' ? { style: await styleFor(flags.color), verbose, shorten: shortenerFor(opened) } : undefined;
  if (requests === undefined) routeUrls(opened, urls, flags, text);
  else await routeFile(opened, requests, flags, text);
  return EXIT.clean;
}
