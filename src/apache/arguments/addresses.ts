import { quote } from '../../text';
import { canonicalIp, couldResolve, isIpv6, isPort, splitAddress, splitServerName } from '../address-syntax';
import { isSubnet } from '../subnets';
import type { Complaint, Type } from './call';

export const vhostAddress: Type = (value, { series }) => {
  if (value === '' || value === '*:80') return undefined;
  const parts = splitAddress(value);
  if (!parts)
    return { message: `${quote(value)} is not a valid address; write address:port, with a port from 1 to 65535` };
  if (parts.host === undefined)
    return { message: `${quote(value)} is a port with no address; write "*:${parts.port}"` };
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

export const serverName: Type = (value, { series }) =>
  series === '1.3' ? undefined : portComplaint(value, splitServerName(value).port);

/** Apache takes any other text for a host name. */
const looksLikeIp = (text: string): boolean => /:|^[\d.]+$/.test(text);

/** An IP address, a part of one, or one with a mask. */
export const network: Type = (value) => {
  if (isSubnet(value)) return undefined;
  const slash = value.indexOf('/');
  if (slash > 0 && isSubnet(`${value.slice(0, slash)}/1`)) {
    const message = `${quote(value)} has no valid mask; write a number of bits from 1 to ${isIpv6(value) ? 128 : 32}`;
    return { message, offset: slash, length: value.length - slash };
  }
  const remedy = /^[a-z][\w.-]*$/i.test(value)
    ? '"Require host" takes names'
    : 'write one such as 192.0.2.1, 192.0.2 or 192.0.2.0/24, with spaces between several';
  return { message: `${quote(value)} is not an IP address or network; ${remedy}` };
};

export const networkOrHost: Type = (value, call) =>
  value.includes('/') || looksLikeIp(value) ? network(value, call) : undefined;
