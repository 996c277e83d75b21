import { lastPassing } from '../../grammar/config/offset-map';
import { isPort, splitServerName } from '../apache/address-syntax';
import type { Config, Node } from '../load/effective-config';
import { enclosingVhost, firstValue } from '../load/node-queries';
import { type Address, AddressReader } from './addresses';
import { HostName, MACHINE_NAME } from './host-names';
import type { Hosts } from './hosts';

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
  /** The main server's port, as each line leaves it. */
  private readonly mainPorts: readonly { readonly order: number; readonly port: number | undefined }[];
  private readonly incomplete: ReadonlySet<Node | undefined>;

  constructor(
    private readonly config: Config,
    private readonly hosts: Hosts,
  ) {
    const { series } = config.version;
    this.addresses = new AddressReader(series, hosts);
    this.portKey = series === '1.3' ? 'port' : 'servername';
    this.mainPorts = config.top
      .filter(({ key }) => key === this.portKey)
      .map((line) => ({ order: line.order, port: this.portOf(line) }));
    this.incomplete = new Set([...config.incomplete].map((section) => section && enclosingVhost(section)));
    this.main = this.server(undefined, config.top, [], 80);
  }

  vhost(node: Node): Vhost {
    const mainPort = this.mainPortBefore(node);
    const addresses = this.addresses.read(node, mainPort ?? '*');
    const first = addresses[0]?.port;
    return this.server(node, node.children, addresses, typeof first === 'number' ? first : (mainPort ?? 80)) as Vhost;
  }

  addressesOf(node: Node): Address[] {
    return this.addresses.read(node, this.mainPortBefore(node) ?? '*');
  }

  /** An address with no port takes the main server's as it stands at that line, and else matches any. */
  private mainPortBefore({ order }: Node): number | undefined {
    const last = this.mainPorts.at(-1);
    if (!last || last.order < order) return last?.port;
    return this.mainPorts[lastPassing(this.mainPorts, (each) => each.order < order)]?.port;
  }

  private portOf(line: Node): number | undefined {
    const value = firstValue(line) ?? '';
    const port = this.portKey === 'port' ? Number.parseInt(value, 10) : splitServerName(value).port;
    return port !== undefined && isPort(port) ? port : undefined;
  }

  /** What a vhost with no `ServerName` is called. */
  private defaultName(node: Node, addresses: readonly Address[]): HostName | undefined {
    if (addresses.some(({ ip }) => ip === '*')) return new HostName(this.main.name ?? MACHINE_NAME, 'inherited', node);
    const [first] = addresses;
    const name = first && (this.hosts.nameOf(first.ip) ?? (first.isDnsName ? first.host : undefined));
    return name ? new HostName(name, 'reverse-dns', node) : undefined;
  }

  private server(
    node: Node | undefined,
    lines: readonly Node[],
    addresses: readonly Address[],
    defaultPort: number,
  ): Server {
    let nameLine: Node | undefined;
    let pathLine: Node | undefined;
    let portLine: Node | undefined;
    let hasUnknownName = false;
    // The first place is kept for the name, which may stand after the aliases.
    const names: (HostName | undefined)[] = [undefined];
    for (let index = 0; index < lines.length; index++) {
      const line = lines[index] as Node;
      const { key } = line;
      if (key === this.portKey) portLine = line;
      if (key === 'servername') nameLine = line;
      if (key === 'serverpath') pathLine = line;
      if (key !== 'serveralias') continue;
      hasUnknownName ||= line.unresolved;
      const { values } = line.syntax;
      for (let at = 0; at < values.length; at++) names.push(new HostName(values[at] as string, 'alias', line, at));
    }
    const written = nameLine?.syntax.values[0];
    let name: string | null;
    if (nameLine && written !== undefined) {
      const isBare = !written.includes(':');
      name = isBare ? written : splitServerName(written).host;
      names[0] = new HostName(this.portKey === 'port' ? written : name, 'name', nameLine, 0);
      hasUnknownName ||= nameLine.unresolved;
      if (isBare && portLine === nameLine) portLine = undefined;
    } else {
      names[0] = node && this.defaultName(node, addresses);
      name = names[0]?.kind === 'inherited' ? this.main.name : (names[0]?.pattern ?? null);
      hasUnknownName ||= names[0]?.kind === 'inherited' && this.main.hasUnknownName;
    }
    return {
      node,
      lines,
      addresses,
      name,
      nameLine,
      names: names.slice(names[0] ? 0 : 1) as HostName[],
      port: (portLine && this.portOf(portLine)) ?? defaultPort,
      path: pathLine && firstValue(pathLine),
      pathLine,
      incomplete: node ? this.incomplete.has(node) : this.config.incomplete.has(undefined),
      hasUnknownName: hasUnknownName || pathLine?.unresolved === true,
      hasUnknownAddress: node?.unresolved ?? false,
    };
  }
}
