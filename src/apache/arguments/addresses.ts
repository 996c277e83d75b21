import ipaddr from 'ipaddr.js';
import { quote } from '../../text';
import { canonicalIp, couldResolve, isIpv6, isPort, splitAddress, splitServerName } from '../address-syntax';
import type { Complaint, Type } from './call';

export const vhostAddress: Type = (value, { series }) => {
  if (value === '' || value === '*:80') return undefined;
  const parts = splitAddress(value);
  if (!parts)
    return { message: `${quote(value)} is not a valid address; write address:port, with a port from 1 to 65535` };
  if (parts.host === undefined) return { message: `${quote(value)} is a port with no address; write "*:${parts.port}"` };
  if (series === '1.3' && isIpv6(parts.host))
    return { message: `${quote(value)} is not an address that Apache 1.3 can read; it takes IPv4 and a port number` };
  return undefined;
};

export const listenAddress: Type = (value, call) => {
  const parts = splitAddress(value);
  const host = parts?.host;
  if (host === undefined && parts?.port) return undefined;
  if (host === undefined || (call.series === '1.3' && isIpv6(host))) return vhostAddress(value, call);
  if (typeof parts?.port !== 'number') return { message: `${quote(value)} has no port number; add one, such as ":80"` };
  if (host === '*' || canonicalIp(host) || (couldResolve(host) && host !== '_default_')) return undefined;
  return {
    message: `${quote(host)} is neither an IP address nor a host name; write the port alone for every address`,
  };
};

const portComplaint = (value: string, number: number | undefined): Complaint | undefined =>
  number === undefined || isPort(number)
    ? undefined
    : { message: `${quote(value)} has no port from 1 to 65535 where Apache expects one; correct it` };

export const port: Type = (value) => portComplaint(value, Number.parseInt(value, 10));

export const serverName: Type = (value, { series }) => {
  if (series === '2.4' && /[*?]|\[[^[]*\]/.test(value.replace(/\\./g, '')))
    return { message: `ServerName takes one plain name, and ${quote(value)} is a pattern; put it in ServerAlias` };
  return series === '1.3' ? undefined : portComplaint(value, splitServerName(value).port);
};

/** Apache takes any other text for a host name. */
export const looksLikeIp = (text: string): boolean => /:|^[\d.]+$/.test(text);

function isIpv4(text: string, fewestParts: number): boolean {
  const parts = text.split('.');
  return parts.length >= fewestParts && parts.length <= 4 && parts.every((part) => /^\d+$/.test(part) && +part < 256);
}

/** Without a mask, `10.1` and `10.1.` are networks too. */
function isAddress(text: string, hasMask: boolean): boolean {
  if (!isIpv6(text)) return hasMask ? isIpv4(text, 4) : isIpv4(text.replace(/\.$/, ''), 1);
  return /^[\da-f:.]{2,60}$/i.test(text) && ipaddr.IPv6.isValid(text) && !/^[0:]+:ffff:[^:]+(?::\w+)?$/i.test(text);
}

/** An IP address, a part of one, or one with a mask. */
export const network: Type = (value) => {
  const slash = value.indexOf('/');
  const address = slash < 0 ? value : value.slice(0, slash);
  if (!isAddress(address, slash >= 0)) {
    const remedy = /^[a-z][\w.-]*$/i.test(value)
      ? '"Require host" takes names'
      : 'write one such as 192.0.2.1, 192.0.2 or 192.0.2.0/24, with spaces between several';
    return { message: `${quote(value)} is not an IP address or network; ${remedy}` };
  }
  if (slash < 0) return undefined;
  const mask = value.slice(slash + 1);
  const most = isIpv6(address) ? 128 : 32;
  if (/^\s*\+?\d+$/.test(mask) ? +mask > 0 && +mask <= most : most === 32 && isIpv4(mask, 4)) return undefined;
  const message = `${quote(value)} has no valid mask; write a number of bits from 1 to ${most}`;
  return { message, offset: slash, length: mask.length + 1 };
};

export const networkOrHost: Type = (value, call) =>
  value.includes('/') || looksLikeIp(value) ? network(value, call) : undefined;
