import type { ByteSet } from './byte-sets';

/** Offsets in the pattern as it was written. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Literal bytes, with escapes read. Neighbours are joined, so `a\.b` is one node. */
export interface Text extends Span {
  readonly kind: 'text';
  readonly bytes: string;
  readonly ignoresCase: boolean;
}

/** One byte of several: `.`, `\d` or `[a-z]`. Where case is ignored, the set has both cases. */
export interface OneOf extends Span {
  readonly kind: 'set';
  readonly set: ByteSet;
}

/** With Apache's options `^` is `start` and `$` is `end`. `last-line-end` is `\Z`. */
export type Place = 'start' | 'end' | 'line-start' | 'line-end' | 'last-line-end' | 'word-edge' | 'no-word-edge';

export interface Anchor extends Span {
  readonly kind: 'anchor';
  readonly at: Place;
}

export interface Sequence extends Span {
  readonly kind: 'sequence';
  readonly items: readonly PatternNode[];
}

export interface Alternation extends Span {
  readonly kind: 'alternation';
  readonly branches: readonly PatternNode[];
}

export interface Group extends Span {
  readonly kind: 'group';
  /** Undefined if it does not capture. */
  readonly number: number | undefined;
  readonly body: PatternNode;
}

/** `(?>…)`, and what a possessive quantifier means. */
export interface Atomic extends Span {
  readonly kind: 'atomic';
  readonly body: PatternNode;
}

export interface LookAround extends Span {
  readonly kind: 'look';
  readonly isBehind: boolean;
  readonly isNegated: boolean;
  readonly body: PatternNode;
}

export interface Repeat extends Span {
  readonly kind: 'repeat';
  readonly min: number;
  readonly max: number;
  readonly isLazy: boolean;
  readonly body: PatternNode;
}

export interface BackReference extends Span {
  readonly kind: 'reference';
  /** Several groups may share a name. The first that is set counts. */
  readonly numbers: readonly number[];
  readonly ignoresCase: boolean;
}

/** A rare construct, or one whose meaning depends on PCRE2's version. */
export interface Unknown extends Span {
  readonly kind: 'unknown';
}

export type PatternNode =
  Text | OneOf | Anchor | Sequence | Alternation | Group | Atomic | LookAround | Repeat | BackReference | Unknown;

/** Inline flags are applied to the nodes, and leave none of their own. */
export interface PatternTree {
  readonly root: PatternNode;
  /** Undefined if a construct changes how the rest is read. The root is then `unknown`. */
  readonly groupCount: number | undefined;
  /** The first group of each name. */
  readonly groupNames: ReadonlyMap<string, number>;
  /** No part of it is unknown. */
  readonly isKnown: boolean;
}

export interface PatternFault {
  readonly offset: number;
  readonly reason: string;
}

export const branchesOf = (node: PatternNode): readonly PatternNode[] =>
  node.kind === 'alternation' ? node.branches : [node];

export function childrenOf(node: PatternNode): readonly PatternNode[] {
  if (node.kind === 'sequence') return node.items;
  if (node.kind === 'alternation') return node.branches;
  return 'body' in node ? [node.body] : [];
}

export const contains = (node: PatternNode, test: (node: PatternNode) => boolean): boolean =>
  test(node) || childrenOf(node).some((child) => contains(child, test));
