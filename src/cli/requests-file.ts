import { type ParseError, parse } from 'jsonc-parser';
import { getOrAdd } from '../collections';
import { VhostLintError } from '../errors';
import { jsonFault } from '../json-fault';
import type { Opened } from '../project/open';
import { printableLine } from '../report/printable';
import { type LogEntry, parseLogLine } from '../routing/access-log';
import { checkedRequest, type Sender } from '../routing/check-request';
import type { Request } from '../routing/request';
import { answersTo, type Routed } from '../routing/router';
import { parseUrl, requestOf, routeUrl } from '../routing/url-requests';
import { plural } from '../text';
import { readLines } from './read-lines';
import { STDERR, write } from './terminal';

/** What the lines may lack. `host` is a name, `name:port`, or a URL such as `https://name`. */
export interface RequestDefaults extends Sender {
  readonly ip?: string | undefined;
  readonly host?: string | undefined;
}

export interface ReadRequest {
  readonly request: Request;
  readonly line: number;
  readonly form: 'json' | 'log' | 'url';
}

const MOST_REMEMBERED = 10_000;
const ONE_A_LINE = 'put one request on each line';
const CR_ALONE = 'lines end in a carriage return (CR) alone; save the file with LF or CRLF line ends';
/** The parser that finds the cause calls itself for each bracket. */
const LONGEST_EXAMINED = 2_000;

function whyNotJson(line: string): string {
  if (/\}\s*\r\s*\{/.test(line)) return CR_ALONE;
  if (line === '{') return `this request is spread over several lines; ${ONE_A_LINE}, as "jq -c ." does`;
  if (/\},$/.test(line)) return `this line ends in a comma; ${ONE_A_LINE}, with nothing between them`;
  const errors: ParseError[] = [];
  if (line[0] === '{' && line.length <= LONGEST_EXAMINED) parse(line, errors, { disallowComments: true });
  const fault = jsonFault(line, errors);
  return `this line is not a JSON object${fault ? `: ${fault.reason}` : ''}`;
}

function jsonIn(line: string): unknown {
  if (/^\[\s*(?:[{\]]|$)/.test(line))
    throw new VhostLintError(`this is a JSON array; ${ONE_A_LINE}, as "jq -c '.[]'" does`);
  try {
    return JSON.parse(line);
  } catch {
    throw new VhostLintError(whyNotJson(line));
  }
}

const isUrl = (line: string): boolean => /^(?:\/|\w+:\/\/|[\w-]+(?:\.[\w-]+)+(?::\d+)?(?:\/|$))/.test(line);

/** Makes whole requests of lines that have only part of one. */
class Completer {
  private readonly sites = new Map<string, Request>();
  private readonly sender: Sender;

  constructor(
    private readonly opened: Opened,
    private readonly defaults: RequestDefaults,
  ) {
    const { ip, host, ...sender } = defaults;
    this.sender = sender;
  }

  /** A request for the site's root, on an address where its name is served if there is one. */
  private site(origin: string | undefined = this.defaults.host): Request {
    if (origin === undefined)
      throw new VhostLintError(
        'this line names no host; give one, as in "--host example.com" or "--host https://example.com"',
      );
    if (this.sites.size > MOST_REMEMBERED) this.sites.clear();
    return getOrAdd(this.sites, origin, () => {
      const { router, hosts } = this.opened;
      const all = routeUrl(router, hosts, origin, { ip: this.defaults.ip }).map(({ routed }) => routed);
      const { request } = all.find(({ server, host }) => answersTo(server, host ?? '')) ?? (all[0] as Routed);
      // With no scheme, 443 is the port of https, and a client leaves it out of the header.
      return {
        ...request,
        host: request.scheme ? request.host : (request.host?.replace(/:443$/, '') ?? null),
        ...this.sender,
      };
    });
  }

  ofJson(value: unknown): Request {
    const { ip, host } = this.defaults;
    const isObject = typeof value === 'object' && value !== null && !Array.isArray(value);
    const lacking = { ...(ip && { ip }), ...(host && { host: this.site().host }), ...this.sender };
    return checkedRequest(isObject ? { ...lacking, ...value } : value, this.opened.model);
  }

  ofUrl(url: string): Request {
    const isPath = url[0] === '/';
    const site = this.site(isPath ? undefined : /^(?:\w+:\/\/)?[^/?#]*/.exec(url)?.[0]);
    return { ...site, target: requestOf(isPath ? `http://host${url}` : url, {}).target };
  }

  ofLog({ server, client, request, headers }: LogEntry): Request | undefined {
    if (!request) return undefined;
    const site = this.site(server);
    // Spelt out, as a spread here would take a tenth of the whole run.
    return {
      ip: site.ip,
      port: site.port,
      host: site.host,
      target: request.target,
      scheme: site.scheme,
      sni: site.sni,
      method: request.method,
      client: client ?? site.client,
      headers: site.headers ? { ...site.headers, ...headers } : headers,
    };
  }
}

/**
 * Streams a file of JSON requests, URLs or access-log lines, one a line; `-` is standard input. Throws a VhostLintError
 * with the line and cause of the first fault. The lines of a log that hold no request are counted on standard error.
 */
export function* readRequests(
  opened: Opened,
  file: string,
  defaults: RequestDefaults = {},
  beforeWaiting?: () => void,
): Generator<ReadRequest> {
  const name = file === '-' ? '(stdin)' : file;
  const completer = new Completer(opened, defaults);
  if (defaults.host !== undefined) parseUrl(defaults.host);
  let [line, skipped, firstSkipped, isLog] = [0, 0, 0, false];
  const read = (text: string): ReadRequest | undefined => {
    if (text[0] !== '{' && text.includes('\r')) throw new VhostLintError(CR_ALONE);
    if (text === '' || text[0] === '#') return undefined;
    const entry = text[0] === '{' ? undefined : parseLogLine(text);
    isLog ||= entry !== undefined;
    if (isLog && text[0] !== '{') {
      const request = entry && completer.ofLog(entry);
      if (!request && skipped++ === 0) firstSkipped = line;
      return request && { request, line, form: 'log' };
    }
    if (isUrl(text) && !/\s-\s/.test(text)) return { request: completer.ofUrl(text), line, form: 'url' };
    if (/^[{["]/.test(text)) return { request: completer.ofJson(jsonIn(text)), line, form: 'json' };
    throw new VhostLintError(
      'this line is not a JSON object, a URL, or in the common, combined or vhost_combined log format',
    );
  };
  for (const written of readLines(opened.workspace, file, beforeWaiting)) {
    line++;
    let found: ReadRequest | undefined;
    try {
      found = read(written.trim());
    } catch (error) {
      throw error instanceof VhostLintError ? new VhostLintError(`${name}:${line}: ${error.message}`) : error;
    }
    if (found) yield found;
  }
  const note = `vhost-lint: note: ${name}:${firstSkipped}: skipped ${plural(skipped, 'line')} with no request for a URL`;
  if (skipped > 0) write(STDERR, `${printableLine(note)}\n`);
}
