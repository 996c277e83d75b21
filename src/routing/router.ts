import { matchesAlias } from '../apache/wildcards';
import { cached, getOrAdd } from '../collections';
import { firstValue, isOn } from '../load/node-queries';
import type { Entry, Member } from '../model/address-table';
import type { Model } from '../model/model';
import type { Server, Vhost } from '../model/servers';
import { effectiveLine } from '../model/settings';
import { speaksTls } from '../model/tls';
import { type Claim, isWildcard, NameGroup } from './name-group';
import { normalHost, parseUri, pathOf, type Request, type Uri } from './request';

/** All that the address and port decide. It holds for every request on a persistent connection. */
export interface Connection {
  readonly ip: string;
  readonly port: number;
  readonly refused: boolean;
  readonly entry: Entry | undefined;
  /** Undefined where names play no part. */
  readonly group: NameGroup | undefined;
  /** Who answers when no name or path decides. */
  readonly fallback: Server;
}

export interface Choice {
  readonly server: Server;
  readonly by: 'address' | 'name' | 'path' | 'default';
  readonly claim?: Claim;
}

export interface Routed extends Choice {
  readonly request: Request;
  readonly connection: Connection;
  /** The name that was looked up. */
  readonly host: string | null;
  readonly uri: Uri | undefined;
  readonly proxy: boolean;
}

/** `host` is as `normalHost` gives it. */
export function choose({ group, fallback }: Connection, host: string | null, path: string): Choice {
  if (!group) return { server: fallback, by: 'address' };
  if (host === null) {
    const vhost = group.paths.first(path);
    return vhost ? { server: vhost, by: 'path' } : { server: fallback, by: 'default' };
  }
  const claim = group.claimOn(host);
  return claim ? { server: claim.vhost, by: 'name', claim } : { server: fallback, by: 'default' };
}

const ownGroupOf = cached((vhost: Vhost) => new NameGroup([], '2.4', [vhost]));

/** Whether a name or alias of the server fits, whoever else's may fit first. */
export function answersTo(server: Server, host: string): boolean {
  if (server.names.length > 20) return ownGroupOf(server as Vhost).claimOn(host) !== undefined;
  return server.names.some((name) => (isWildcard(name) ? matchesAlias(name.pattern, host) : name.pattern === host));
}

/** The one matcher, behind `route`, `map`, `diff` and the rules. */
export class Router {
  private readonly groups = new Map<Entry, NameGroup>();
  private readonly mixedGroups = new Map<
    Entry,
    { ports: ReadonlySet<number | '*'>; byPort: Map<number | '*', NameGroup> }
  >();

  constructor(readonly model: Model) {}

  connect(ip: string, port: number): Connection {
    const { listeners, table, main } = this.model;
    const entry = table.find(ip, port);
    const group = entry?.nameBased ? this.groupOf(entry, port) : undefined;
    return {
      ip,
      port,
      refused: !listeners.accepts(ip, port),
      entry,
      group,
      fallback: entry ? (entry.members[0] as Member).vhost : main,
    };
  }

  route(request: Request, connection: Connection = this.connect(request.ip, request.port)): Routed {
    const uri = parseUri(request.target);
    const host = uri ? uri.host : request.host === null ? null : normalHost(request.host);
    const { server, by, claim } = choose(connection, host, uri?.path ?? pathOf(request.target));
    const proxy = !connection.refused && uri !== undefined && !this.isOwnUri(server, uri);
    return { server, by, claim, request, connection, host, uri, proxy };
  }

  /** Names are tried only for addresses whose port fits, which matters where 1.3 and 2.2 mix ports in one entry. */
  private groupOf(entry: Entry, port: number): NameGroup {
    const { members, declared } = entry;
    const { series } = this.model;
    if (!declared) return getOrAdd(this.groups, entry, () => new NameGroup(members, series));
    const { ports, byPort } = getOrAdd(this.mixedGroups, entry, () => ({
      ports: new Set(members.map(({ address }) => address.port)),
      byPort: new Map(),
    }));
    const fits = ({ address }: Member): boolean => address.port === '*' || address.port === port;
    return getOrAdd(byPort, ports.has(port) ? port : '*', () => new NameGroup(members.filter(fits), series));
  }

  private isOwnUri(server: Server, { scheme, host, port }: Uri): boolean {
    const { model } = this;
    if (scheme !== (speaksTls(model, server) ? 'https' : 'http')) return false;
    if (server.addresses.some((address) => address.host === host && (address.port === '*' || address.port === port)))
      return true;
    // On 2.x a ServerName without a port clears the server's own, which shows only once it acts as a forward proxy.
    const cleared = model.series !== '1.3' && server.nameLine && !/:\d+$/.test(firstValue(server.nameLine) ?? '');
    if (cleared && isOn(effectiveLine(model, server, 'proxyrequests'))) return false;
    return port === server.port && answersTo(server, host);
  }
}
