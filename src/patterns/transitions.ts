import type { CharSet, TransitionIterator } from 'refa';
import { contains, type PatternNode } from '../../grammar/pattern/ast';
import {
  ANY_BYTE,
  allBut,
  type ByteSet,
  byteRanges,
  membersOf,
  NEWLINE,
  POSIX_CLASSES,
} from '../../grammar/pattern/byte-sets';
import { getOrAdd } from '../collections';
import { isAt } from './places';
import { refa } from './refa';
import type { State, States } from './states';

// refa has no anchors. An anchor depends only on the kinds of byte on its two sides, so each state is paired with
// the kind that came before it, and is left once for each kind that may come next.

/** Bytes that no anchor tells apart, and a text that stands for them. */
interface Kind {
  readonly set: ByteSet;
  readonly sample: string;
}

/** A line break that ends the subject, before which `\Z` holds too. */
const LAST = '\n';

function kindsFor(root: PatternNode): readonly Kind[] {
  if (!contains(root, (node) => node.kind === 'anchor' && node.at !== 'start' && node.at !== 'end'))
    return [{ set: ANY_BYTE, sample: '-' }];
  const word = byteRanges(POSIX_CLASSES.word);
  return [
    { set: word, sample: 'a' },
    { set: NEWLINE, sample: '\n\n' },
    { set: NEWLINE, sample: LAST },
    { set: allBut(word | NEWLINE), sample: '-' },
  ];
}

interface Position {
  readonly state: State;
  readonly before: string;
}

/** The states that take a byte, and can be reached without taking one. */
function reachable({ state, before }: Position, after: string): State[] {
  const seen = new Set([state]);
  for (const { set, at, next } of seen)
    if (set === undefined && (!at || isAt(at, before + after, before.length))) for (const each of next) seen.add(each);
  return [...seen].filter(({ set }) => set !== undefined);
}

/** The states in the form that refa reads. */
export function transitionsOf(root: PatternNode, { first, matched }: States): TransitionIterator<Position> {
  const kinds = kindsFor(root);
  const positions = new Map<State, Map<string, Position>>();
  const charSets = new Map<ByteSet, CharSet>();
  const positionOf = (state: State, before: string): Position =>
    getOrAdd(
      getOrAdd(positions, state, () => new Map()),
      before,
      () => ({ state, before }),
    );
  const charSetOf = (set: ByteSet): CharSet =>
    getOrAdd(charSets, set, () => refa().CharSet.fromCharacters(255, membersOf(set)));

  const getOut = (from: Position): ReadonlyMap<Position, CharSet> => {
    const out = new Map<Position, ByteSet>();
    for (const { set, sample } of from.before === LAST ? [] : kinds)
      for (const state of reachable(from, sample)) {
        const taken = (state.set as ByteSet) & set;
        const to = positionOf(state.next[0] as State, sample);
        if (taken !== 0n) out.set(to, (out.get(to) ?? 0n) | taken);
      }
    return new Map(Array.from(out, ([to, set]) => [to, charSetOf(set)]));
  };
  return { initial: positionOf(first, ''), getOut, isFinal: (from) => reachable(from, '').includes(matched) };
}
