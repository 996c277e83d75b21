import { lastPassing } from '../../../grammar/config/offset-map';
import { append, groupBy } from '../../collections';
import type { Node } from '../../load/effective-config';
import { TextSet } from '../../patterns/text-set';
import { LiteralIndex, type Need } from '../../response/literal-index';
import type { Condition } from '../../response/mod-rewrite/rules';
import type { Effort } from './effort';
import { Prefixes, prefixOfNeed } from './prefixes';
import {
  exactSet,
  holds,
  membersOf,
  needOfRegion,
  outerSet,
  plainlyCovers,
  type Region,
  setOfUniverse,
  type Universe,
} from './regions';

/** One line in an order where the first to match has the request. */
export interface Taker {
  readonly line: Node;
  readonly region: Region;
  /** Each group of conditions that are joined by `[OR]`, as their texts. All groups must hold. */
  readonly conditions: readonly (readonly string[])[];
  /** Those, and whatever else is known to hold when its pattern matches. */
  readonly given: readonly (readonly string[])[];
  /** Whenever it matches, no later line gets the request. */
  readonly takes: boolean;
  /** It takes only from the lines before this position, as `ProxyPass … !` takes from other `ProxyPass` lines alone. */
  readonly reach: number;
  /** The first position whose line sees the path that this one does, and cannot be jumped over on the way to it. */
  readonly from: number;
}

/** A condition means the same on another rule unless it looks at what that rule, or one between, has captured or set. */
const textOf = ({ input, written, ignoresCase, test, operand, line }: Condition): string =>
  /[$%]\d|ENV:/i.test(input) || (test === 'expr' && /\$\d|env/i.test(operand))
    ? `line ${line.order}`
    : `${input} ${written} ${ignoresCase}`;

export const NO_SUCH_FILE: readonly (readonly string[])[] = ['REQUEST', 'SCRIPT'].flatMap((name) =>
  [...'fdls'].map((test) => [`%{${name}_FILENAME} !-${test} false`]),
);

export function groupsOf(conditions: readonly Condition[]): string[][] {
  const groups: string[][] = [[]];
  for (const condition of conditions) {
    groups.at(-1)?.push(textOf(condition));
    if (!condition.orNext) groups.push([]);
  }
  // What is left ends in `[OR]`, and always holds.
  return groups.slice(0, -1);
}

const implies = ({ given: own }: Taker, { conditions: others }: Taker): boolean =>
  others.every((group) => own.some((each) => each.every((text) => group.includes(text))));

const MOST_JOINED = 12;
/** Besides what its automata take. */
const STEPS_PER_PROOF = 500;
const STEPS_PER_CANDIDATE = 5;

const prefixOf = ({ region }: Taker): string => prefixOfNeed(needOfRegion(region));

const isTooLarge = ({ region }: Taker): boolean => 'pattern' in region && TextSet.isTooLarge(region.pattern);

/** The positions by their rarest condition, so that a list of one pattern under many conditions is not searched whole. */
function indexed(takers: readonly Taker[]): Map<string, LiteralIndex<number>> {
  const uses = groupBy(
    takers.flatMap(({ conditions }) => conditions.flat()),
    (text) => text,
  );
  const usesOf = (group: readonly string[]): number =>
    group.reduce((sum, text) => sum + (uses.get(text)?.length ?? 0), 0);
  const rarestOf = (groups: Taker['conditions']): readonly string[] =>
    groups.length > 0 ? groups.reduce((a, b) => (usesOf(b) < usesOf(a) ? b : a)) : [''];
  const positions = new Map<string, number[]>();
  for (const [position, { conditions, takes }] of takers.entries())
    for (const key of takes ? rarestOf(conditions) : []) append(positions, key, position);
  const needAt = (at: number): Need => needOfRegion((takers[at] as Taker).region);
  return new Map([...positions].map(([key, list]) => [key, new LiteralIndex(list, needAt)]));
}

