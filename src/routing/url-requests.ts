import { domainToASCII } from 'node:url';
import { canonicalIp, isPort } from '../apache/address-syntax';
import { groupBy, uniqueBy } from '../collections';
import { VhostLintError } from '../errors';
import type { Hosts } from '../model/hosts';
import { isWildcardListener } from '../model/listeners';
import { quote } from '../text';
import type { Sender } from './check-request';
import { otherIpOf } from './other-ip';
import { hostHeader, parseUri, type Request, type Uri } from './request';
import type { Routed, Router } from './router';

export interface UrlOptions extends Sender {
  readonly ip?: string | undefined;
  /** In place of the URL's own; null for none. */
  readonly host?: string | null | undefined;
}

export interface UrlAnswer {
  readonly routed: Routed;
  /** The addresses that give this answer; `*` is any that the configuration does not name. */
  readonly ips: readonly string[];
}

/** A URL with no scheme is taken for http. */
export function parseUrl(url: string): Uri {
  const uri = parseUri(/^[^/?#]*:\/\//.test(url) ? url : `http://${url}`);
  const hasBadPort = /^(?:\w+:\/\/)?[^/[@]*:(?!\/\/|\d*(?:[/?#]|$))[^/@]*(?:\/|$)/.test(url);
  if (!uri || !/^https?$/.test(uri.scheme) || !/^[^\s]+$/.test(uri.host) || !isPort(uri.port) || hasBadPort) {
    throw new VhostLintError(`${quote(url)} is not an http or https URL; write one such as https://example.com/`);
  }
  // As a browser would send it.
  return /[^\0-\x7f]/.test(uri.host) ? { ...uri, host: domainToASCII(uri.host) || uri.host } : uri;
}

/** What cannot stand in a request line is escaped, as a browser would. */
const escapeTarget = (target: string): string =>
  target.replace(/[^!-~]+/g, (text) => Buffer.from(text).toString('hex').toUpperCase().replace(/../g, '%$&'));

/** All of the request for a URL but the address. */
export function requestOf(url: string, { ip, host: given, ...sender }: UrlOptions): Omit<Request, 'ip'> {
  const { scheme, host, port, path } = parseUrl(url);
  const own = hostHeader(host) + (port === (scheme === 'https' ? 443 : 80) ? '' : `:${port}`);
  // A client names the URL's host in the handshake, whatever the header says, and never an address.
  const sni = canonicalIp(host) ? null : host;
  return {
    port,
    host: given === undefined ? own : given,
    target: escapeTarget(path + (/^[^?#]*(\?[^#]*)/.exec(url)?.[1] ?? '')),
    ...(/^\w+:\/\//.test(url) && { scheme: scheme as Request['scheme'] }),
    ...(scheme === 'https' && (given !== undefined || sni === null) && { sni }),
    ...sender,
  };
}

/** Each different answer that a URL can get, since without an address the configuration alone may allow several. */
export function routeUrl(router: Router, hosts: Hosts, url: string, options: UrlOptions): UrlAnswer[] {
  const { host, port } = parseUrl(url);
  const { model } = router;
  const given = options.ip ?? canonicalIp(host);
  const known = given ? [given] : hosts.ipsOf(host);
  const named = [...model.table.entries, ...model.listeners.all.filter((listener) => !isWildcardListener(listener))];
  const ips =
    known.length > 0
      ? known
      : uniqueBy(['*', ...named.filter((each) => each.port === port || each.port === '*').map(({ ip }) => ip)], String);
  const otherIp = otherIpOf([model]);
  const request = requestOf(url, options);
  const all = ips.map((ip) => ({
    ip,
    routed: router.route({ ip: ip === '*' ? otherIp : ip, ...request }),
  }));
  const accepted = all.filter(({ routed }) => !routed.connection.refused);
  return [...groupBy(accepted.length > 0 ? accepted : all.slice(0, 1), ({ routed }) => routed.server).values()].map(
    (same) => ({
      routed: same[0]?.routed as Routed,
      ips: same.map(({ ip }) => ip),
    }),
  );
}
