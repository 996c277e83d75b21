import { matchesAlias } from '../apache/wildcards';
import { append, getOrAdd } from '../collections';

interface Ranked {
  readonly pattern: string;
  readonly rank: number;
}

interface Run {
  readonly side: 'start' | 'end' | 'inside';
  readonly text: string;
}

/** The patterns whose runs have one side and one length. */
interface Shelf<T> {
  readonly side: Run['side'];
  readonly length: number;
  /** The runs' first letters, by which most hosts are ruled out. */
  initials: string;
  readonly byText: Map<string, T[]>;
}

function runsOf(pattern: string): Run[] {
  const texts = pattern.split(/[*?]+/);
  return texts.map((text, index) => ({
    text,
    side: index === 0 ? 'start' : index === texts.length - 1 ? 'end' : 'inside',
  }));
}

/** Finds the first pattern that matches a host without trying them all: each is filed under its rarest literal run. */
export class WildcardIndex<T extends Ranked> {
  private readonly shelves: Shelf<T>[];

  /** In order of rank. */
  constructor(items: readonly T[]) {
    const runs = items.map(({ pattern }) => runsOf(pattern));
    const counts = new Map<string, number>();
    for (const { text } of runs.flat()) counts.set(text, (counts.get(text) ?? 0) + 1);
    // Looking inside a host costs more than looking at its ends.
    const cost = ({ text, side }: Run): number =>
      text === '' ? 2 ** 29 : (counts.get(text) as number) + (side === 'inside' ? 8 : 0);
    const shelves = new Map<string, Shelf<T>>();
    for (const [index, item] of items.entries()) {
      const { side, text } = (runs[index] as Run[]).reduce((best, run) => (cost(run) < cost(best) ? run : best));
      const shelf = getOrAdd(shelves, `${side} ${text.length}`, () => ({
        side,
        length: text.length,
        initials: '',
        byText: new Map(),
      }));
      if (!shelf.initials.includes(text.slice(0, 1))) shelf.initials += text[0];
      append(shelf.byText, text, item);
    }
    this.shelves = [...shelves.values()];
  }

  /** The match of lowest rank, if that is below `before`. */
  first(host: string, before: number): T | undefined {
    let best: T | undefined;
    for (let index = 0; index < this.shelves.length; index++) {
      const { side, length, initials, byText } = this.shelves[index] as Shelf<T>;
      const last = host.length - length;
      if (last < 0) continue;
      for (let at = side === 'end' ? last : 0; at <= (side === 'start' ? 0 : last); at++) {
        if (length > 0 && !initials.includes(host[at] as string)) continue;
        const items = byText.get(host.slice(at, at + length));
        if (items) best = firstIn(items, host, best?.rank ?? before) ?? best;
      }
    }
    return best;
  }
}

function firstIn<T extends Ranked>(items: readonly T[], host: string, before: number): T | undefined {
  for (const item of items) {
    if (item.rank >= before) break;
    if (matchesAlias(item.pattern, host)) return item;
  }
  return undefined;
}
