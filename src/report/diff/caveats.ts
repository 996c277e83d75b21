import type { ChangedSite } from '../../analysis/changes/changed-sites';
import type { Comparer } from '../../analysis/changes/comparer';
import type { Edit } from '../../analysis/changes/line-edits';
import type { Search } from '../../analysis/changes/search';
import { placeOfEdit, type Tally } from '../../analysis/changes/tally';
import { uniqueBy } from '../../collections';
import type { Node } from '../../load/effective-config';
import { enclosingVhost } from '../../load/node-queries';
import type { Server } from '../../model/servers';
import type { Doubt } from '../../response/response';
import { originPlace } from '../../source/locate';
import { listOf, plural } from '../../text';

interface Findings {
  readonly sites: readonly ChangedSite[];
  readonly comparer: Comparer;
  /** Undefined where the requests were given. */
  readonly search: Search | undefined;
  readonly tally: Tally;
  /** How many vhosts that were left out are like this one. */
  standsFor(server: Server): number;
}

const MOST_NAMED = 3;

function namesOf(sites: Iterable<ChangedSite>, { standsFor }: Findings): string {
  const named = new Map(
    [...sites].map(({ after }) => [after.node ? (after.name ?? 'a vhost') : 'the main server', standsFor(after)]),
  );
  const names = [...named.keys()];
  const leftOut = [...named.values()].reduce((sum, count) => sum + count, 0);
  const more = Math.max(0, names.length - MOST_NAMED) + leftOut;
  const rest = more === 1 && leftOut === 0 ? names.slice(MOST_NAMED) : more > 0 ? [plural(more, 'more site')] : [];
  return listOf([...names.slice(0, MOST_NAMED), ...rest], 'and');
}

/** Whether it was made in its vhost's file, and not in one that many share. */
function isOwn({ before, after }: Edit): boolean {
  const line = (after ?? before) as Node;
  const vhost = enclosingVhost(line);
  return vhost !== undefined && originPlace(vhost).source === placeOfEdit(line, after && before).source;
}

/** Vhosts with an edit of their own that count in another's entry. */
function unlistedIn({ search, tally, standsFor }: Findings): number {
  const servers = tally.effects.flatMap(({ examples: [{ cause }], servers }) =>
    cause.edits.some(isOwn) ? [...servers] : [],
  );
  return [...new Set(servers)].reduce((sum, server) => sum + standsFor(server), search?.unlisted ?? 0);
}

/** Those that an edit bears on, or that would take too long to settle; and the rest. */
function doubtsOf({ comparer, sites }: Findings): [bearing: string[], others: string[]] {
  const edits = [...new Set(sites.flatMap((site) => site.edits))];
  const edited = new Set(comparer.doubts.size > 0 ? edits.flatMap((each) => [...each.keys()]) : []);
  const isBearing = ({ kind, line }: Doubt): boolean =>
    kind === 'limit' || (kind !== 'variable' && line !== undefined && edited.has(line));
  const doubts = [...comparer.doubts.values()].reverse();
  const distinct = (some: readonly Doubt[]): string[] =>
    uniqueBy(some, ({ kind, question }) => (kind === 'htaccess' ? kind : question))
      .slice(0, MOST_NAMED)
      .map((doubt) => comparer.responders.after.describe(doubt));
  return [
    distinct(doubts.filter(isBearing)),
    distinct(doubts.filter((doubt) => !isBearing(doubt) && (doubt.line || doubt.kind !== 'main'))),
  ];
}

/** What may hide a change. */
export function uncomparedIn(findings: Findings): string[] {
  const { unfinished } = findings.search ?? {};
  return [
    ...(unfinished?.size
      ? [`some of the edited lines of ${namesOf(unfinished, findings)}, as trying them all would take too long`]
      : []),
    ...(findings.comparer.hasSkippedMost ? ['requests that depend on too many unknown files or conditions'] : []),
    ...doubtsOf(findings)[0].map((doubt) => `requests for which it is not known ${doubt}`),
  ];
}

export function caveatsOf(findings: Findings): string[] {
  const { search, comparer, tally } = findings;
  const unlisted = unlistedIn(findings);
  const cutShort = [...(search?.cutShort ?? [])].filter((site) => !search?.unfinished.has(site));
  return [
    cutShort.length > 0 &&
      `the edited lines of ${namesOf(cutShort, findings)} were not tried with every other line and condition`,
    search?.boundaries.isPartial &&
      'some patterns were compared by examples only, as they are too many or beyond automata',
    comparer.hasSkippedOutcomes &&
      'some requests depend on more unknown files than were tried; map them with --path-map',
    unlisted > 0 &&
      `${plural(unlisted, 'more vhost')} with the same lines and edit as another got no entry, and count in that one's`,
    tally.hasOtherFiles && 'responses that differ only because a served file came or went are left out',
    ...doubtsOf(findings)[1].map((doubt) => `taken to be the same on both sides: ${doubt}`),
  ].filter((each) => typeof each === 'string');
}
