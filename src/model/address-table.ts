import { getOrAdd } from '../collections';
import { type Address, type Endpoint, labelOf } from './addresses';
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
  const entries = new Map<string, Endpoint & { nameBased: boolean; members: Member[] }>();
  for (const vhost of vhosts) {
    for (const address of vhost.addresses) {
      const { ip, port } = address;
      const entry = getOrAdd(entries, labelOf(address), () => ({ ip, port, nameBased: false, members: [] }));
      entry.members.push({ vhost, address });
      entry.nameBased ||= entry.members[0]?.vhost !== vhost;
    }
  }
  const at = (ip: string, port: number | '*'): Entry | undefined => entries.get(labelOf({ ip, port }));
  return {
    entries: [...entries.values()],
    find: (ip, port) => at(ip, port) ?? at(ip, '*') ?? at('*', port) ?? at('*', '*'),
    overlaps: [],
    mixedPorts: [],
    unusedNameAddresses: [],
  };
}
