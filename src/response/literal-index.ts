import { lastPassing } from '../../grammar/config/offset-map';
import { append } from '../collections';
import { lowerBytes } from '../patterns/bytes';

/** Below this it is quicker to try every line. */
const FEW = 12;

/** Finds the lines of a long list that a path could match, by the text that each match must start with. */
export class LiteralIndex<T> {
  private readonly positions = new Map<string, number[]>();
  private lengths: number[] | undefined;

  constructor(
    readonly items: readonly T[],
    private readonly prefixOf: (item: T) => string,
  ) {}

  /** The position of the first item from `from` on that could match; the list's length for none. */
  next(subject: string, from: number): number {
    if (this.items.length <= FEW) return from;
    const lowered = lowerBytes(subject);
    let best = this.items.length;
    for (const length of this.lengths ?? this.build()) {
      if (length > lowered.length) break;
      const list = this.positions.get(lowered.slice(0, length));
      if (list) best = Math.min(best, list[lastPassing(list, (position) => position < from) + 1] ?? best);
    }
    return best;
  }

  *candidates(subject: string): Generator<T> {
    for (let at = this.next(subject, 0); at < this.items.length; at = this.next(subject, at + 1))
      yield this.items[at] as T;
  }

  private build(): number[] {
    this.items.forEach((item, position) => {
      append(this.positions, lowerBytes(this.prefixOf(item)), position);
    });
    this.lengths = [...new Set([...this.positions.keys()].map(({ length }) => length))].sort((a, b) => a - b);
    return this.lengths;
  }
}
