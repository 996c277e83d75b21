import { isIpv6 } from '../../apache/address-syntax';
import { versionsWith } from '../../apache/modules';
import { getOrAdd } from '../../collections';
import type { Node } from '../../load/effective-config';
import { firstValue } from '../../load/node-queries';
import { platformOf } from '../../load/platform';
import { isUnresolvedName } from '../../model/addresses';
import { quote } from '../../text';
import { defineRule } from '../engine/rule';

const familyOf = (ip: string): string => (isUnresolvedName(ip) ? 'name' : isIpv6(ip) ? 'IPv6' : 'IPv4');

/**
 * The earlier addresses or families that an address clashes with, as seen on Linux. Apache lets `0.0.0.0` stand beside
 * `[::]`, and after a bare port, by making the other socket IPv6 only.
 */
function clashesOf(ip: string): string[] {
  if (ip === '*') return ['*', '::', '0.0.0.0', 'IPv4', 'IPv6', 'name'];
  if (ip === '::') return ['*', '::', 'IPv4', 'IPv6', 'name'];
  if (ip === '0.0.0.0') return [ip, 'IPv4'];
  return [ip, '*', '::', ...(familyOf(ip) === 'IPv4' ? ['0.0.0.0'] : [])];
}

/** Other systems let an address stand beside a wildcard. */
const sameAs = (ip: string): string[] => [ip];

/** Whether the line needs a module that may be absent: a third party's, or a stand-in for the one that guards the other. */
const mayBeOff = ({ guard }: Node, other: Node): boolean =>
  guard.assumes.some((each) => !other.guard.assumes.includes(each) && (other.guard.conditional || !versionsWith(each)));

export default defineRule({
  id: 'duplicate-listen',
  severity: 'error',
  summary: 'Two Listen lines overlap',
  details:
    'The second bind fails with "Address already in use", which a syntax check does not always show. Lines under different modules that are only assumed to be there do not clash. On Windows, macOS and BSD an address may stand beside a wildcard.',
  wrong: `
Listen 80
Listen 192.0.2.1:80`,
  right: 'Listen 80',
  *check({ model, config, place }) {
    const rivalsOf = platformOf(config.all) === 'linux' ? clashesOf : sameAs;
    // One line for each set of assumptions is enough to find a clash.
    const earlier = new Map<string, Map<string, Node>>();
    for (const { ip, port, node } of model.listeners.all) {
      if (!node) continue;
      const rivals = rivalsOf(ip).flatMap((each) => [...(earlier.get(`${port} ${each}`)?.values() ?? [])]);
      const first = rivals.find((rival) => rival !== node && !mayBeOff(rival, node) && !mayBeOff(node, rival));
      for (const each of ['*', '::', '0.0.0.0'].includes(ip) ? [ip] : [ip, familyOf(ip)]) {
        getOrAdd(
          getOrAdd(earlier, `${port} ${each}`, () => new Map()),
          node.guard.assumes.join(),
          () => node,
        );
      }
      if (!first) continue;
      yield {
        at: node,
        part: node.args[0],
        message: `Listen ${quote(firstValue(node) ?? '')} overlaps Listen ${quote(firstValue(first) ?? '')} at ${place(first)}, so Apache cannot bind it and will not start; keep one of them`,
        related: [{ at: first, message: 'the port is already taken here' }],
      };
    }
  },
});
