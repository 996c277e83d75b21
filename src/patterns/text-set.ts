import type { DFA } from 'refa';
import { LIMITS } from '../limits';
import type { Pattern } from './pattern';
import { RANKS, rankOf } from './readable';
import { refa } from './refa';
import { spendStep } from './search';
import { statesOf } from './states';
import { transitionsOf } from './transitions';

/** Making a state takes about as long as this many steps of a match. */
const STEPS_PER_STATE = 1_000;

const BYTES = { maxCharacter: 255 };

/** Undefined past the limit on states. */
function withinLimit<T>(work: (limit: number) => T): T | undefined {
  try {
    return work(LIMITS.automatonStates);
  } catch (error) {
    if (error instanceof refa().TooManyNodesError) return undefined;
    throw error;
  }
}

function limited(build: (factory: DFA.LimitedNodeFactory) => DFA): DFA | undefined {
  const automaton = withinLimit((limit) => build(new (refa().DFA.LimitedNodeFactory)(limit)));
  spendStep(STEPS_PER_STATE * (automaton?.countNodes() ?? LIMITS.automatonStates));
  automaton?.minimize();
  return automaton;
}

function automatonOf({ tree }: Pattern, isLoose: boolean): DFA | undefined {
  const states = tree && statesOf(tree, isLoose);
  return states && limited((factory) => refa().DFA.fromTransitionIterator(transitionsOf(tree, states), BYTES, factory));
}

/** The shortest member with no byte ranked after `worst`, and of those the first by rank. */
function shortestIn({ initial, finals }: DFA, worst: number): string | undefined {
  const texts = new Map([[initial, '']]);
  for (const [node, text] of texts) {
    if (finals.has(node)) return text;
    const steps = Array.from(node.out, ([{ min, max }, to]) => {
      let byte = min;
      for (let other = min + 1; other <= max; other++) if (rankOf(other) < rankOf(byte)) byte = other;
      return { byte, to };
    });
    for (const { byte, to } of steps.sort((a, b) => rankOf(a.byte) - rankOf(b.byte)))
      if (rankOf(byte) <= worst && !texts.has(to)) texts.set(to, text + String.fromCharCode(byte));
  }
  return undefined;
}

const exactSets = new WeakMap<Pattern, TextSet | undefined>();
const looseSets = new WeakMap<Pattern, TextSet>();

/**
 * A set of byte strings, which never changes. The first use loads refa, so try `Pattern.prefix` first.
 * Undefined means not known: past the limit on states, or given a set that was itself not known.
 */
export class TextSet {
  private complement: TextSet | undefined;

  private constructor(private readonly automaton: DFA) {}

  private static of(automaton: DFA | undefined): TextSet | undefined {
    return automaton && new TextSet(automaton);
  }

  static all(): TextSet {
    return new TextSet(refa().DFA.all(BYTES));
  }

  static none(): TextSet {
    return new TextSet(refa().DFA.empty(BYTES));
  }

  static exactly(bytes: string): TextSet {
    return new TextSet(refa().DFA.emptyWord(BYTES)).after(bytes);
  }

  static startingWith(bytes: string): TextSet {
    return TextSet.all().after(bytes);
  }

  /** The subjects in which the pattern finds a match. Not known for look-arounds, back-references and atomic forms. */
  static matching(pattern: Pattern): TextSet | undefined {
    if (!exactSets.has(pattern)) exactSets.set(pattern, TextSet.of(automatonOf(pattern, false)));
    return exactSets.get(pattern);
  }

  /** `matching` is not known for no other reason than the limit on states. */
  static isTooLarge(pattern: Pattern): boolean {
    return !TextSet.matching(pattern) && pattern.tree !== undefined && statesOf(pattern.tree, false) !== undefined;
  }

  /** Has every subject in which the pattern finds a match, and perhaps more. */
  static mayMatch(pattern: Pattern): TextSet {
    const set =
      looseSets.get(pattern) ??
      TextSet.matching(pattern) ??
      TextSet.of(automatonOf(pattern, true)) ??
      TextSet.startingWith(pattern.ignoresCase ? (/^[^a-z]*/.exec(pattern.prefix)?.[0] ?? '') : pattern.prefix);
    looseSets.set(pattern, set);
    return set;
  }

  and(other: TextSet | undefined): TextSet | undefined {
    return (
      other && TextSet.of(limited((factory) => refa().DFA.fromIntersection(this.automaton, other.automaton, factory)))
    );
  }

  or(other: TextSet | undefined): TextSet | undefined {
    return this.not().without(other)?.not();
  }

  without(other: TextSet | undefined): TextSet | undefined {
    return this.and(other?.not());
  }

  not(): TextSet {
    if (this.complement) return this.complement;
    const automaton = this.automaton.copy(refa().DFA.nodeFactory);
    automaton.complement(refa().DFA.nodeFactory);
    this.complement = new TextSet(automaton);
    this.complement.complement = this;
    return this.complement;
  }

  /** Each member with `prefix` before it. */
  after(prefix: string): TextSet {
    if (prefix === '') return this;
    const { DFA: Automaton } = refa();
    const rest = this.automaton.copy(Automaton.nodeFactory);
    const builder = new Automaton.Builder(Automaton.nodeFactory);
    let node = builder.initial;
    for (let index = 0; index < prefix.length; index++) {
      const next = index === prefix.length - 1 ? rest.initial : builder.createNode();
      node.out.set(prefix.charCodeAt(index), next);
      node = next;
    }
    for (const final of rest.finals) builder.makeFinal(final);
    return new TextSet(Automaton.fromBuilder(builder, BYTES));
  }

  isEmpty(): boolean {
    return this.automaton.isEmpty;
  }

  isSubsetOf(other: TextSet | undefined): boolean | undefined {
    return other && withinLimit((limit) => refa().isDisjointWith(this.automaton, other.not().automaton, limit));
  }

  has(bytes: string): boolean {
    return this.automaton.test(Array.from(bytes, (byte) => byte.charCodeAt(0)));
  }

  /** A short member, in plain characters if there is such a one. Undefined if the set is empty. */
  example(): string | undefined {
    const { automaton } = this;
    return (
      shortestIn(automaton, RANKS.plain) ?? shortestIn(automaton, RANKS.printable) ?? shortestIn(automaton, Infinity)
    );
  }
}
