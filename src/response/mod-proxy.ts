import { PROXY_KEYS } from '../apache/mapping-keys';
import { cached } from '../collections';
import type { Node } from '../load/effective-config';
import { isOn } from '../load/node-queries';
import { fromBytes, toBytes } from '../patterns/bytes';
import { isTraceRefused } from './core';
import { escapeProxyPath, hasSpaceOrControl, withGroups } from './escaping';
import { unsettle } from './exchange';
import { matchPath, type PathMatch, type PathRule } from './matching';
import { DONE, type Pass, type Verdict } from './pass';
import { describeRule, PathList, pathRuleOf } from './path-lists';
import type { Response } from './response';
import { keywordOf, type Layer, lastLine, moduleSettings, replace } from './scope';
import type { Site } from './site';

export interface ProxyPass extends PathRule {
  /** `!` leaves the path to the other modules. */
  readonly target: string;
  /** The words after the target, in lower case. */
  readonly flags: readonly string[];
}

export const proxyRequestsLine = lastLine('proxyrequests');

function readProxyPass(line: Node, { section }: Layer): ProxyPass[] {
  const isTilde = ({ value }: { value: string }): boolean => value === '~';
  const words = [...(section?.args ?? []), ...line.args];
  const [source, target, ...flags] = words.filter((word) => !isTilde(word));
  if (!source || !target) return [];
  const isPattern = line.key === 'proxypassmatch' || words.some(isTilde) || section?.key === '<locationmatch';
  return [
    {
      ...pathRuleOf(line, source, isPattern),
      target: toBytes(target.value),
      flags: flags.map(({ value }) => value.toLowerCase()),
    },
  ];
}

export const proxyPassesOf = cached((layer: Layer): ProxyPass[] =>
  layer.allOf(PROXY_KEYS).flatMap((line) => readProxyPass(line, layer)),
);

/** Unlike mod_alias, it tries the main server's lines before a vhost's own. */
export const serverProxiesOf = cached(({ layer, base }: Site): PathList<ProxyPass> => {
  const own = proxyPassesOf(layer);
  return base && own.length === 0
    ? serverProxiesOf(base)
    : new PathList([...(base ? proxyPassesOf(base.layer) : []), ...own]);
});

/** Of the `<Location>` sections that apply, the last with one. */
export const sectionProxyIn = moduleSettings(
  (layer) => (layer.section ? proxyPassesOf(layer).at(-1) : undefined),
  replace,
);

export function startProxying(pass: Pass, url: string, line: Node | undefined, how: Pass['proxy'] = 'reverse'): void {
  pass.filename = `proxy:${url}`;
  pass.proxy ??= how;
  pass.handler = 'proxy-server';
  pass.act('proxy', line);
}

/** With `ProxyRequests On`, an absolute URI that names another server is fetched from there. */
export function detectForwardProxy(pass: Pass): void {
  const { routed } = pass.exchange.setup;
  const line = routed.proxy && !pass.previous ? proxyRequestsLine(pass.site.defaults) : undefined;
  if (!isOn(line)) return;
  pass.uri = toBytes(routed.request.target);
  startProxying(pass, pass.uri, line, 'forward');
  pass.trace?.add('acted', line, 'ProxyRequests On makes it a request to the server that the URI names');
}

function proxyBy(pass: Pass, rule: ProxyPass, decoded: PathMatch): Verdict {
  const { line, target, flags, pattern } = rule;
  if (target === '!') {
    pass.act('exclude', line);
    pass.trace?.add('acted', line, `${describeRule(rule)} ! keeps it from being proxied`);
    return undefined;
  }
  if (flags.some((flag) => flag.startsWith('mapping=')) || (flags.includes('interpolate') && target.includes('${')))
    unsettle(line, 'the URL that this ProxyPass makes');
  const raw = flags.includes('nocanon') ? matchPath(pass, rule, pass.target) : undefined;
  pass.isProxyRaw = raw !== undefined && (pattern !== undefined || raw.length === decoded.length);
  const [{ groups, length }, path] = raw && pass.isProxyRaw ? [raw, pass.target] : [decoded, pass.uri];
  const filled = groups && withGroups(target, groups);
  startProxying(pass, filled !== undefined && filled !== target ? filled : target + path.slice(length), line);
  pass.trace?.add('acted', line, `${describeRule(rule)} sends "${pass.uri}" to ${pass.filename?.slice(6)}`);
  if (!pattern && length < path.length && rule.source.endsWith('/') !== target.endsWith('/'))
    pass.trace?.add(
      'near',
      line,
      `only one of "${rule.source}" and "${target}" ends in a slash; end both in one, or neither`,
    );
  return DONE;
}

