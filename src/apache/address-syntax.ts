import ipaddr from 'ipaddr.js';

export interface AddressParts {
  /** As written, without brackets; undefined for a bare port. */
  readonly host: string | undefined;
  readonly port: number | '*' | undefined;
}

export const isPort = (port: number): boolean => port >= 1 && port <= 65_535;

const PLAIN_IPV4 = /^(?:(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(?:\.(?!$)|$)){4}$/;

/** One spelling for each address, or undefined for a name. Like the C library, it takes `10.1` and octal parts. */
export function canonicalIp(text: string): string | undefined {
  if (PLAIN_IPV4.test(text)) return text;
  if (text.length > 100 || !/^(?:\d[\d.xa-f]*|[\da-f.]*:[\da-f:.]*(?:%\w+)?)$/i.test(text)) return undefined;
  const trimmed = isIpv6(text) ? text.replace(/(?<=^|:)0+(?=[\da-f]{4}(?::|$))/gi, '') : text;
  return ipaddr.isValid(trimmed) ? ipaddr.process(trimmed).toString() : undefined;
}

export const isIpv6 = (ip: string): boolean => ip.includes(':');

export const isLoopback = (ip: string): boolean => ip === '::1' || ip === 'localhost' || /^127\.\d/.test(ip);

/** Splits `host:port` as Apache does: a port is the digits after the last colon. Undefined where it refuses the text. */
export function splitAddress(text: string): AddressParts | undefined {
  if (/^\d+$/.test(text)) return isPort(Number(text)) ? { host: undefined, port: Number(text) } : undefined;
  const colon = text.lastIndexOf(':');
  const tail = colon < 0 ? '' : text.slice(colon + 1);
  const port = tail === '*' ? tail : /^\d+$/.test(tail) ? Number(tail) : undefined;
  const host = port === undefined ? text : text.slice(0, colon);
  if (host === '' || (typeof port === 'number' && !isPort(port))) return undefined;
  if (!host.startsWith('[')) return { host, port };
  const inner = host.slice(1, -1);
  return host.endsWith(']') && isIpv6(inner) && canonicalIp(inner) ? { host: inner, port } : undefined;
}

export interface ServerNameParts {
  readonly scheme: string | undefined;
  readonly host: string;
  /** NaN when a colon has no number after it. */
  readonly port: number | undefined;
}

/** `[scheme://]host[:port]`, as 2.x reads it. */
export function splitServerName(text: string): ServerNameParts {
  if (!text.includes(':')) return { scheme: undefined, host: text, port: undefined };
  const slashes = text.indexOf('://');
  const scheme = slashes < 0 ? undefined : text.slice(0, slashes).toLowerCase();
  const rest = slashes < 0 ? text : text.slice(slashes + 3);
  const colon = rest.indexOf(':');
  if (colon < 0) return { scheme, host: rest, port: undefined };
  return { scheme, host: rest.slice(0, colon), port: Number.parseInt(rest.slice(colon + 1), 10) };
}

const DNS_NAME = /^[\w-]+(?:\.[\w-]+)*$/;

/** Whether a client could send this as its Host. */
export const isRealHost = (host: string): boolean =>
  DNS_NAME.test(host) ? host !== '_default_' : canonicalIp(host) !== undefined;

/** Whether DNS could have an answer for it. */
export const couldResolve = (host: string): boolean =>
  host.length < 255 && DNS_NAME.test(host.replace(/\.$/, '')) && !/(?:^|\.)\d+\.?$/.test(host);
