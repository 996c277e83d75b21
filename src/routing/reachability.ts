import { isRealHost } from '../apache/address-syntax';
import { append } from '../collections';
import type { HostName, Server, Vhost } from '../model/servers';
import { endpointsOf } from './endpoints';
import { HostSearch } from './host-search';
import { isWildcard, type NameGroup } from './name-group';
import { type Connection, choose, type Router } from './router';

/** A path that nobody would set as a `ServerPath`. */
export const OTHER_PATH = '/no-such-path';

export interface LostName {
  readonly vhost: Vhost;
  readonly name: HostName;
  readonly connection: Connection;
  /** A host that fits the name and goes to another vhost, as every such host does. */
  readonly host: string;
}

export interface LostPath {
  readonly vhost: Vhost;
  readonly connection: Connection;
}

/** Decides, for each vhost, name and path, whether any request gets there. What cannot be decided counts as reached. */
export class Reachability {
  readonly lostNames: LostName[] = [];
  readonly lostPaths: LostPath[] = [];
  /** One of each class that the server accepts. */
  readonly connections: readonly Connection[];
  private readonly reached = new Set<Server>();
  private readonly candidacies = new Map<Server, Connection[]>();
  private readonly search = new HostSearch();

  constructor(router: Router) {
    this.connections = endpointsOf([router.model])
      .map(({ ip, port }) => router.connect(ip, port))
      .filter(({ refused }) => !refused);
    const judged = new Set<NameGroup>();
    for (const connection of this.connections) {
      const { group, fallback } = connection;
      if (group && judged.has(group)) continue;
      if (group?.vhosts[0] !== fallback) append(this.candidacies, fallback, connection);
      if (!group) {
        this.reached.add(fallback);
        continue;
      }
      judged.add(group);
      this.judge(connection, group);
    }
  }

  reaches(server: Server): boolean {
    return this.reached.has(server) || server.hasUnknownAddress;
  }

  /** Connections on which the server is in the running: one for each set of rivals. */
  connectionsOf(server: Server): readonly Connection[] {
    return this.candidacies.get(server) ?? [];
  }

  private judge(connection: Connection, group: NameGroup): void {
    const { reached } = this;
    for (const vhost of group.vhosts) {
      append(this.candidacies, vhost, connection);
      if (vhost.incomplete || vhost.hasUnknownName) reached.add(vhost);
      for (const name of vhost.names) this.judgeName(vhost, name, connection, group);
      if (!vhost.path?.startsWith('/') || vhost.pathLine?.unresolved) continue;
      // A prefix that takes the path itself takes all below it too.
      if (group.paths.first(vhost.path) === vhost) reached.add(vhost);
      else this.lostPaths.push({ vhost, connection });
    }
    for (const { vhost, address } of group.members) {
      if (!reached.has(vhost) && isRealHost(address.host) && group.claimOn(address.host)?.vhost === vhost)
        reached.add(vhost);
    }
    if (!reached.has(connection.fallback) && this.getsLeftovers(connection, group)) reached.add(connection.fallback);
  }

  private judgeName(vhost: Vhost, name: HostName, connection: Connection, group: NameGroup): void {
    if (!isWildcard(name)) {
      const host = name.pattern;
      if (group.claimOn(host)?.vhost === vhost) {
        if (!this.reached.has(vhost) && isRealHost(host)) this.reached.add(vhost);
      } else if (isRealHost(host)) {
        this.lostNames.push({ vhost, name, connection, host });
      }
      return;
    }
    const result = this.search.find([name.pattern], (host) => {
      const claim = group.claimOn(host);
      return claim?.vhost === vhost ? undefined : claim?.pattern;
    });
    if (result.kind !== 'none') this.reached.add(vhost);
    else if (result.example !== undefined) this.lostNames.push({ vhost, name, connection, host: result.example });
  }

  private getsLeftovers(connection: Connection, group: NameGroup): boolean {
    if (choose(connection, null, OTHER_PATH).server === connection.fallback) return true;
    return this.search.find(['*'], (host) => group.claimOn(host)?.pattern).kind !== 'none';
  }
}
