import { canonicalIp, couldResolve, isIpv6, splitAddress } from '../apache/address-syntax';
import { getOrAdd, groupBy } from '../collections';
import type { Config, Node } from '../load/effective-config';
import { firstValue, lastWithKey } from '../load/node-queries';
import { isUnknown, isUnresolvedName, labelOf } from './addresses';
import type { Hosts } from './hosts';

export interface Listener {
  /** `*`, `0.0.0.0` and `::` are kept apart: they bind differently. */
  readonly ip: string;
  readonly port: number;
  readonly host: string;
  readonly isDnsName: boolean;
  /** The protocol is https, as it is by default on port 443. */
  readonly isHttps: boolean;
  /** Undefined for 1.3's default. */
  readonly node: Node | undefined;
}

export const isWildcardListener = ({ ip }: Listener): boolean => ip === '*' || ip === '0.0.0.0' || ip === '::';

function listenersAt(written: string, port: number, node: Node | undefined, hosts: Hosts): Listener[] {
  const host = written.toLowerCase();
  const ip = host === '*' ? host : canonicalIp(host);
  if (!ip && !couldResolve(host)) return [];
  const known = ip ? [ip] : hosts.ipsOf(host);
  const isHttps = (node?.args[1]?.value.toLowerCase() ?? (port === 443 ? 'https' : 'http')) === 'https';
  return (known.length > 0 ? known : [host]).map((each) => ({ ip: each, port, host, isDnsName: !ip, isHttps, node }));
}

function readListen(node: Node, hosts: Hosts): Listener[] {
  const parts = node.args[0] && !isUnknown(node, node.args[0]) ? splitAddress(node.args[0].value) : undefined;
  return typeof parts?.port === 'number' ? listenersAt(parts.host ?? '*', parts.port, node, hosts) : [];
}

/** Where the server accepts connections. */
export class Listeners {
  readonly all: readonly Listener[];
  /** There may be others, so no connection is known to be refused. */
  readonly open: boolean;
  private readonly byLabel: ReadonlyMap<string, Listener[]>;
  private readonly byPort: ReadonlyMap<number, Listener[]>;
  private readonly unresolvedByPort = new Map<number, Listener | undefined>();

  constructor(config: Config, hosts: Hosts, mainPort: number) {
    const lines = config.all('listen');
    const read = lines.map((node) => readListen(node, hosts));
    const fallsBack = config.version.series === '1.3' && lines.length === 0;
    const bindAddress = fallsBack ? lastWithKey(config.top, 'bindaddress') : undefined;
    const portLine = fallsBack ? lastWithKey(config.top, 'port') : undefined;
    this.all = fallsBack
      ? listenersAt(firstValue(bindAddress) ?? '*', mainPort, portLine ?? bindAddress, hosts)
      : read.flat();
    this.open =
      !config.isAllRead ||
      this.all.length === 0 ||
      config.switchedOff.valuesOf('listen').length > 0 ||
      portLine?.unresolved === true ||
      read.some((each) => each.length === 0);
    this.byLabel = groupBy(this.all, labelOf);
    this.byPort = groupBy(this.all, ({ port }) => port);
  }

  get ports(): number[] {
    return [...this.byPort.keys()];
  }

  /** The one that names exactly this address. */
  at(ip: string, port: number): Listener | undefined {
    return this.byLabel.get(labelOf({ ip, port }))?.[0];
  }

  find(ip: string, port: number): Listener | undefined {
    const onPort = this.byPort.get(port);
    if (!onPort) return undefined;
    const exact =
      this.at(ip, port) ??
      this.at('*', port) ??
      this.at('::', port) ??
      (isIpv6(ip) ? undefined : this.at('0.0.0.0', port));
    // A name that is not resolved may be any address.
    if (exact || isUnresolvedName(ip)) return exact ?? onPort[0];
    return getOrAdd(this.unresolvedByPort, port, () => onPort.find((each) => each.isDnsName && each.ip === each.host));
  }

  accepts(ip: string, port: number): boolean {
    return this.open || this.find(ip, port) !== undefined;
  }
}
