import ipaddr from 'ipaddr.js';
import { canonicalIp, isIpv6 } from './address-syntax';

/** Four bytes each, or sixteen. */
interface Subnet {
  readonly network: readonly number[];
  readonly mask: readonly number[];
}

const prefixMask = (bits: number, size: number): number[] =>
  Array.from({ length: size }, (_, index) => (0xff00 >> Math.min(8, Math.max(0, bits - 8 * index))) & 0xff);

/** Decimal, even with a zero in front. */
function octetsOf(text: string): number[] | undefined {
  if (!/^\d+(?:\.\d+){0,3}$/.test(text)) return undefined;
  const octets = text.split('.').map(Number);
  return octets.every((octet) => octet <= 255) ? octets : undefined;
}

function wholeAddress(text: string): number[] | undefined {
  if (!isIpv6(text)) {
    const octets = octetsOf(text);
    return octets?.length === 4 ? octets : undefined;
  }
  const ip = text.includes('%') ? undefined : canonicalIp(text);
  // An IPv4 address in IPv6's clothes is refused.
  if (ip === undefined || (!isIpv6(ip) && /ffff:/i.test(text))) return undefined;
  const bytes = ipaddr.parse(ip).toByteArray();
  return bytes.length === 16 ? bytes : [...prefixMask(0, 12), ...bytes];
}

/** `10.1` or `10.1.`: the bytes that are written. */
function partialAddress(text: string): Subnet | undefined {
  const octets = text.length > 15 ? undefined : octetsOf(text.replace(/\.$/, ''));
  return octets && { network: [...octets, 0, 0, 0].slice(0, 4), mask: prefixMask(8 * octets.length, 4) };
}

function subnetOf(text: string): Subnet | undefined {
  const slash = text.indexOf('/');
  const network = wholeAddress(slash < 0 ? text : text.slice(0, slash));
  if (slash < 0) return network ? { network, mask: prefixMask(128, network.length) } : partialAddress(text);
  if (!network) return undefined;
  const written = text.slice(slash + 1);
  const bits = /^\s*\+?\d+$/.test(written) ? Number(written) : 0;
  if (bits >= 1 && bits <= 8 * network.length) return { network, mask: prefixMask(bits, network.length) };
  const mask = wholeAddress(written);
  return network.length === 4 && mask?.length === 4 ? { network, mask } : undefined;
}

/** Whether Apache can read it: an address, the first bytes of one, or one with a netmask or a number of bits from 1. */
export const isSubnet = (text: string): boolean => subnetOf(text) !== undefined;

/** Undefined if either cannot be read. An address of one family is in no subnet of the other. */
export function inSubnet(ip: string, subnet: string): boolean | undefined {
  const range = subnetOf(subnet);
  const address = canonicalIp(ip);
  if (!range || address === undefined) return undefined;
  const bytes = ipaddr.parse(address).toByteArray();
  const { network, mask } = range;
  return (
    bytes.length === network.length &&
    bytes.every((byte, index) => ((byte ^ (network[index] as number)) & (mask[index] as number)) === 0)
  );
}
