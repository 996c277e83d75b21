import { printable } from './printable';
import { briefly } from './route/brief';
import { conditionOf, describeAddresses, STOPS } from './route/text';
import type { Response, TraceStep, UrlTrace } from './route/types';
import type { Place } from './types';

/** A trace as a tree of lines, for the front ends that show it in a window. */
export interface Outline extends Partial<Place> {
  /** A `request` or `possibility` has a result, and its steps under it. A `note` is no step of Apache's. */
  readonly kind: 'request' | 'possibility' | 'note' | TraceStep['level'];
  readonly text: string;
  /** How many subrequests deep it is. */
  readonly depth?: number;
  readonly result?: { readonly summary: string; readonly tone: Tone };
  readonly children?: readonly Outline[];
}

export type Tone = 'served' | 'redirected' | 'failed' | 'unknown';

function toneOf({ status, proxy, unknown }: Response): Tone {
  if (status === undefined) return proxy !== undefined ? 'served' : unknown === undefined ? 'failed' : 'unknown';
  return status < 300 ? 'served' : status < 400 ? 'redirected' : 'failed';
}

const note = (text: string): Outline => ({ kind: 'note', text: printable(text) });

const stepOf = ({ level, text, file, line, depth }: TraceStep): Outline => ({
  kind: level,
  text: printable(text),
  file,
  line,
  depth,
});

function requestOf(trace: UrlTrace, addresses: string, notes: readonly Outline[], verbose: boolean): Outline {
  const stepsOf = (steps: readonly TraceStep[]): Outline[] => (verbose ? steps : briefly(steps)).map(stepOf);
  const { url, summary, response, outcomes, doubts } = trace;
  // Where the trace just stops, the summary has said why.
  const possibilities = outcomes.length === 1 && outcomes[0]?.response.unknown !== undefined ? [] : outcomes;
  return {
    kind: 'request',
    text: printable(url + addresses),
    result: { summary: printable(summary), tone: toneOf(response) },
    children: [
      ...stepsOf(trace.trace),
      ...possibilities.map(
        (each): Outline => ({
          kind: 'possibility',
          text: printable(conditionOf(each, verbose)),
          result: { summary: printable(each.summary), tone: toneOf(each.response) },
          children: stepsOf(each.trace),
        }),
      ),
      ...doubts.filter((doubt) => doubt !== response.unknown).map((doubt) => note(`Also unknown: ${doubt}`)),
      ...notes,
    ],
  };
}

/** One root for each request: each answer to a URL, then the redirects that were followed from it. */
export const outlineOf = (traces: readonly UrlTrace[], verbose = false): Outline[] =>
  traces.flatMap((first) => {
    const hops = [first, ...(first.followed ?? [])];
    const assumed = [...new Set(hops.flatMap((each) => each.assumed))];
    const notes = [
      ...(first.stopped ? [note(`${hops.at(-1)?.response.location} ${STOPS[first.stopped]}`)] : []),
      ...(assumed.length > 0 ? [note(`Taken for granted: ${assumed.join('; ')}`)] : []),
    ];
    return hops.map((hop, index) =>
      requestOf(
        hop,
        index === 0 ? describeAddresses(hop, traces.length === 1) : '',
        index === hops.length - 1 ? notes : [],
        verbose,
      ),
    );
  });
