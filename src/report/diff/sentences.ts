import { urlOfRequest } from '../../routing/request';
import { listOf, plural, withCommas } from '../../text';
import { placeText } from '../places';
import { summaryOf } from '../route/summary';
import type { Response } from '../route/types';
import type { Request } from '../types';
import type { ResponseChange, ResponseDiff, ResponseExample, ResponsibleLine } from './types';

/** Marks text that comes from a user's files, as each format must. */
export type Literal = (text: string) => string;

export interface Entry {
  readonly headline: string;
  readonly details: readonly string[];
}

export interface ResponseSection {
  readonly title: string;
  readonly needsReview: boolean;
  readonly entries: readonly Entry[];
  /** Counts those that are left out. JSON has them all. */
  readonly rest: string;
}

const TITLES = { opened: 'Newly opened', closed: 'No longer served', changed: 'Other changed responses' } as const;

const MOST_ENTRIES = 100;
const MOST_CONDITIONS = 4;

function requestText(request: Request, literal: Literal): string {
  const { method, client, headers = {}, host, sni } = request;
  const traits = [
    ...Object.entries(headers).map(([name, value]) => literal(`${name}: ${value}`)),
    ...(host === null ? ['no Host'] : []),
    ...(sni === undefined ? [] : [sni === null ? 'no SNI name' : `the SNI name ${literal(sni)}`]),
  ];
  const url = literal((method && method !== 'GET' ? `${method} ` : '') + urlOfRequest(request));
  return url + (client ? ` from ${literal(client)}` : '') + (traits.length > 0 ? ` with ${listOf(traits, 'and')}` : '');
}

/** A script and its source have one name. */
function responseText(response: Response, other: Response, literal: Literal): string {
  const isScript = response.pathInfo !== undefined;
  const isAlike = response.file === other.file && isScript !== (other.pathInfo !== undefined);
  const { unknown, ...known } = response;
  if (unknown !== undefined) return summaryOf(known) ? `probably ${literal(summaryOf(known))}` : 'unknown';
  return literal(summaryOf(response)) + (isAlike ? (isScript ? ' (run)' : ' (sent as it is)') : '');
}

function sentenceOf(example: ResponseExample, literal: Literal): string {
  const { before, after } = example.supposing ?? example;
  return `${requestText(example.request, literal)} was ${responseText(before, after, literal)} and is now ${responseText(after, before, literal)}`;
}

function conditionsOf({ supposing }: ResponseExample, literal: Literal): string[] {
  const when = (supposing?.when ?? []).map(literal);
  const more = when.length - MOST_CONDITIONS;
  const shown = more > 1 ? [...when.slice(0, MOST_CONDITIONS), `${more} more`] : when;
  const doubts = [supposing?.before.unknown, supposing?.after.unknown].filter((each) => each !== undefined);
  return [
    ...(when.length > 0 ? [`if ${listOf(shown, 'and')}`] : []),
    ...doubts.map((doubt) => `it is not known ${literal(doubt)}`),
  ];
}

function lineText(line: ResponsibleLine, literal: Literal): string {
  const { side, how } = line;
  const verb =
    how === 'changed'
      ? side === 'before'
        ? 'was'
        : 'is now'
      : how === 'decides' && side === 'before'
        ? 'decided'
        : how;
  return `${literal(placeText(line))} ${verb}: ${literal(line.text)}`;
}

function entryOf(change: ResponseChange, literal: Literal): Entry {
  const { lines, others, sites, count } = change;
  const [first] = lines;
  const because = first
    ? `, ${first.how === 'decides' ? 'decided by' : 'because of'} ${literal(placeText(first))}${first.how === 'removed' ? ' (removed)' : ''}`
    : '';
  const reach = [
    ...(count === undefined ? [] : [plural(count, 'request')]),
    ...(sites > 2 ? [plural(sites, 'vhost')] : []),
  ];
  return {
    headline: sentenceOf(change, literal) + because + (reach.length > 0 ? ` (${reach.join(' in ')})` : ''),
    details: [
      ...conditionsOf(change, literal),
      ...lines.map((line) => lineText(line, literal)),
      ...others.map((other) => [`also ${sentenceOf(other, literal)}`, ...conditionsOf(other, literal)].join(', ')),
    ],
  };
}

/** Newly opened paths come first, and what limits the comparison last. */
export function responseSections(
  { responses, uncompared, caveats }: ResponseDiff,
  literal: Literal,
): ResponseSection[] {
  const changes = Object.entries(TITLES).map(([kind, title]) => {
    const all = responses.filter((each) => each.kind === kind);
    const more = all.length - MOST_ENTRIES;
    const entries = all.slice(0, MOST_ENTRIES).map((each) => entryOf(each, literal));
    return { title, needsReview: kind !== 'changed', entries, rest: more > 0 ? `And ${withCommas(more)} more.` : '' };
  });
  const notes = (title: string, texts: readonly string[], needsReview: boolean): ResponseSection => ({
    title,
    needsReview,
    entries: texts.map((text) => ({ headline: literal(text), details: [] })),
    rest: '',
  });
  return [...changes, notes('Not compared', uncompared, true), notes('Not exhaustive', caveats, false)].filter(
    ({ entries }) => entries.length > 0,
  );
}

/** Empty where the sections say it all. */
export function verdictOf({ responses, uncompared, compared }: ResponseDiff): string {
  const moved = responses.reduce((sum, { count = 0 }) => sum + count, 0);
  if (compared !== undefined)
    return `${moved === 0 ? 'No response changes for the' : `The response changes for ${withCommas(moved)} of`} ${plural(compared, 'request')}.`;
  if (responses.length > 0) return '';
  return uncompared.length > 0 ? 'No change was found in the responses that were compared.' : 'No response changes.';
}
