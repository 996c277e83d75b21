import type { Pass, Verdict } from './pass';
import { keywordOf, lastLine } from './scope';
import type { Site } from './site';
import { refuse } from './url';

const requestLineLine = lastLine('limitrequestline');
const protocolLine = lastLine('httpprotocoloptions');

const LONGEST_REQUEST_LINE = 8190;

/** An IPv6 address, four numbers, or a name whose last part after a dot starts with a letter. */
function isValidHost(header: string): boolean {
  const [, name, port = '1'] = /^(\[[\da-f:.]+\]|[\w.-]+)(?::(\d+))?$/i.exec(header) ?? [];
  if (name === undefined || name.includes('..') || Number(port) < 1 || Number(port) > 65_535) return false;
  if (/^[\d.]+$/.test(name)) return /^(?:(?:0|[1-9]\d*)\.){3}(?:0|[1-9]\d*)\.?$/.test(name);
  return name[0] === '[' || !/\.[^a-z.][^.]*\.?$/i.test(name);
}

/** What Apache refuses as it reads a request, under the settings of the address's first vhost. */
export function checkRequest(pass: Pass, { defaults, model }: Site): Verdict {
  const { target, host, method = 'GET' } = pass.exchange.request;
  const longest = Number(keywordOf(requestLineLine(defaults)) ?? LONGEST_REQUEST_LINE);
  if (method.length + Buffer.byteLength(target) + ' HTTP/1.1'.length > longest)
    return refuse(pass, 414, 'the request is longer than LimitRequestLine');
  if (/[\0-\x20\x7f]/.test(target)) return refuse(pass, 400, 'the target has a space or a control character');
  const isLenient = protocolLine(defaults)?.syntax.values.some((word) => word.toLowerCase() === 'unsafe');
  if (isLenient || model.series !== '2.4') return undefined;
  if (target.includes('#')) return refuse(pass, 400, 'the target has a "#"');
  return host === null || isValidHost(host) ? undefined : refuse(pass, 400, 'the Host header is no valid name');
}
