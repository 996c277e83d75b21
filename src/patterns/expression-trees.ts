import { type Condition, type Word, withoutEscapes } from '../../grammar/expression/ast';
import { parseCondition, parseString } from '../../grammar/expression/parse';
import { cachedLately } from '../collections';
import { toBytes } from './bytes';

/** An editor's server lives long, and sees each half-typed expression. */
const MOST_KEPT = 10_000;

/** Undefined where Apache cannot read it. */
export const conditionTree = cachedLately((text): Condition | undefined => parseCondition(text).tree, MOST_KEPT);

export const stringTree = cachedLately((text): Word | undefined => parseString(text).tree, MOST_KEPT);

/** The bytes of a word that is the same for every request. */
export function constantOf(word: Word): string | undefined {
  if (word.kind === 'number') return word.written;
  if (word.kind === 'text') return withoutEscapes(toBytes(word.written));
  if (word.kind !== 'joined') return undefined;
  const parts = word.parts.map(constantOf);
  return parts.includes(undefined) ? undefined : parts.join('');
}
