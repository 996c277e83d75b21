import { uniqueBy } from '../../collections';
import type { Opened } from '../../project/open';
import { responderFor } from '../../project/responder-for';
import { listOf, plural } from '../../text';
import { placeText } from '../places';
import { printableLine, printablePath } from '../printable';
import type { Style } from '../style';
import { briefly } from './brief';
import type { Possibility, Trace, TraceStep, UrlTrace } from './types';

export interface TextOptions {
  readonly style: Style;
  readonly verbose: boolean;
  /** A path on the server, as the reader knows it. */
  readonly shorten: (text: string) => string;
}

/** A line under the heading. One with no `place` starts at the margin. */
interface Row {
  readonly place?: string;
  readonly indent: number;
  readonly text: string;
  readonly colour?: keyof Style | undefined;
}

const MOST_OUTCOMES_TRACED = 2;
const MOST_OUTCOMES_NAMED = 5;
const MOST_DOUBTS = 3;

export function describeAddresses({ ips }: UrlTrace, isOnly: boolean): string {
  if (ips.includes('*')) return isOnly ? '' : ' on any other address';
  return ` on ${listOf(ips.length > 4 ? [...ips.slice(0, 3), `${ips.length - 3} more`] : ips, 'or')}`;
}

const stepRows = (steps: readonly TraceStep[], indent: number, verbose: boolean): Row[] =>
  (verbose ? steps : briefly(steps)).map((step) => ({
    place: printablePath(placeText(step)),
    indent: indent + step.depth,
    text: step.pass === 0 && step.level === 'near' ? `note: ${step.text}` : step.text,
    colour: step.level === 'near' ? 'yellow' : step.level === 'detail' ? 'dim' : undefined,
  }));

export function conditionOf({ when, response }: Possibility, verbose: boolean): string {
  const [first = [], ...others] = when;
  if (first.length === 0) return response.unknown === undefined ? 'if that changes nothing' : 'otherwise';
  const ways = (verbose ? when : [first]).map((statements) => `if ${listOf(statements, 'and')}`).join(', or ');
  return verbose || others.length === 0 ? ways : `${ways} (or in ${plural(others.length, 'other case')})`;
}

function outcomeRows({ outcomes, doubts, response }: Trace, verbose: boolean): Row[] {
  // Where the trace just stops, the heading has said why.
  if (outcomes.length === 1 && outcomes[0]?.response.unknown !== undefined) return [];
  const shown = verbose ? outcomes : outcomes.slice(0, MOST_OUTCOMES_NAMED);
  const rows = shown.flatMap((outcome, index): Row[] => [
    { indent: 0, text: `${conditionOf(outcome, verbose)} -> ${outcome.summary}`, colour: 'cyan' },
    ...(verbose || index < MOST_OUTCOMES_TRACED ? stepRows(outcome.trace, 0, verbose) : []),
  ]);
  if (outcomes.length > 1 && doubts.includes(response.unknown as string))
    rows.unshift({ indent: 0, text: 'if that changes nothing:', colour: 'cyan' });
  const more = outcomes.length - shown.length;
  return more > 0 ? [...rows, { indent: 0, text: `and ${plural(more, 'more outcome')}; see --verbose` }] : rows;
}

/** By default, one for each line and remedy. */
function doubtRows({ doubts, response }: Trace, verbose: boolean): Row[] {
  const all = [response.unknown ?? '', ...doubts];
  const kept = uniqueBy(all, (doubt) => (verbose ? doubt : doubt.replace(/^.*(?= \(\S+:\d+\))/s, '')));
  return kept
    .slice(1, verbose ? undefined : MOST_DOUBTS + 1)
    .map((doubt) => ({ indent: 0, text: `also unknown: ${doubt}`, colour: 'yellow' }));
}

/** The outcome on one line, and under it the reasons, a step a line. */
export function traceText(title: string, trace: Trace, { style, verbose, shorten }: TextOptions): string {
  const rows = [...stepRows(trace.trace, 0, verbose), ...outcomeRows(trace, verbose), ...doubtRows(trace, verbose)];
  const width = rows.reduce((most, { place = '' }) => Math.max(most, printableLine(place).length), 0);
  const lines = rows.map(({ place, indent, text, colour }) => {
    const margin = place === undefined || width === 0 ? '' : `${style.dim(printableLine(place).padEnd(width))}  `;
    const shown = margin ? printableLine(shorten(text)) : printableLine(printablePath(shorten(text)));
    return `  ${margin}${'  '.repeat(indent)}${colour ? style[colour](shown) : shown}\n`;
  });
  // Where the rest is open, the vhost is what there is to say.
  const vhost = trace.summary.startsWith('unknown') && trace.file !== undefined ? `${placeText(trace)}, then ` : '';
  const heading = `${printablePath(title)} -> ${vhost}${shorten(trace.summary)}`;
  return `${style.bold(printableLine(heading))}\n${lines.join('')}`;
}

export const STOPS: Readonly<Record<NonNullable<UrlTrace['stopped']>, string>> = {
  loop: 'has been asked for before, so the redirects never end',
  'too-many': 'is one redirect more than a browser follows',
  elsewhere: 'is not a name of this configuration, so it is not followed',
};

/** With the redirects that were followed. */
export function urlTraceText(title: string, trace: UrlTrace, options: TextOptions): string {
  const { followed = [], stopped } = trace;
  const blocks = [traceText(title, trace, options), ...followed.map((each) => traceText(each.url, each, options))];
  const { location = '' } = (followed.at(-1) ?? trace).response;
  return blocks.join('') + (stopped ? `${printableLine(printablePath(`${location} ${STOPS[stopped]}`))}\n` : '');
}

/** Said once, after all the answers. */
export function assumedText(assumed: readonly string[], { style }: TextOptions): string {
  const line = `Taken for granted: ${[...new Set(assumed)].join('; ')}.`;
  return assumed.length === 0 ? '' : `\n${style.dim(printableLine(line))}\n`;
}

/** A lone `.htaccess` file is served from where it is, so paths in its folder are shown as the file's own is. */
export function shortenerFor(opened: Opened): TextOptions['shorten'] {
  const { lone } = responderFor(opened).files;
  if (!lone?.isAssumed || lone.root === '/') return (text) => text;
  const shown = opened.workspace.showPath(lone.root) || '.';
  return (text) =>
    [' ', '"']
      .reduce((each, before) => each.replaceAll(`${before}${lone.root}/`, () => `${before}${shown}/`), ` ${text}`)
      .slice(1);
}
