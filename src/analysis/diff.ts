import { getOrAdd } from '../collections';
import { labelOf } from '../model/addresses';
import type { Server } from '../model/servers';
import { hostHeader, type Request } from '../routing/request';
import { answersTo, type Choice, type Connection, choose, type Router } from '../routing/router';
import { endpointsOf } from './endpoints';
import { HostSearch } from './host-search';
import { type RequestClass, requestClasses } from './request-classes';
import { SitePairs } from './site-pairs';

export type ChangeKind = 'taken' | 'dropped' | 'default' | 'closed' | 'opened' | 'named' | 'added' | 'removed';

export interface Move {
  readonly kind: ChangeKind;
  /** Which requests, such as `shop.example.com on *:443`. */
  readonly label: string;
  readonly request: Request;
}

export interface Difference {
  readonly moves: readonly Move[];
  /** Classes for which the wildcards were too tangled to tell. */
  readonly undecided: readonly string[];
}

/** Undefined where the connection is refused. */
type Side = Choice | undefined;

function kindOf(was: Side, is: Side, { kind, host }: RequestClass, sites: SitePairs): ChangeKind {
  if (!is) return 'closed';
  if (!was) return sites.predecessor(is.server) ? 'opened' : 'added';
  if (kind === 'unknown names' || kind === 'no host') return 'default';
  const isMeant = ({ by, server }: Choice): boolean =>
    by === 'name' || by === 'path' || (host !== null && answersTo(server, host));
  const earlierSelf = sites.predecessor(is.server);
  if (!sites.successor(was.server)) return !isMeant(is) ? 'removed' : isMeant(was) || earlierSelf ? 'taken' : 'added';
  if (isMeant(was)) return isMeant(is) ? 'taken' : 'dropped';
  // So far it went to a default site.
  if (!earlierSelf) return 'added';
  if (!isMeant(is)) return 'default';
  return (host === null ? earlierSelf.path === is.server.path : answersTo(earlierSelf, host)) ? 'taken' : 'named';
}

/** Every class of request that one server answers before and another after. */
export function difference(before: Router, after: Router): Difference {
  const sites = new SitePairs(before.model, after.model);
  const search = new HostSearch();
  const moves: Move[] = [];
  const undecided = new Set<string>();
  const compared = new Map<unknown, Set<unknown>>();
  const identityOf = ({ refused, group, entry }: Connection): unknown => (refused ? 'refused' : (group ?? entry));

  for (const { ip, port, otherIp, otherPort } of endpointsOf([before.model, after.model])) {
    const [old, now] = [before.connect(ip, port), after.connect(ip, port)];
    const seen = getOrAdd(compared, identityOf(old), () => new Set());
    // Where a listener comes or goes, each address and port is news of its own.
    if (old.refused === now.refused && (old.refused || seen.has(identityOf(now)))) continue;
    seen.add(identityOf(now));
    const where = labelOf({ ip: otherIp ? '*' : ip, port: otherPort ? '*' : port });
    const [oldGroup, nowGroup] = [old, now].map(({ refused, group }) => (refused ? undefined : group));
    let leftovers: readonly [Server | undefined, Server | undefined] | undefined;
    for (const each of requestClasses(oldGroup, nowGroup, sites, search, (label) =>
      undecided.add(`${label} on ${where}`),
    )) {
      const { host, path, kind } = each;
      const was = old.refused ? undefined : choose(old, host, path);
      const is = now.refused ? undefined : choose(now, host, path);
      if (was && is && sites.successor(was.server) === is.server) continue;
      if (kind === 'unknown names') leftovers = [was?.server, is?.server];
      else if (kind === 'no host' && leftovers && leftovers[0] === was?.server && leftovers[1] === is?.server) continue;
      const label = oldGroup || nowGroup ? each.label : 'every request';
      moves.push({
        kind: kindOf(was, is, each, sites),
        label: `${label} on ${where}`,
        request: { ip, port, host: host && hostHeader(host), target: path },
      });
    }
  }
  return { moves, undecided: [...undecided] };
}
