import type { Series } from '../apache/versions';

import type { Member } from '../model/address-table';
import { HostName } from '../model/host-names';
import type { Vhost } from '../model/servers';
import { PrefixIndex } from './prefix-index';
import { WildcardIndex } from './wildcard-index';

/** One vhost's bid for a host name. The lowest rank wins. */
export interface Claim {
  readonly pattern: string;
  readonly rank: number;
  readonly vhost: Vhost;
  readonly name: HostName;
}

export const isWildcard = ({ form }: HostName): boolean => form === 'wildcard';

/** The name-based vhosts that compete for the requests on one connection. */
export class NameGroup {
  /** In file order. */
  readonly vhosts: Vhost[] = [];
  /** In the order they are tried. One that repeats an earlier pattern is left out. */
  readonly wildcards: Claim[] = [];
  readonly exact = new Map<string, Claim>();
  readonly paths = new PrefixIndex<Vhost>();
  private readonly index: WildcardIndex<Claim> | undefined;
  private readonly patterns = new Set<string>();
  private rank = 0;
  private lastAddress = '';

  constructor(
    readonly members: readonly Member[],
    series: Series,
    /** Vhosts that take part by their names alone. */
    others: readonly Vhost[] = [],
  ) {
    for (const vhost of others) this.addVhost(vhost);
    members.forEach((member) => {
      if (member.vhost !== this.vhosts.at(-1)) this.addVhost(member.vhost);
      if (series !== '2.4') this.addAddress(member);
    });
    if (series === '2.4') members.forEach(this.addAddress, this);
    this.index = this.wildcards.length > 0 ? new WildcardIndex(this.wildcards) : undefined;
  }

  claimOn(host: string): Claim | undefined {
    const exact = this.exact.get(host);
    return this.index?.first(host, exact ? exact.rank : this.rank) ?? exact;
  }

  private addVhost(vhost: Vhost): void {
    this.vhosts.push(vhost);
    for (let index = 0; index < vhost.names.length; index++) this.add(vhost, vhost.names[index] as HostName);
    if (vhost.path !== undefined) this.paths.add(vhost.path, vhost);
  }

  /** The address as written counts as a name too. */
  private addAddress({ vhost, address }: Member): void {
    const { host, node } = address;
    if (host === this.lastAddress) return;
    this.lastAddress = host;
    this.add(vhost, new HostName(host, 'address', node, node.args.indexOf(address.word)));
  }

  private add(vhost: Vhost, name: HostName): void {
    const { pattern } = name;
    if (!isWildcard(name)) {
      if (!this.exact.has(pattern)) this.exact.set(pattern, { pattern, rank: this.rank++, vhost, name });
    } else if (!this.patterns.has(pattern)) {
      this.patterns.add(pattern);
      this.wildcards.push({ pattern, rank: this.rank++, vhost, name });
    }
  }
}
