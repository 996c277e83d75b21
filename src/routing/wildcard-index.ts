import { matchesAlias } from '../apache/wildcards';
import { append } from '../collections';

interface Run {
  readonly side: 'start' | 'end' | 'inside';
  readonly text: string;
}

function runsOf(pattern: string): Run[] {
  const texts = pattern.split(/[*?]+/);
  return texts.map((text, index) => ({
    text,
    side: index === 0 ? 'start' : index === texts.length - 1 ? 'end' : 'inside',
  }));
}

class Buckets<T> {
  readonly byText = new Map<string, T[]>();
  readonly lengths = new Set<number>();
}

/** Finds the first pattern that matches a host without trying them all: each is filed under its rarest literal run. */
export class WildcardIndex<T extends { readonly pattern: string; readonly rank: number }> {
  private readonly buckets = { start: new Buckets<T>(), end: new Buckets<T>(), inside: new Buckets<T>() };

  /** In order of rank. */
  constructor(items: readonly T[]) {
    const runs = items.map(({ pattern }) => runsOf(pattern));
    const counts = new Map<string, number>();
    for (const { text } of runs.flat()) counts.set(text, (counts.get(text) ?? 0) + 1);
    // Looking inside a host costs more than looking at its ends.
    const cost = ({ text, side }: Run): number =>
      text === '' ? Number.MAX_VALUE : (counts.get(text) as number) + (side === 'inside' ? 8 : 0);
    for (const [index, item] of items.entries()) {
      const { side, text } = (runs[index] as Run[]).reduce((best, run) => (cost(run) < cost(best) ? run : best));
      append(this.buckets[side].byText, text, item);
      this.buckets[side].lengths.add(text.length);
    }
  }

  /** The match of lowest rank, if that is below `before`. */
  first(host: string, before: number): T | undefined {
    const { start, end, inside } = this.buckets;
    let best: T | undefined;
    for (const length of end.lengths)
      best = firstIn(end.byText.get(host.slice(-length)), host, best?.rank ?? before) ?? best;
    for (const length of start.lengths)
      best = firstIn(start.byText.get(host.slice(0, length)), host, best?.rank ?? before) ?? best;
    for (const length of inside.lengths) {
      for (let at = 0; at + length <= host.length; at++) {
        best = firstIn(inside.byText.get(host.slice(at, at + length)), host, best?.rank ?? before) ?? best;
      }
    }
    return best;
  }
}

function firstIn<T extends { readonly pattern: string; readonly rank: number }>(
  items: readonly T[] | undefined,
  host: string,
  before: number,
): T | undefined {
  if (!items) return undefined;
  for (const item of items) {
    if (item.rank >= before) break;
    if (matchesAlias(item.pattern, host)) return item;
  }
  return undefined;
}