/** Proves that earlier lines take every request that a line could. */
export class Takers {
  /** Made when a line first needs it. In most short lists no two can meet. */
  private lists: Map<string, LiteralIndex<number>> | undefined;
  /** Those that take only from some of the lines after them. */
  private readonly shortOf: readonly number[];
  private readonly shortestReach: number;
  private readonly prefixes: Prefixes;

  constructor(
    readonly takers: readonly Taker[],
    /** What the line at a position may see. */
    readonly universeAt: (position: number) => Universe,
    private readonly effort: Effort,
  ) {
    this.shortOf = [...takers.keys()].filter((at) => (takers[at] as Taker).reach < takers.length);
    this.prefixes = new Prefixes(takers.map((taker) => (taker.takes ? prefixOf(taker) : undefined)));
    this.shortestReach = takers.reduce((least, { reach }) => Math.min(least, reach), takers.length);
  }

  /** The lines that between them take all that the line at this position would. Undefined if there is no proof. */
  hiding(position: number): Taker[] | undefined {
    const hidden = this.takers[position] as Taker;
    if (!this.prefixes.mayMeet(prefixOf(hidden), position) || this.effort.stopsAt(hidden.line)) return undefined;
    const universe = this.universeAt(position);
    const members = membersOf(hidden.region, universe);
    const found: Taker[] = [];
    for (const member of members) {
      const taker = this.firstOn(member, position);
      if (!taker) return undefined;
      if (plainlyCovers(taker.region, hidden.region, universe) && this.gaps(taker, position).length === 0)
        return [taker];
      found.push(taker);
    }
    return members.length > 0 ? this.prove(position, found[0] as Taker) : undefined;
  }

  /** Takes away what one line after another takes, until nothing is left or something that none does. */
  private prove(position: number, first: Taker): Taker[] | undefined {
    const { line, region } = this.takers[position] as Taker;
    let left = outerSet(region).and(setOfUniverse(this.universeAt(position)));
    const used: Taker[] = [];
    for (let taker: Taker | undefined = first; left && taker && !used.includes(taker) && used.length < MOST_JOINED; ) {
      this.effort.spend(STEPS_PER_PROOF);
      used.push(taker);
      const taken = this.gaps(taker, position).reduce(
        (set, gap) => set?.without(outerSet(gap.region)),
        exactSet(taker.region),
      );
      left = left.without(taken);
      if (left?.isEmpty()) return used;
      if (!left && (taken || isTooLarge(taker))) this.effort.leave(line);
      taker = left && this.firstOn(left.example() ?? '', position);
    }
    return undefined;
  }

  /** The lines before `taker` that would send a request past it, and on to the line at this position. */
  private gaps(taker: Taker, position: number): Taker[] {
    if (position < this.shortestReach) return [];
    const at = this.takers.indexOf(taker);
    const before = this.shortOf.slice(0, lastPassing(this.shortOf, (each) => each < at) + 1);
    this.effort.spend(before.length / 8 + at / 256);
    return before.map((each) => this.takers[each] as Taker).filter(({ reach }) => reach > at && reach <= position);
  }

  /** The first earlier line that surely takes the subject, whenever the conditions of the line at this position hold. */
  private firstOn(subject: string, position: number): Taker | undefined {
    const hidden = this.takers[position] as Taker;
    let best = position;
    this.lists ??= indexed(this.takers);
    for (const key of new Set(['', ...hidden.given.flat()])) {
      for (const at of this.lists.get(key)?.candidates(subject) ?? []) {
        if (at >= best) break;
        this.effort.spend(STEPS_PER_CANDIDATE);
        const taker = this.takers[at] as Taker;
        const isInLine = at >= hidden.from && taker.reach > position && implies(hidden, taker);
        if (
          isInLine &&
          holds(taker.region, subject) &&
          !this.gaps(taker, position).some((gap) => holds(gap.region, subject) !== false)
        )
          best = at;
      }
    }
    return best < position ? this.takers[best] : undefined;
  }
}
