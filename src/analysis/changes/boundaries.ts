import { groupBy } from '../../collections';
import { TextSet } from '../../patterns/text-set';
import type { Condition } from '../../response/mod-rewrite/rules';
import { folderPart } from '../responses/areas';
import { exactSet, setOfUniverse } from '../responses/regions';
import { joinTraits, type Traits, traitsMeeting, traitsOfCondition } from '../responses/traits';
import type { EditedSpot, Spot } from './spots';

const MOST_OPERATIONS = 300;
/** One that runs into the limit on states takes as long as this many others. */
const COST_OF_FAILURE = 100;

/** A `?` or `#` in a path, escaped as it must be, is no request that anyone makes. */
const isAskable = (text: string | undefined): text is string =>
  text !== undefined && /^[ -"$->@-~]{0,2000}$/.test(text);

/** Finds with automata the requests that lie between two patterns, which no example of either need be. */
export class Boundaries {
  private left = MOST_OPERATIONS;
  /** Some patterns were too many or too tangled, so only examples of them were tried. */
  isPartial = false;

  /** What only one of a line's old and new pattern takes. */
  *ofEdits(edited: readonly EditedSpot[]): Generator<string> {
    for (const [first, ...others] of groupBy(edited, ({ edit }) => edit).values()) {
      const [old, now] = [first as Spot, others.find(({ line }) => line === first?.edit.after)];
      if (!now || !old.region || !now.region || this.isAlike(old, now)) continue;
      const [a, b] = [this.setOf(old), this.setOf(now)];
      yield* this.pathsIn(old, () => a?.without(b));
      yield* this.pathsIn(now, () => b?.without(a));
    }
  }

  /** What the line shares with each of the others, and what it has to itself. */
  *ofOverlaps(spot: Spot, others: readonly Spot[]): Generator<string> {
    const rivals = others.filter((other) => other.region && other.subject !== 'name' && !this.isAlike(spot, other));
    const hasPattern = [spot, ...rivals].some(({ region }) => region && 'pattern' in region);
    const own = spot.region && spot.subject !== 'name' && rivals.length > 0 && hasPattern && this.setOf(spot);
    if (!own) return;
    let alone = own;
    for (const rival of rivals) {
      const set = this.setOf(rival);
      yield* this.pathsIn(spot, () => own.and(set));
      const rest = set && this.counted(() => alone.without(set));
      if (rest?.isEmpty() === false) alone = rest;
    }
    yield* this.pathsIn(spot, () => alone);
  }

  /** Requests that meet only one of a condition's old and new pattern, and the rest of the rule's conditions. */
  ofConditions(olds: readonly Condition[], news: readonly Condition[]): Traits[] {
    const lacks = (others: readonly Condition[], { pattern }: Condition): boolean =>
      pattern !== undefined && !others.some((other) => other.pattern === pattern);
    const between = (own: readonly Condition[], others: readonly Condition[]): Traits[] =>
      own.flatMap((condition) => {
        const other = others.find((each) => each.input === condition.input && lacks(own, each))?.pattern;
        const { pattern } = condition;
        if (!other || !pattern || !lacks(others, condition)) return [];
        const operand = this.counted(() => TextSet.matching(pattern)?.without(TextSet.matching(other)))?.example();
        const given = operand ? traitsOfCondition({ ...condition, test: '=', operand, pattern: undefined }) : [];
        return traitsMeeting(own).flatMap((rest) => given.slice(0, 1).map((each) => joinTraits(rest, each)));
      });
    return [...between(olds, news), ...between(news, olds)];
  }

  private isAlike({ region: a, subject }: Spot, { region: b, subject: other }: Spot): boolean {
    if (!a || !b || subject !== other) return false;
    return 'prefix' in a ? 'prefix' in b && a.prefix === b.prefix : 'pattern' in b && a.pattern === b.pattern;
  }

  private counted(make: () => TextSet | undefined): TextSet | undefined {
    const set = this.left > 0 ? make() : undefined;
    this.left -= set ? 1 : COST_OF_FAILURE;
    this.isPartial ||= !set;
    return set;
  }

  /** Of URL paths, or of names for a `<Files>` section. */
  private setOf({ region, subject, area }: Spot): TextSet | undefined {
    const set = this.counted(
      () => region && exactSet(region)?.and(setOfUniverse(subject === 'path' ? 'slash' : 'bare')),
    );
    return subject === 'below' ? set?.after(area.paths[0] ?? '/') : set;
  }

  private pathsIn({ subject, area }: Spot, make: () => TextSet | undefined): string[] {
    const example = this.counted(make)?.example();
    return isAskable(example) ? [(subject === 'name' ? folderPart(area.paths[0] ?? '/') : '') + example] : [];
  }
}
