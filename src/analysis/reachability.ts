import { isRealHost } from '../apache/address-syntax';
import { append, uniqueBy } from '../collections';
import type { HostName } from '../model/host-names';
import type { Server, Vhost } from '../model/servers';
import type { NameGroup } from '../routing/name-group';
import { type Connection, choose, type Router } from '../routing/router';
import { endpointsOf } from './endpoints';
import { HostSearch, type SearchResult } from './host-search';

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
  /** The connections, less those whose rivals have been judged on another. */
  private readonly contests: readonly Connection[];
  private candidacies: Map<Server, Connection[]> | undefined;
  private readonly search = new HostSearch();

  constructor(router: Router) {
    this.connections = endpointsOf([router.model])
      .map(({ ip, port }) => router.connect(ip, port))
      .filter(({ refused }) => !refused);
    this.contests = uniqueBy(this.connections, (connection) => connection.group ?? connection);
    for (const connection of this.contests) {
      if (connection.group) this.judge(connection, connection.group);
      else this.reached.add(connection.fallback);
    }
  }

  reaches(server: Server): boolean {
    return this.reached.has(server) || server.hasUnknownAddress;
  }

  /** Connections on which the server is in the running: one for each set of rivals. */
  connectionsOf(server: Server): readonly Connection[] {
    if (!this.candidacies) {
      this.candidacies = new Map();
      for (const connection of this.contests) {
        const { group, fallback } = connection;
        if (group?.vhosts[0] !== fallback) append(this.candidacies, fallback, connection);
        for (const vhost of group?.vhosts ?? []) append(this.candidacies, vhost, connection);
      }
    }
    return this.candidacies.get(server) ?? [];
  }

  private judge(connection: Connection, group: NameGroup): void {
    const { reached } = this;
    const unreached = group.vhosts.filter((vhost) => !this.judgeVhost(vhost, connection, group));
    for (const { vhost, address } of unreached.length > 0 ? group.members : []) {
      if (isRealHost(address.host) && group.claimOn(address.host)?.vhost === vhost) reached.add(vhost);
    }
    if (!reached.has(connection.fallback) && this.getsLeftovers(connection, group)) reached.add(connection.fallback);
  }

  /** Whether one of its names or its path leads to it. */
  private judgeVhost(vhost: Vhost, connection: Connection, group: NameGroup): boolean {
    const { names, path, pathLine } = vhost;
    let isReached = vhost.incomplete || vhost.hasUnknownName;
    for (let index = 0; index < names.length; index++) {
      if (this.judgeName(vhost, names[index] as HostName, connection, group)) isReached = true;
    }
    if (path?.startsWith('/') && !pathLine?.unresolved) {
      // A prefix that takes the path itself takes all below it too.
      if (group.paths.first(path) === vhost) isReached = true;
      else this.lostPaths.push({ vhost, connection });
    }
    if (isReached) this.reached.add(vhost);
    return isReached;
  }

  private judgeName(vhost: Vhost, name: HostName, connection: Connection, group: NameGroup): boolean {
    if (name.form === 'other') return false;
    if (name.form === 'host' && group.claimOn(name.pattern)?.vhost === vhost) return true;
    const result =
      name.form === 'host' ? ({ kind: 'none', example: name.pattern } as const) : this.hostFor(vhost, name, group);
    if (result.kind === 'none' && result.example !== undefined)
      this.lostNames.push({ vhost, name, connection, host: result.example });
    return result.kind !== 'none';
  }

  private hostFor(vhost: Vhost, { pattern }: HostName, group: NameGroup): SearchResult {
    return this.search.find([pattern], (host) => {
      const claim = group.claimOn(host);
      return claim?.vhost === vhost ? undefined : claim?.pattern;
    });
  }

  private getsLeftovers(connection: Connection, group: NameGroup): boolean {
    if (choose(connection, null, OTHER_PATH).server === connection.fallback) return true;
    return this.search.find(['*'], (host) => group.claimOn(host)?.pattern).kind !== 'none';
  }
}
