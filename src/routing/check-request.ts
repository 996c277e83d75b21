import { canonicalIp, couldResolve, isPort } from '../apache/address-syntax';
import { VhostLintError } from '../errors';
import type { Model } from '../model/model';
import { didYouMean, quote } from '../text';
import { parseUri, type Request } from './request';

const KEYS = ['ip', 'port', 'host', 'target'];
const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;

/** The part of a request that a URL leaves open. */
export type Sender = Pick<Request, 'client' | 'method' | 'headers' | 'sni' | 'scheme'>;

/** A DNS name will do only where the configuration uses it as an address. */
export function checkedIp(ip: unknown, { table, listeners }: Model): string {
  const text = String(ip)
    .replace(/^\[(.*)\]$/, '$1')
    .toLowerCase();
  const isNamed = (): boolean =>
    couldResolve(text) && [...table.entries, ...listeners.all].some((each) => each.ip === text);
  const checked = typeof ip === 'string' ? (canonicalIp(text) ?? (isNamed() ? text : undefined)) : undefined;
  if (checked === undefined) throw new VhostLintError(`${quote(String(ip))} is not an IP address`);
  return checked;
}

export function checkedPort(port: unknown): number {
  if (!Number.isInteger(port) || !isPort(port as number))
    throw new VhostLintError('"port" must be a number from 1 to 65535');
  return port as number;
}

function checkedClient(client: unknown): string {
  const ip = typeof client === 'string' ? canonicalIp(client.replace(/^\[(.*)\]$/, '$1').toLowerCase()) : undefined;
  if (ip === undefined) throw new VhostLintError(`the client ${quote(String(client))} is not an IP address`);
  return ip;
}

function checkedMethod(method: unknown): string {
  if (typeof method === 'string' && TOKEN.test(method)) return method;
  throw new VhostLintError(`${quote(String(method))} is not a method; write one such as GET or POST`);
}

function checkedHeaders(headers: unknown): Record<string, string> {
  if (typeof headers !== 'object' || headers === null || Array.isArray(headers))
    throw new VhostLintError('"headers" must be an object, such as { "User-Agent": "curl" }');
  for (const [name, value] of Object.entries(headers)) {
    if (!TOKEN.test(name)) throw new VhostLintError(`${quote(name)} is not the name of a header`);
    if (name.toLowerCase() === 'host') throw new VhostLintError('give the Host header as "host", or with --host');
    if (typeof value !== 'string' || /[\0\r\n]/.test(value))
      throw new VhostLintError(`the header ${quote(name)} must be a string of one line`);
  }
  return headers as Record<string, string>;
}

/** Has only the keys that were given. */
export function checkedSender(value: object): Sender {
  const { client, method, headers, sni, scheme } = value as Record<string, unknown>;
  const sender: { -readonly [Key in keyof Sender]: Sender[Key] } = {};
  if (client !== undefined) sender.client = checkedClient(client);
  if (method !== undefined) sender.method = checkedMethod(method);
  if (headers !== undefined) sender.headers = checkedHeaders(headers);
  if (sni === null || typeof sni === 'string') sender.sni = sni || null;
  else if (sni !== undefined) throw new VhostLintError('"sni" must be a name, or null for none');
  if (scheme === 'http' || scheme === 'https') sender.scheme = scheme;
  else if (scheme !== undefined) throw new VhostLintError('"scheme" must be "http" or "https"');
  return sender;
}

/** A request from outside, in the form that the matcher takes. */
export function checkedRequest(value: unknown, model: Model): Request {
  if (typeof value !== 'object' || value === null || Array.isArray(value))
    throw new VhostLintError(`a request is an object with ${KEYS.join(', ')}`);
  const { ip, port, host, target = '/' } = value as Record<string, unknown>;
  const missing = KEYS.slice(0, 3).find((key) => !(key in value));
  if (missing) {
    const misspelt = Object.keys(value).find((key) => didYouMean(key, [missing]) && !KEYS.includes(key));
    throw new VhostLintError(`a request needs ${quote(missing)}${misspelt ? `, not ${quote(misspelt)}` : ''}`);
  }
  if (host !== null && typeof host !== 'string')
    throw new VhostLintError('"host" must be a string, or null for no Host header');
  if (typeof target !== 'string' || !(target[0] === '/' || target === '*' || parseUri(target)))
    throw new VhostLintError('"target" must be a path or an absolute URI');
  return { ip: checkedIp(ip, model), port: checkedPort(port), host, target, ...checkedSender(value) };
}
