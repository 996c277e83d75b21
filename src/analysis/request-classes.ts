import { lastPassing } from '../../grammar/config/offset-map';
import { isRealHost } from '../apache/address-syntax';
import { groupBy } from '../collections';
import { MACHINE_NAME } from '../model/host-names';
import type { Claim, NameGroup } from '../routing/name-group';
import type { HostSearch } from './host-search';
import { OTHER_PATH } from './reachability';
import type { SitePairs } from './site-pairs';

/** Requests on one connection that go to the same vhost as each other, both before and after a change. */
export interface RequestClass {
  readonly kind: 'name' | 'unknown names' | 'path' | 'no host';
  readonly label: string;
  readonly host: string | null;
  readonly path: string;
}

type Group = NameGroup | undefined;

function longestRisingRun<T>(items: readonly T[], rankOf: (item: T) => number): T[] {
  type Link = { readonly item: T; readonly previous: Link | undefined };
  const ends: Link[] = [];
  for (const item of items) {
    const length = lastPassing(ends, (end) => rankOf(end.item) < rankOf(item)) + 1;
    ends[length] = { item, previous: ends[length - 1] };
  }
  const run: T[] = [];
  for (let link = ends.at(-1); link; link = link.previous) run.push(link.item);
  return run;
}

/** Wildcards that both sides have, for the same site and in the same order. No host can move from one of them to another. */
function steadyWildcards(olds: readonly Claim[], nows: readonly Claim[], sites: SitePairs): Set<Claim> {
  const byPattern = groupBy(nows, ({ pattern }) => pattern);
  const kept = olds.flatMap((old) => {
    const now = byPattern.get(old.pattern)?.[0];
    return now && now.vhost === sites.successor(old.vhost) ? [{ old, now }] : [];
  });
  return new Set(longestRisingRun(kept, ({ now }) => now.rank).flatMap(({ old, now }) => [old, now]));
}

interface Ends {
  readonly claim: Claim | undefined;
  readonly head: string;
  readonly tail: string;
}

function endsOf(claim: Claim | undefined): Ends {
  const runs = (claim?.pattern ?? '*').split(/[*?]/);
  return { claim, head: runs[0] as string, tail: runs.at(-1) as string };
}

const mayOverlap = (a: Ends, b: Ends): boolean =>
  (a.tail.endsWith(b.tail) || b.tail.endsWith(a.tail)) && (a.head.startsWith(b.head) || b.head.startsWith(a.head));

/** Each wildcard before, or none, with each after, or none. */
function* wildcardPairs(
  before: Group,
  after: Group,
  sites: SitePairs,
): Generator<[Claim | undefined, Claim | undefined]> {
  const steady = steadyWildcards(before?.wildcards ?? [], after?.wildcards ?? [], sites);
  const nows = [undefined, ...(after?.wildcards ?? [])].map(endsOf);
  const changed = nows.filter(({ claim }) => claim && !steady.has(claim));
  for (const old of [undefined, ...(before?.wildcards ?? [])].map(endsOf)) {
    const rivals = old.claim ? (steady.has(old.claim) ? changed : nows) : [endsOf(undefined), ...changed];
    for (const now of rivals) if (mayOverlap(old, now)) yield [old.claim, now.claim];
  }
}

/** Enough requests to show every way in which two groups can disagree. `undecided` is told of those it could not find. */
export function* requestClasses(
  before: Group,
  after: Group,
  sites: SitePairs,
  search: HostSearch,
  undecided: (label: string) => void,
): Generator<RequestClass> {
  for (const [old, now] of wildcardPairs(before, after, sites)) {
    const patterns = [...new Set([old?.pattern, now?.pattern])].filter((pattern) => pattern !== undefined);
    const result = search.find(patterns.length > 0 ? patterns : ['*'], (host) => {
      const [was, is] = [before?.claimOn(host), after?.claimOn(host)];
      // A name that either side spells out is a class of its own.
      if (before?.exact.has(host) || after?.exact.has(host)) return host;
      return was !== old ? was?.pattern : is !== now ? is?.pattern : undefined;
    });
    const isUnknown = patterns.every((pattern) => /^\*+$/.test(pattern));
    const label = isUnknown ? 'unknown names' : patterns.filter((pattern) => pattern !== '*').join(' and ');
    if (result.kind === 'found')
      yield { kind: isUnknown ? 'unknown names' : 'name', label, host: result.host, path: '/' };
    else if (result.kind === 'undecided') undecided(label);
  }
  for (const host of new Set([...(before?.exact.keys() ?? []), ...(after?.exact.keys() ?? [])])) {
    if (isRealHost(host))
      yield { kind: 'name', label: host === MACHINE_NAME ? "the machine's own name" : host, host, path: '/' };
  }
  yield { kind: 'no host', label: 'requests with no Host', host: null, path: OTHER_PATH };
  for (const prefix of new Set([...(before?.paths.prefixes ?? []), ...(after?.paths.prefixes ?? [])])) {
    if (prefix[0] === '/') yield { kind: 'path', label: `${prefix} with no Host`, host: null, path: prefix };
  }
}
