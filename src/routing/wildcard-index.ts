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
  /** Each length that a run has, with the first letters of those runs. Most hosts can be ruled out by one letter. */
  readonly shapes: { readonly length: number; initials: string }[] = [];

  add(text: string, item: T): void {
    append(this.byText, text, item);
    const shape = this.shapes.find(({ length }) => length === text.length);
    if (!shape) this.shapes.push({ length: text.length, initials: text.slice(0, 1) });
    else if (!shape.initials.includes(text.slice(0, 1))) shape.initials += text[0];
  }

  /** Those filed under the piece of the host that starts at `start`. */
  at(host: string, start: number, { length, initials }: Buckets<T>['shapes'][number]): T[] | undefined {
    if (start < 0 || (length > 0 && !initials.includes(host[start] ?? ' '))) return undefined;
    return this.byText.get(host.slice(start, start + length));
  }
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
      this.buckets[side].add(text, item);
    }
  }

  /** The match of lowest rank, if that is below `before`. */
  first(host: string, before: number): T | undefined {
    const { start, end, inside } = this.buckets;
    let best: T | undefined;
    for (const shape of end.shapes) best = firstIn(end.at(host, host.length - shape.length, shape), host, best?.rank ?? before) ?? best;
    for (const shape of start.shapes) best = firstIn(start.at(host, 0, shape), host, best?.rank ?? before) ?? best;
    for (const shape of inside.shapes) {
      for (let at = 0; at + shape.length <= host.length; at++) best = firstIn(inside.at(host, at, shape), host, best?.rank ?? before) ?? best;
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
