import type { Series } from '../apache/versions';
import { getOrAdd } from '../collections';
import type { AddressTable, Member } from './address-table';
import type { Address, Port } from './addresses';
import type { Vhost } from './servers';

interface Slot {
  readonly ip: string;
  port: Port;
  readonly nameBased: boolean;
  members: Member[];
  readonly declared: Address | undefined;
}

/** The entries for one IP address, or for the wildcard. */
class Chain {
  readonly declared: Slot[] = [];
  /** Newest last, though they are searched newest first. */
  readonly added: Slot[] = [];

  constructor(private readonly isWildcard: boolean) {}

  find(fits: (slot: Slot) => boolean): Slot | undefined {
    return this.isWildcard
      ? (this.added.findLast(fits) ?? this.declared.findLast(fits))
      : (this.declared.find(fits) ?? this.added.findLast(fits));
  }
}

/** 1.3 and 2.2, step for step as they do it, since the order of insertion decides the odd cases. See docs/matching.md. */
export function legacyTable(vhosts: readonly Vhost[], nameAddresses: readonly Address[], series: Series): AddressTable {
  const chains = new Map<string, Chain>();
  const chainOf = (ip: string): Chain => getOrAdd(chains, ip, () => new Chain(ip === '*'));
  const overlaps: { loser: Member; winner: Member }[] = [];
  const mixedPorts: { member: Member; declared: Address }[] = [];

  for (const declared of nameAddresses) {
    // Here `_default_` is an address of its own, which no vhost and no connection has.
    const ip = declared.host === '_default_' ? declared.host : declared.ip;
    chainOf(ip).declared.push({ ip, port: declared.port, nameBased: true, members: [], declared });
  }

  function place(member: Member): void {
    const { ip, port } = member.address;
    const chain = chainOf(ip);
    const slot = chain.find((each) => each.port === '*' || each.port === port || (port === '*' && ip !== '*'));
    if (slot?.declared) {
      slot.members.push(member);
      if (slot.port !== port) mixedPorts.push({ member, declared: slot.declared });
      return;
    }
    if (slot && (ip !== '*' || slot.port !== '*')) overlaps.push({ loser: slot.members[0] as Member, winner: member });
    // A wildcard entry with the same port could never be found again, so it may as well be taken over.
    if (slot && (ip !== '*' || (slot.port === port && slot === chain.added.at(-1))))
      Object.assign(slot, { port, members: [member] });
    else chain.added.push({ ip, port, nameBased: false, members: [member], declared: undefined });
  }

  for (const vhost of vhosts.toReversed()) for (const address of vhost.addresses) place({ vhost, address });

  const slots = [...chains.values()].flatMap(({ declared, added }) => [...declared, ...added]);
  for (const slot of slots) slot.members.reverse();
  const find = (ip: string, port: number): Slot | undefined =>
    chains.get(ip)?.find((slot) => slot.members.length > 0 && (slot.port === '*' || slot.port === port));
  // 1.3 stops looking for unused addresses at the first entry that is not name-based, and wildcard ones go in front.
  const isLookedAt = ({ ip }: Slot): boolean => series !== '1.3' || ip !== '*' || chainOf(ip).added.length === 0;
  return {
    entries: slots.filter(({ members }) => members.length > 0),
    find: (ip, port) => find(ip, port) ?? find('*', port),
    overlaps,
    mixedPorts,
    unusedNameAddresses: slots
      .filter(isLookedAt)
      .flatMap(({ members, declared }) => (declared && members.length === 0 ? [declared] : [])),
  };
}
