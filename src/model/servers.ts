import type { Word } from '../../grammar/ast';
import { lastPassing } from '../../grammar/rewrite';
import { isPort, splitServerName } from '../apache/address-syntax';
import type { Config, Node } from '../load/config';
import { enclosingVhost, firstValue, lastWithKey } from '../load/nodes';
import { type Address, AddressReader, isUnknown, type Port } from './addresses';
import type { Hosts } from './hosts';

/** Stands for the name of the machine, which the main server takes when it has no `ServerName`. */
export const MACHINE_NAME = 'this-machine.invalid';

export interface HostName {
  /** In lower case. Only an alias may have wildcards. */
  readonly pattern: string;
  readonly kind: 'name' | 'alias' | 'inherited' | 'reverse-dns' | 'address';
  /** For a name that is not written, the `<VirtualHost>` line. */
  readonly node: Node;
  readonly word: Word | undefined;
}

export interface Server {
  /** Undefined for the main server. */
  readonly node: Node | undefined;
  readonly lines: readonly Node[];
  readonly addresses: readonly Address[];
  /** Null when only the machine could know it. */
  readonly name: string | null;
  readonly nameLine: Node | undefined;
  /** All that `Host` is compared with, but for the addresses as written. */
  readonly names: readonly HostName[];
  /** The port that it calls its own, in redirects and absolute URIs. */
  readonly port: number;
  readonly path: string | undefined;
  readonly pathLine: Node | undefined;
  /** Some of its text could not be read, and may hold anything. */
  readonly incomplete: boolean;
  readonly hasUnknownName: boolean;
  readonly hasUnknownAddress: boolean;
}

export interface Vhost extends Server {
  readonly node: Node;
}

/** Builds the main server and the vhosts, with Apache's defaults for names and ports. */
export class ServerBuilder {
  readonly main: Server;
  private readonly addresses: AddressReader;
  private readonly portKey: 'port' | 'servername';
  private readonly portLines: readonly Node[];
  private readonly incomplete: ReadonlySet<Node | undefined>;

  constructor(
    private readonly config: Config,
    private readonly hosts: Hosts,
  ) {
    const { series } = config.version;
    this.addresses = new AddressReader(series, hosts);
    this.portKey = series === '1.3' ? 'port' : 'servername';
    this.portLines = config.all(this.portKey).filter(({ parent }) => !parent);
    this.incomplete = new Set([...config.incomplete].map((section) => section && enclosingVhost(section)));
    this.main = this.server(undefined, config.top, [], 80);
  }

  vhost(node: Node): Vhost {
    const addresses = this.addressesOf(node);
    const first = addresses[0]?.port;
    const inherited = this.mainPortBefore(node) ?? 80;
    return this.server(node, node.children, addresses, typeof first === 'number' ? first : inherited) as Vhost;
  }

  /** An address with no port takes the main server's port as it stands at that line, and else matches any. */
  addressesOf(node: Node): Address[] {
    return this.addresses.read(node, (this.mainPortBefore(node) ?? '*') as Port);
  }

  private mainPortBefore({ order }: Node): number | undefined {
    return this.portOf(this.portLines[lastPassing(this.portLines, (line) => line.order < order)]);
  }

  private portOf(line: Node | undefined): number | undefined {
    const value = firstValue(line);
    if (value === undefined) return undefined;
    const port = this.portKey === 'port' ? Number.parseInt(value, 10) : splitServerName(value).port;
    return port !== undefined && isPort(port) ? port : undefined;
  }

  private server(
    node: Node | undefined,
    lines: readonly Node[],
    addresses: readonly Address[],
    defaultPort: number,
  ): Server {
    const nameLine = lastWithKey(lines, 'servername');
    const pathLine = lastWithKey(lines, 'serverpath');
    const word = nameLine?.args[0];
    const names: HostName[] = [];
    let name: string | null = null;
    let hasUnknownName = pathLine?.unresolved ?? false;
    if (nameLine && word) {
      hasUnknownName ||= isUnknown(nameLine, word);
      name = splitServerName(word.value).host;
      const pattern = (this.config.version.series === '1.3' ? word.value : name).toLowerCase();
      names.push({ pattern, kind: 'name', node: nameLine, word });
    } else if (node && addresses.some(({ ip }) => ip === '*')) {
      name = this.main.name;
      hasUnknownName ||= this.main.hasUnknownName;
      names.push({ pattern: name?.toLowerCase() ?? MACHINE_NAME, kind: 'inherited', node, word: undefined });
    } else if (node && addresses[0]) {
      name = this.hosts.nameOf(addresses[0].ip) ?? (addresses[0].isDnsName ? addresses[0].host : null);
      if (name) names.push({ pattern: name, kind: 'reverse-dns', node, word: undefined });
    }
    for (const line of lines) {
      if (line.key !== 'serveralias') continue;
      hasUnknownName ||= line.unresolved;
      for (const alias of line.args)
        names.push({ pattern: alias.value.toLowerCase(), kind: 'alias', node: line, word: alias });
    }
    return {
      node,
      lines,
      addresses,
      name,
      nameLine,
      names,
      port: this.portOf(this.portKey === 'port' ? lastWithKey(lines, 'port') : nameLine) ?? defaultPort,
      path: firstValue(pathLine),
      pathLine,
      incomplete: node ? this.incomplete.has(node) : this.config.incomplete.has(undefined),
      hasUnknownName,
      hasUnknownAddress: node?.unresolved ?? false,
    };
  }
}
