import { lastPassing } from '../../grammar/config/offset-map';
import { append } from '../collections';
import { lowerBytes } from '../patterns/bytes';
import type { Pattern } from '../patterns/pattern';
import { requiredTextsOf } from '../patterns/required';

/** Below this it is quicker to try every line. */
const FEW = 12;
/** Of a text that may stand anywhere, only the end is looked for, which keeps the lengths to try few. */
const LONGEST_INNER = 12;

/** What a line needs of a path: a pattern's literal parts, or a text to start with. Empty for nothing. */
export type Need = Pattern | string;

const prefixOf = (need: Need): string => lowerBytes(typeof need === 'string' ? need : need.prefix);

const innerTextsOf = (need: Need): string[] =>
  typeof need === 'string' ? [] : requiredTextsOf(need).map(({ bytes }) => lowerBytes(bytes.slice(-LONGEST_INNER)));

function countsOf(texts: readonly string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const text of texts) counts.set(text, (counts.get(text) ?? 0) + 1);
  return counts;
}

/** From a text to the positions of the lines that need it. */
class Keys {
  readonly positions = new Map<string, number[]>();
  private readonly lengths = new Set<number>();

  add(text: string, position: number): void {
    append(this.positions, text, position);
    this.lengths.add(text.length);
  }

  collectAt(subject: string, start: number, lists: number[][]): void {
    for (const length of this.lengths) {
      const list = start + length <= subject.length && this.positions.get(subject.slice(start, start + length));
      if (list) lists.push(list);
    }
  }
}

/** Finds the lines of a long list that a path could match, each by the rarest literal text that it needs. */
export class LiteralIndex<T> {
  private keys: { readonly leading: Keys; readonly inner: Keys } | undefined;
  private last: { readonly subject: string; readonly lists: readonly number[][] } | undefined;

  constructor(
    readonly items: readonly T[],
    private readonly needOf: (item: T) => Need,
  ) {}

  /** The position of the first item from `from` on that could match; the list's length for none. */
  next(subject: string, from: number): number {
    if (this.items.length <= FEW) return from;
    let best = this.items.length;
    for (const list of this.listsFor(subject))
      best = Math.min(best, list[lastPassing(list, (position) => position < from) + 1] ?? best);
    return best;
  }

  *candidates(subject: string): Generator<T> {
    for (let at = this.next(subject, 0); at < this.items.length; at = this.next(subject, at + 1))
      yield this.items[at] as T;
  }

  private listsFor(subject: string): readonly number[][] {
    if (this.last?.subject === subject) return this.last.lists;
    this.keys ??= this.build();
    const { leading, inner } = this.keys;
    const lowered = lowerBytes(subject);
    const lists: number[][] = [];
    leading.collectAt(lowered, 0, lists);
    for (let start = 0; inner.positions.size > 0 && start < lowered.length; start++)
      inner.collectAt(lowered, start, lists);
    this.last = { subject, lists };
    return lists;
  }

  private build(): { leading: Keys; inner: Keys } {
    const needs = this.items.map(this.needOf);
    const prefixes = needs.map(prefixOf);
    const sharing = countsOf(prefixes);
    const texts = needs.map((need, at) => ((sharing.get(prefixes[at] as string) ?? 0) > 4 ? innerTextsOf(need) : []));
    const needing = countsOf(texts.flat());
    const [leading, inner] = [new Keys(), new Keys()];
    for (const [position, prefix] of prefixes.entries()) {
      const count = (text: string): number => needing.get(text) ?? 0;
      const [rarest] = (texts[position] as string[]).sort((a, b) => count(a) - count(b) || b.length - a.length);
      if (rarest !== undefined && count(rarest) < (sharing.get(prefix) ?? 0)) inner.add(rarest, position);
      else leading.add(prefix, position);
    }
    return { leading, inner };
  }
}
