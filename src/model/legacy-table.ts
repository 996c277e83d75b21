import { lastPassing } from '../../grammar/config/offset-map';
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
  /** Its place in Apache's list. The lowest is tried first. */
  readonly rank: number;
}

const BEHIND_ALL_DECLARED = 2 ** 29;

const earlier = (a: Slot | undefined, b: Slot | undefined): Slot | undefined => (a && (!b || a.rank < b.rank) ? a : b);

/** The entries for one IP address, or for the wildcard. */
class Chain {
  readonly slots: Slot[] = [];
  first: Slot | undefined;
  /** Each list has its first entry last. */
  private readonly byPort = new Map<Port, Slot[]>();

  constructor(private readonly ip: string) {}

  add(port: Port, members: Member[], declared?: Address): void {
    const { ip, slots } = this;
    // A wildcard entry goes in front. A concrete one goes behind the NameVirtualHost entries, and in front of the rest.
    const rank = ip === '*' ? -slots.length : declared ? slots.length : BEHIND_ALL_DECLARED - slots.length;
    const slot = { ip, port, nameBased: declared !== undefined, members, declared, rank };
    slots.push(slot);
    this.first = earlier(slot, this.first);
    this.file(slot);
  }

  takeOver(slot: Slot, member: Member): void {
    const list = this.byPort.get(slot.port) as Slot[];
    list.splice(list.lastIndexOf(slot), 1);
    slot.port = member.address.port;
    slot.members = [member];
    this.file(slot);
  }

  /** The first entry for this port or for any. */
  find(port: Port, counts: (slot: Slot) => boolean = () => true): Slot | undefined {
    return earlier(this.byPort.get(port)?.findLast(counts), this.byPort.get('*')?.findLast(counts));
  }

  private file(slot: Slot): void {
    const list = getOrAdd(this.byPort, slot.port, () => []);
    list.splice(lastPassing(list, ({ rank }) => rank > slot.rank) + 1, 0, slot);
  }
}

/** 1.3 and 2.2, step for step as they do it, since the order of insertion decides the odd cases. See docs/matching.md. */
export function legacyTable(vhosts: readonly Vhost[], nameAddresses: readonly Address[], series: Series): AddressTable {
  const chains = new Map<string, Chain>();
  const chainOf = (ip: string): Chain => getOrAdd(chains, ip, () => new Chain(ip));
  const overlaps: { loser: Member; winner: Member }[] = [];
  const mixedPorts: { member: Member; declared: Address }[] = [];

  for (const declared of nameAddresses) {
    // Here `_default_` is an address of its own, which no vhost and no connection has.
    const ip = declared.host === '_default_' ? declared.host : declared.ip;
    chainOf(ip).add(declared.port, [], declared);
  }

  function place(member: Member): void {
    const { ip, port } = member.address;
    const chain = chainOf(ip);
    const slot = port === '*' && ip !== '*' ? chain.first : chain.find(port);
    if (slot?.declared) {
      slot.members.push(member);
      if (slot.port !== port) mixedPorts.push({ member, declared: slot.declared });
      return;
    }
    if (slot && (ip !== '*' || slot.port !== '*')) overlaps.push({ loser: slot.members[0] as Member, winner: member });
    // A wildcard entry with the same port could never be found again, so it may as well be taken over.
    if (slot && (ip !== '*' || (slot.port === port && (port !== '*' || slot === chain.first))))
      chain.takeOver(slot, member);
    else chain.add(port, [member]);
  }

  for (const vhost of vhosts.toReversed()) for (const address of vhost.addresses) place({ vhost, address });

  const slots = [...chains.values()].flatMap((chain) => chain.slots);
  for (const slot of slots) slot.members.reverse();
  const find = (ip: string, port: number): Slot | undefined =>
    chains.get(ip)?.find(port, ({ members }) => members.length > 0);
  // 1.3 stops looking for unused addresses at the first entry that is not name-based, and wildcard ones go in front.
  const isLookedAt = ({ ip }: Slot): boolean => series !== '1.3' || ip !== '*' || chainOf(ip).first?.nameBased === true;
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
