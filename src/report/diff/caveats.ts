import type { ChangedSite } from '../../analysis/changes/changed-sites';
import type { Comparer } from '../../analysis/changes/comparer';
import type { Search } from '../../analysis/changes/search';
import type { Tally } from '../../analysis/changes/tally';
import { uniqueBy } from '../../collections';
import type { Doubt } from '../../response/response';
import { listOf, plural, withCommas } from '../../text';

interface Findings {
  readonly sites: readonly ChangedSite[];
  readonly comparer: Comparer;
  /** Undefined where the requests were given. */
  readonly search: Search | undefined;
  readonly tally: Tally;
}

const MOST_NAMED = 3;

function namesOf(sites: Iterable<ChangedSite>): string {
  const names = [
    ...new Set([...sites].map(({ after }) => (after.node ? (after.name ?? 'a vhost') : 'the main server'))),
  ];
  const more = names.length - MOST_NAMED;
  return listOf(more > 1 ? [...names.slice(0, MOST_NAMED), `${withCommas(more)} more sites`] : names, 'and');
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
      ? [`some of the edited lines of ${namesOf(unfinished)}, as trying them all would take too long`]
      : []),
    ...(findings.comparer.hasSkippedMost ? ['requests that depend on too many unknown files or conditions'] : []),
    ...doubtsOf(findings)[0].map((doubt) => `requests for which it is not known ${doubt}`),
  ];
}

export function caveatsOf(findings: Findings): string[] {
  const { search, comparer, tally } = findings;
  const cutShort = [...(search?.cutShort ?? [])].filter((site) => !search?.unfinished.has(site));
  return [
    cutShort.length > 0 &&
      `the edited lines of ${namesOf(cutShort)} were not tried with every other line and condition`,
    search?.boundaries.isPartial &&
      'some patterns were compared by examples only, as they are too many or beyond automata',
    comparer.hasSkippedOutcomes &&
      'some requests depend on more unknown files than were tried; map them with --path-map',
    search !== undefined &&
      search.unlisted > 0 &&
      `${plural(search.unlisted, 'more vhost')} with the same lines and edit as another got no entry, and count in that one's`,
    tally.hasOtherFiles && 'responses that differ only because a served file came or went are left out',
    ...doubtsOf(findings)[1].map((doubt) => `taken to be the same on both sides: ${doubt}`),
  ].filter((each) => typeof each === 'string');
}
