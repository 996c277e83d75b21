import { getOrAdd } from '../collections';
import type { Address, Endpoint, Port } from './addresses';
import type { Vhost } from './servers';

/** One address of one vhost. */
export interface Member {
  readonly vhost: Vhost;
  readonly address: Address;
}

export interface Entry extends Endpoint {
  readonly nameBased: boolean;
  /** In file order, and never empty. */
  readonly members: readonly Member[];
  /** The `NameVirtualHost` address that made it, on 1.3 and 2.2. */
  readonly declared?: Address | undefined;
}

/** Which vhosts a connection may go to, by its address alone. */
export interface AddressTable {
  readonly entries: readonly Entry[];
  find(ip: string, port: number): Entry | undefined;
  /** What 1.3 and 2.2 warn of as they build the table. */
  readonly overlaps: readonly { readonly loser: Member; readonly winner: Member }[];
  readonly mixedPorts: readonly { readonly member: Member; readonly declared: Address }[];
  readonly unusedNameAddresses: readonly Address[];
}

/** 2.4: vhosts with exactly the same address and port share an entry, and the most specific entry wins. */
export function modernTable(vhosts: readonly Vhost[]): AddressTable {
  type Slot = Endpoint & { nameBased: boolean; members: Member[] };
  const entries: Slot[] = [];
  const byIp = new Map<string, Map<Port, Slot>>();
  const at = (ip: string, port: Port): Slot | undefined => byIp.get(ip)?.get(port);
  function add(vhost: Vhost, address: Address): void {
    const { ip, port } = address;
    const entry = at(ip, port);
    if (entry) {
      entry.members.push({ vhost, address });
      entry.nameBased ||= entry.members[0]?.vhost !== vhost;
    } else {
      const first = { ip, port, nameBased: false, members: [{ vhost, address }] };
      getOrAdd(byIp, ip, () => new Map()).set(port, first);
      entries.push(first);
    }
  }
  for (const vhost of vhosts)
    for (let index = 0; index < vhost.addresses.length; index++) add(vhost, vhost.addresses[index] as Address);
  return {
    entries,
    find: (ip, port) => at(ip, port) ?? at(ip, '*') ?? at('*', port) ?? at('*', '*'),
    overlaps: [],
    mixedPorts: [],
    unusedNameAddresses: [],
  };
}
