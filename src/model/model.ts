import { lastPassing } from '../../grammar/config/offset-map';
import type { Series } from '../apache/versions';
import { getOrAdd, groupBy } from '../collections';
import type { Config, Node } from '../load/effective-config';
import { enclosingVhost } from '../load/node-queries';
import { type AddressTable, modernTable } from './address-table';
import { type Address, isUnresolvedName, labelOf } from './addresses';
import type { Hosts } from './hosts';
import { legacyTable } from './legacy-table';
import { Listeners } from './listeners';
import { type Server, ServerBuilder, type Vhost } from './servers';

/** The servers that Apache would build from a configuration. */
export class Model {
  readonly series: Series;
  readonly main: Server;
  readonly vhosts: readonly Vhost[];
  readonly listeners: Listeners;
  /** The addresses of `NameVirtualHost` lines. */
  readonly nameAddresses: readonly Address[];
  readonly table: AddressTable;
  private readonly mainLinesByKey = new Map<string, readonly Node[]>();

  constructor(
    readonly config: Config,
    hosts: Hosts,
  ) {
    const builder = new ServerBuilder(config, hosts);
    this.series = config.version.series;
    this.main = builder.main;
    this.vhosts = config.all('<virtualhost').map((node) => builder.vhost(node));
    this.listeners = new Listeners(config, hosts, this.main.port);
    this.nameAddresses = config.all('namevirtualhost').flatMap((node) => builder.addressesOf(node));
    this.table =
      this.series === '2.4'
        ? modernTable(this.vhosts)
        : legacyTable(this.vhosts, [...this.nameAddresses, ...this.assumedNameAddresses()], this.series);
  }

  /** The main server's configuration may go on in text that is not here. */
  get isPartial(): boolean {
    return !this.config.isAllRead;
  }

  /** Whether all was read that could bear on this server: its own text, and the main server's that it inherits. */
  isAllRead(server: Server): boolean {
    return this.config.isAllRead && !server.incomplete;
  }

  mainLines(key: string): readonly Node[] {
    return getOrAdd(this.mainLinesByKey, key, () => this.config.all(key).filter(({ parent }) => !parent));
  }

  ownLines(server: Server, key: string): readonly Node[] {
    return server.node ? server.lines.filter((line) => line.key === key) : this.mainLines(key);
  }

  serverOf(node: Node): Server {
    const order = enclosingVhost(node)?.order ?? -1;
    return this.vhosts[lastPassing(this.vhosts, (vhost) => vhost.node.order <= order)] ?? this.main;
  }

  /** Site files leave `NameVirtualHost *:80` to another file, and what could not be read or resolved may be any address. */
  private assumedNameAddresses(): Address[] {
    const declaredIps = new Set(this.nameAddresses.map(({ ip }) => ip));
    const anyAddress =
      this.main.incomplete ||
      [...declaredIps].some(isUnresolvedName) ||
      this.config.all('namevirtualhost').some(({ unresolved }) => unresolved);
    const anyName = [...declaredIps].some((ip) => ip !== '*');
    const mayBeDeclared = ({ host, ip }: Address): boolean =>
      ip === '*' ? host === '*' && this.isPartial : anyAddress || (anyName && isUnresolvedName(ip));
    const candidates = this.vhosts
      .filter(({ nameLine }) => nameLine)
      .flatMap(({ addresses }) => addresses)
      .filter((address) => !declaredIps.has(address.ip) && mayBeDeclared(address));
    return [...groupBy(candidates, labelOf).values()]
      .filter((same) => same.length > 1 || same[0]?.ip === '*')
      .map(([first]) => first as Address);
  }
}
