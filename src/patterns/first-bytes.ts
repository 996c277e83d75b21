import { membersOf } from '../../grammar/pattern/byte-sets';
import { cached } from '../collections';
import { firstSetOf, isAnchored } from './edges';
import type { Pattern } from './pattern';

export interface FirstBytes {
  /** In order, each byte that a matching subject can begin with. It may have more, but never lacks one. */
  readonly bytes: string;
  readonly matchesEmpty: boolean;
}

/** Undefined unless the pattern is known, and anchored at the start in every alternative. */
export const firstBytesOf = cached((pattern: Pattern): FirstBytes | undefined => {
  const { tree } = pattern;
  if (!tree || !isAnchored(tree)) return undefined;
  const empty = pattern.match('');
  if (empty === undefined) return undefined;
  return { bytes: String.fromCharCode(...membersOf(firstSetOf(tree))), matchesEmpty: empty !== null };
});