export function translateByProxy(pass: Pass): Verdict {
  if (pass.proxy) return DONE;
  if (pass.env.has('no-proxy')) return undefined;
  const list = serverProxiesOf(pass.site);
  const inSection = sectionProxyIn(pass.scope);
  const match = inSection && matchPath(pass, inSection);
  const found = match ? { ...match, rule: inSection } : list.first(pass);
  if (!found) return undefined;
  const verdict = proxyBy(pass, found.rule, found);
  if (verdict === DONE)
    list.traceLosers(pass, found.rule, match ? 'one in a <Location> is tried first' : 'the first match wins');
  return verdict;
}

const DEFAULT_PORTS: Readonly<Record<string, string>> = { http: '80', https: '443', ws: '80', wss: '443' };

/** The modules that may speak each scheme. */
const SPEAKERS: Readonly<Record<string, readonly string[]>> = {
  http: ['proxy_http'],
  https: ['proxy_http'],
  ws: ['proxy_http', 'proxy_wstunnel'],
  wss: ['proxy_http', 'proxy_wstunnel'],
  ajp: ['proxy_ajp'],
  fcgi: ['proxy_fcgi'],
  balancer: ['proxy_balancer'],
};

function fail(pass: Pass, status: number, why: string): number {
  const line = pass.exchange.acts.findLast(({ kind }) => kind === 'proxy')?.line;
  pass.act('status', line);
  pass.trace?.add('acted', line, `${why}, so the answer is ${status}`);
  return status;
}

/** The request that the back end gets. */
export function proxyHandler(pass: Pass): Response | number {
  if (isTraceRefused(pass)) return fail(pass, 405, 'TraceEnable is off');
  const url = pass.filename?.slice('proxy:'.length) ?? '';
  const [, socket = '', written, authority = '', rest = ''] =
    /^(unix:[^|]*\|)?([a-z][\w+]*):\/\/([^/]*)\/?(.*)$/is.exec(url) ?? [];
  const scheme = written?.toLowerCase();
  if (scheme === undefined) return fail(pass, 500, `"${url}" is no URL`);
  if (SPEAKERS[scheme]?.every((module) => !pass.site.has(module)))
    return fail(pass, 500, `mod_${SPEAKERS[scheme]?.[0]} is not loaded`);
  const [, host, port] = /^(?:.*@)?(\[.*\]|[^:]*)(?::(\d{0,5}))?$/s.exec(authority.toLowerCase()) ?? [];
  if (host === undefined || Number(port ?? 0) > 65_535) return fail(pass, 500, `"${authority}" is no host and port`);
  const isRaw = pass.isProxyRaw || pass.proxy === 'forward';
  // No section inherits this setting, so any that applies undoes it.
  const keepsSlashes = keywordOf(pass.scope.layers.at(-1)?.all('allowencodedslashes').at(-1)) === 'nodecode';
  if (keepsSlashes && !isRaw && /%(?![\da-f]{2})/i.test(rest))
    return fail(pass, 400, 'under AllowEncodedSlashes NoDecode, the decoded path has a % that starts no escape');
  const escaped = keepsSlashes ? escapeProxyPath(rest).replace(/%25(2f)/gi, '%$1') : escapeProxyPath(rest);
  const path = isRaw ? rest : escaped + (pass.query === undefined ? '' : `?${pass.query}`);
  if (hasSpaceOrControl(path)) return fail(pass, 403, 'the URL for the back end has a space or a control character');
  const at = port && port !== DEFAULT_PORTS[scheme] ? `${host}:${port}` : host;
  return { proxy: fromBytes(`${socket}${scheme}://${at}/${path}`) };
}
