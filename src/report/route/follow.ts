import { VhostLintError } from '../../errors';
import type { Opened } from '../../project/open';
import { checkedIp, checkedSender } from '../../routing/check-request';
import { normalHost } from '../../routing/request';
import { answersTo } from '../../routing/router';
import { parseUrl, routeUrl, type UrlOptions } from '../../routing/url-requests';
import { traceOf } from './trace';
import type { TraceOptions, UrlTrace } from './types';

/** As many as browsers follow. */
const MOST_REDIRECTS = 20;

/** Those for named addresses first. */
const answersFor = (opened: Opened, url: string, options: UrlOptions): UrlTrace[] =>
  routeUrl(opened.router, opened.hosts, url, options)
    .sort((a, b) => Number(a.ips.includes('*')) - Number(b.ips.includes('*')))
    .map(({ routed, ips }) => ({ ...traceOf(opened, routed.request), url, ips }));

/** Undefined unless it is one that a browser would go on to. */
function resolved(location: string, base: string): URL | undefined {
  const url = URL.canParse(location, base) ? new URL(location, base) : undefined;
  if (url) url.hash = '';
  return url && /^https?:$/.test(url.protocol) && url.port !== '0' ? url : undefined;
}

/** A lone `.htaccess` file has no names, so it is taken to serve the one asked for, with and without `www`. */
function isServedHere({ model }: Opened, host: string, asked: readonly string[]): boolean {
  const bare = (name: string): string => (model.config.role === 'htaccess' ? name.replace(/^www\./, '') : name);
  return (
    asked.some((each) => bare(each) === bare(host)) ||
    [model.main, ...model.vhosts].some((server) => answersTo(server, host))
  );
}

function methodAfter({ request: { method }, response: { status } }: UrlTrace): string | undefined {
  const becomesGet = status === 303 ? method !== 'HEAD' : method === 'POST' && status !== 307 && status !== 308;
  return becomesGet ? undefined : method;
}

function follow(opened: Opened, first: UrlTrace, { ip, client, headers }: UrlOptions): UrlTrace {
  const asked = [parseUrl(first.url).host, normalHost(first.request.host ?? first.request.ip)];
  const followed: UrlTrace[] = [];
  const keyOf = ({ request: { scheme = 'http', host, target, method = 'GET' } }: UrlTrace): string =>
    [method, scheme, host, target].join(' ');
  const seen = new Set([keyOf(first)]);
  for (let last = first; last.response.location !== undefined; ) {
    const { scheme = 'http', host, target } = last.request;
    const url = resolved(last.response.location, `${scheme}://${host ?? asked[0]}${target}`);
    if (!url || !isServedHere(opened, normalHost(url.host), asked)) return { ...first, followed, stopped: 'elsewhere' };
    if (followed.length === MOST_REDIRECTS) return { ...first, followed, stopped: 'too-many' };
    const sender = checkedSender({ client, headers, method: methodAfter(last) });
    const answers = answersFor(opened, url.href, { ip, ...sender });
    last = answers.find(({ ips }) => ips.includes(first.ips[0] as string)) ?? (answers[0] as UrlTrace);
    if (seen.has(keyOf(last))) return { ...first, followed, stopped: 'loop' };
    seen.add(keyOf(last));
    followed.push(last);
  }
  return { ...first, followed };
}

/** Each different answer that a URL can get. The URL and options come from outside. */
export function tracesOf(opened: Opened, url: string, given: TraceOptions): UrlTrace[] {
  const { host } = given;
  if (host !== undefined && host !== null && typeof host !== 'string')
    throw new VhostLintError('"host" must be a string, or null for no Host header');
  const ip = given.ip === undefined ? undefined : checkedIp(given.ip, opened.model);
  const options = { ip, host, ...checkedSender(given) };
  return answersFor(opened, String(url), options).map((each) => (given.follow ? follow(opened, each, options) : each));
}
