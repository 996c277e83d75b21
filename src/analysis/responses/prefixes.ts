import { lastPassing } from '../../../grammar/config/offset-map';
import { lowerBytes } from '../../patterns/bytes';
import type { Need } from '../../response/literal-index';

/** What every path that the line takes starts with, in lower case. A run of slashes in a prefix stands for any run. */
export const prefixOfNeed = (need: Need): string =>
  lowerBytes(typeof need === 'string' ? need.replace(/\/\/.*/s, '/') : need.prefix);

/** The literal starts of a list's lines. It shows at a glance that most lines of a long list cannot meet. */
export class Prefixes {
  private readonly firstPositions = new Map<string, number>();
  private readonly sorted: readonly string[];
  private readonly lengths: readonly number[];

  constructor(prefixes: readonly (string | undefined)[]) {
    prefixes.forEach((prefix, position) => {
      if (prefix !== undefined && !this.firstPositions.has(prefix)) this.firstPositions.set(prefix, position);
    });
    this.sorted = [...this.firstPositions.keys()].sort();
    this.lengths = [...new Set(this.sorted.map(({ length }) => length))];
  }

  /** False if no line before this position could take a path that starts so. */
  mayMeet(start: string, before = Number.POSITIVE_INFINITY): boolean {
    const isEarlier = (length: number): boolean => (this.firstPositions.get(start.slice(0, length)) ?? before) < before;
    const next = this.sorted[lastPassing(this.sorted, (each) => each <= start) + 1];
    return next?.startsWith(start) === true || this.lengths.some(isEarlier);
  }
}
