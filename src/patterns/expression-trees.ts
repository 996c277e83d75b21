import { type Condition, type Word, withoutEscapes } from '../../grammar/expression/ast';
import { parseCondition, parseString } from '../../grammar/expression/parse';
import { getOrAdd } from '../collections';
import { toBytes } from './bytes';

/** An editor's server lives long, and sees each half-typed expression. */
const MOST_KEPT = 10_000;

function remembering<Tree>(parse: (text: string) => Tree): (text: string) => Tree {
  const trees = new Map<string, Tree>();
  return (text) => {
    if (trees.size > MOST_KEPT) trees.clear();
    return getOrAdd(trees, text, () => parse(text));
  };
}

/** Undefined where Apache cannot read it. */
export const conditionTree = remembering((text): Condition | undefined => parseCondition(text).tree);

export const stringTree = remembering((text): Word | undefined => parseString(text).tree);

/** The bytes of a word that is the same for every request. */
export function constantOf(word: Word): string | undefined {
  if (word.kind === 'number') return word.written;
  if (word.kind === 'text') return withoutEscapes(toBytes(word.written));
  if (word.kind !== 'joined') return undefined;
  const parts = word.parts.map(constantOf);
  return parts.includes(undefined) ? undefined : parts.join('');
}
