import type { Word } from '../../grammar/config/ast';
import { canonicalIp, couldResolve, isIpv6, splitAddress } from '../apache/address-syntax';
import type { Series } from '../apache/versions';
import { getOrAdd } from '../collections';
import type { Node } from '../load/effective-config';
import { holdsUnknown } from '../source/placeholders';
import type { Hosts } from './hosts';

export type Port = number | '*';

export interface Endpoint {
  /** `*` for any. A DNS name that the hosts file lacks stands for its own address. */
  readonly ip: string;
  readonly port: Port;
}

export class Address implements Endpoint {
  constructor(
    readonly ip: string,
    readonly port: Port,
    /** As written, in lower case, without brackets or port. */
    readonly host: string,
    readonly isDnsName: boolean,
    readonly node: Node,
    private readonly index: number,
  ) {}

  get word(): Word {
    return this.node.args[this.index] as Word;
  }
}

export const isUnknown = (node: Node, { value }: Word): boolean => node.unresolved && holdsUnknown(value);

export const labelOf = ({ ip, port }: Endpoint): string => `${isIpv6(ip) ? `[${ip}]` : ip}:${port}`;

export const isUnresolvedName = (ip: string): boolean => ip !== '*' && canonicalIp(ip) === undefined;

interface Meaning {
  readonly host: string;
  readonly ips: readonly string[];
  readonly port: Port | undefined;
  readonly isDnsName: boolean;
}

/** Reads the arguments of `<VirtualHost>` and `NameVirtualHost`. */
export class AddressReader {
  private readonly meanings = new Map<string, Meaning | undefined>();

  constructor(
    private readonly series: Series,
    private readonly hosts: Hosts,
  ) {}

  /** Without those that Apache refuses or ignores, and those that are not known. */
  read(node: Node, defaultPort: Port): Address[] {
    const { values } = node.syntax;
    if (values.length === 1) return this.readWord(node, values[0] as string, 0, defaultPort);
    return values.flatMap((value, index) => this.readWord(node, value, index, defaultPort));
  }

  private readWord(node: Node, value: string, index: number, defaultPort: Port): Address[] {
    const meaning = this.meanings.get(value) ?? getOrAdd(this.meanings, value, () => this.meaningOf(value));
    if (!meaning || (node.unresolved && holdsUnknown(value))) return [];
    const { host, isDnsName, port = defaultPort } = meaning;
    return meaning.ips.map((ip) => new Address(ip, port, host, isDnsName, node, index));
  }

  private meaningOf(text: string): Meaning | undefined {
    const parts = splitAddress(text);
    if (parts?.host === undefined) return undefined;
    const host = parts.host.toLowerCase();
    const port = text === '*' && this.series !== '1.3' ? '*' : parts.port;
    const ip = canonicalIp(host);
    if (host === '*' || host === '_default_' || ip === '0.0.0.0' || ip === '::')
      return { host, ips: ['*'], port, isDnsName: false };
    if (ip) return { host, ips: [ip], port, isDnsName: false };
    if (!couldResolve(host)) return undefined;
    const known = this.hosts.ipsOf(host).filter((each) => this.series !== '1.3' || !isIpv6(each));
    return { host, ips: known.length > 0 ? known : [host], port, isDnsName: true };
  }
}
