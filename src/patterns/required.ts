import { type Anchor, childrenOf, type PatternNode, type Text } from '../../grammar/pattern/ast';
import { lengthsOf } from '../../grammar/pattern/lengths';
import type { Pattern } from './pattern';

/** The parts that every match passes through, in order, with the groups around them opened. */
function requiredParts(node: PatternNode, parts: PatternNode[] = []): readonly PatternNode[] {
  const isPassed = node.kind === 'group' || node.kind === 'atomic' || (node.kind === 'repeat' && node.min > 0);
  if (node.kind === 'sequence') for (const item of node.items) requiredParts(item, parts);
  else if (isPassed) requiredParts(node.body, parts);
  else parts.push(node);
  return parts;
}

/** A rare construct, such as `(*ACCEPT)`, can end a match early. */
const knownTree = (pattern: Pattern): PatternNode | undefined => (pattern.isKnown ? pattern.tree : undefined);

/** Literal texts that every match holds, in order. Nothing is taken from inside a choice. */
export function requiredTextsOf(pattern: Pattern): Text[] {
  const tree = knownTree(pattern);
  return tree ? requiredParts(tree).filter((part) => part.kind === 'text') : [];
}

/** `node` must take a byte, and stands after an `anchor` at the end or before one at the start. */
export interface DeadEnd {
  readonly anchor: Anchor;
  readonly node: PatternNode;
}

const takesByte = (node: PatternNode): boolean => lengthsOf(node).min > 0;

function deadEndAmong(parts: readonly PatternNode[]): DeadEnd | undefined {
  let end: Anchor | undefined;
  let taker: PatternNode | undefined;
  for (const part of parts) {
    if (part.kind === 'anchor' && part.at === 'start' && taker) return { anchor: part, node: taker };
    if (part.kind === 'anchor' && part.at === 'end') end ??= part;
    if (!takesByte(part)) continue;
    if (end) return { anchor: end, node: part };
    taker = part;
  }
  return undefined;
}

function deadEndsIn(node: PatternNode): DeadEnd[] {
  const parts = requiredParts(node);
  const found = deadEndAmong(parts);
  return found ? [found] : parts.flatMap((part) => childrenOf(part).flatMap(deadEndsIn));
}

/** One for each alternative or optional part that can never match. The rest of the pattern still may. */
export function deadEndsOf(pattern: Pattern): DeadEnd[] {
  const tree = knownTree(pattern);
  return tree ? deadEndsIn(tree) : [];
}

function isDead(node: PatternNode): boolean {
  const parts = requiredParts(node);
  return (
    deadEndAmong(parts) !== undefined ||
    parts.some((part) => part.kind === 'alternation' && part.branches.every(isDead))
  );
}

/** Every way through the pattern has a dead end. False says nothing; `TextSet` is exact. */
export function canNeverMatch(pattern: Pattern): boolean {
  const tree = knownTree(pattern);
  return tree !== undefined && isDead(tree);
}
