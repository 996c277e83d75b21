import type { PatternNode } from '../../grammar/pattern/ast';
import type { Program } from './instructions';
import { type Match, Matcher } from './matcher';
import { type Cost, nativeCostOf, regExpOf, waysOn } from './native';
import { compile } from './program';

/** A RegExp is run only where it has fewer ways than this to try. */
const NATIVE_WAYS = 200_000;
/** It seldom tries them all, and is quick about it. */
const WAYS_IN_A_STEP = 256;
/** Compiling a RegExp takes about as long as this many runs of the matcher. */
export const COLD_RUNS = 50;

let matcher: Matcher | undefined;
let steps = 0;

/** The steps that all matches have taken so far. To keep to a budget, take the difference of two readings. */
export const stepsSpent = (): number => steps;

export function spendStep(count = 1): void {
  steps += count;
}

/** Looks for one pattern in subjects, by the quickest means. Neither answer nor steps depend on earlier runs. */
export class Search {
  private readonly cost: Cost;
  private runs = 0;
  private regExp: RegExp | undefined;
  /** Null until it is needed. */
  private program: Program | undefined | null = null;

  constructor(
    private readonly root: PatternNode,
    private readonly groupCount: number,
  ) {
    this.cost = nativeCostOf(root, groupCount);
  }

  in(subject: string): Match | null | undefined {
    const ways = waysOn(this.cost, subject);
    if (ways >= NATIVE_WAYS) {
      const match = this.byMatcher(subject);
      steps += this.program ? (matcher as Matcher).stepsTaken : 0;
      return match;
    }
    steps += Math.ceil(ways / WAYS_IN_A_STEP);
    const match = this.regExp || ++this.runs > COLD_RUNS ? undefined : this.byMatcher(subject);
    return match === undefined ? this.byRegExp(subject) : match;
  }

  private byMatcher(subject: string): Match | null | undefined {
    if (this.program === null) this.program = compile(this.root, this.groupCount);
    matcher ??= new Matcher();
    return this.program && matcher.match(this.program, subject);
  }

  private byRegExp(subject: string): Match | null {
    this.regExp ??= regExpOf(this.root);
    const found = this.regExp.exec(subject);
    return found && { start: found.index, end: found.index + found[0].length, groups: [...found] };
  }
}
