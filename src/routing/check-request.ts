import { canonicalIp, couldResolve, isPort } from '../apache/address-syntax';
import { VhostLintError } from '../errors';
import type { Model } from '../model/model';
import { didYouMean, quote } from '../text';
import { parseUri, type Request } from './request';

const KEYS = ['ip', 'port', 'host', 'target'];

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
  return { ip: checkedIp(ip, model), port: checkedPort(port), host, target };
}
