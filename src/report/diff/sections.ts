import { groupBy } from '../../collections';
import { urlOfRequest } from '../../routing/request';
import { withCommas } from '../../text';
import { placeText } from '../places';
import type { Answer, Change, DiffResult } from '../types';

export interface DiffRow {
  readonly requests: string;
  readonly before: string;
  readonly after: string;
  readonly note: string;
  readonly example: string;
}

export interface DiffSection {
  readonly title: string;
  readonly needsReview: boolean;
  readonly rows: readonly DiffRow[];
}

const NOTES: Readonly<Record<Change['kind'], string>> = {
  taken: 'taken by another site',
  dropped: 'no longer goes to its site',
  default: 'a new default site',
  closed: 'nothing listens there now',
  opened: 'a new listener',
  named: 'a new name',
  added: '',
  removed: '',
};

const SECTIONS: readonly (readonly [string, readonly Change['kind'][]])[] = [
  ['Requests that change hands', ['taken', 'dropped', 'default', 'closed']],
  ['Added', ['added', 'named', 'opened']],
  ['Removed', ['removed']],
];

const MOST_NAMES = 4;

const whoIs = (answer: Answer): string =>
  answer.outcome === 'vhost' ? placeText(answer) : answer.outcome === 'main' ? 'main server' : 'refused';

const split = ({ description }: Change): [what: string, where: string] => {
  const on = description.lastIndexOf(' on ');
  return [description.slice(0, on), description.slice(on)];
};

/** Changes between the same two servers on one address make one row. */
function rowOf(same: readonly Change[]): DiffRow {
  const first = same[0] as Change;
  const { kind, before, after, request } = first;
  const names = same.map((change) => split(change)[0]);
  const list =
    names.length > MOST_NAMES
      ? `${names.slice(0, MOST_NAMES - 1).join(', ')} and ${names.length - MOST_NAMES + 1} more`
      : names.join(', ');
  const url = urlOfRequest(request);
  // With sites swapped or renumbered, the places alone can look the same.
  const [was, is] = [before, after].map((answer) =>
    whoIs(before) === whoIs(after) && answer.name ? `${whoIs(answer)} (${answer.name})` : whoIs(answer),
  );
  return {
    requests: list + split(first)[1],
    before: was as string,
    after: is as string,
    note: NOTES[kind],
    example: request.host === null ? `${url} with no Host` : url,
  };
}

/** What a reviewer must see comes first, apart from sites that were plainly added or removed. */
export function diffSections({ changes }: DiffResult): DiffSection[] {
  return SECTIONS.map(([title, kinds], index) => {
    const groups = groupBy(
      changes.filter(({ kind }) => kinds.includes(kind)),
      (change) => [change.kind, split(change)[1], whoIs(change.before), whoIs(change.after)].join('\0'),
    );
    return { title, needsReview: index === 0, rows: [...groups.values()].map(rowOf) };
  }).filter(({ rows }) => rows.length > 0);
}

const MOST_UNDECIDED = 10;

/** The first few classes that could not be compared, and a line that counts the rest. JSON has them all. */
export function someUndecided({ undecided }: DiffResult): { shown: readonly string[]; rest: string } {
  const more = undecided.length - MOST_UNDECIDED;
  return { shown: undecided.slice(0, MOST_UNDECIDED), rest: more > 0 ? `And ${withCommas(more)} more.\n` : '' };
}

export const NO_CHANGE = 'No request changes hands.';
export const UNDECIDED = 'Could not be compared, as the wildcards are too tangled';
