import type { Word } from '../../../grammar/config/ast';
import { quote } from '../../text';
import type { Call, Check, Complaint, Fault, Type } from './call';

// The ways to put types together into a line's check.

export function firstOf<T, R>(items: Iterable<T>, find: (item: T) => R | undefined): R | undefined {
  for (const item of items) {
    const found = find(item);
    if (found) return found;
  }
  return undefined;
}

export function judge(word: Word | undefined, type: Type, call: Call): Fault | undefined {
  const complaint = word && type(word.value, call);
  return complaint && { ...complaint, word };
}

export const judgeEach = (words: readonly Word[], type: Type, call: Call): Fault | undefined =>
  firstOf(words, (word) => judge(word, type, call));

/** Judges a piece of a value, which starts at `offset` in it. */
export function judgePiece(piece: string, offset: number, type: Type, call: Call): Complaint | undefined {
  const complaint = type(piece, call);
  if (!complaint) return undefined;
  const length = complaint.offset === undefined ? piece.length : complaint.length;
  return { ...complaint, offset: offset + (complaint.offset ?? 0), length };
}

/** Apache takes an empty word for the end of a list. */
export function upToEmpty(words: readonly Word[]): readonly Word[] {
  const end = words.findIndex(({ value }) => value === '');
  return end < 0 ? words : words.slice(0, end);
}

/** A type for each place. An argument that is empty counts as left out. */
export const takes =
  (...types: readonly Type[]): Check =>
  (call) =>
    firstOf(types.entries(), ([index, type]) =>
      call.args[index]?.value ? judge(call.args[index], type, call) : undefined,
    );

/** Every argument, from that index on. */
export const each =
  (type: Type, from = 0): Check =>
  (call) =>
    judgeEach(call.args.slice(from), type, call);

/** Every argument up to an empty one. */
export const list =
  (type: Type, from = 0): Check =>
  (call) =>
    judgeEach(upToEmpty(call.args.slice(from)), type, call);

export const all =
  (...checks: readonly Check[]): Check =>
  (call) =>
    firstOf(checks, (check) => check(call));

/** For a directive whose first argument is there only when there are two. */
export const ifTwo =
  (two: Check, one?: Check): Check =>
  (call) =>
    call.args[1]?.value ? two(call) : one?.(call);

/** What 1.3 and 2.2 are not known to refuse. */
export const since24 =
  (check: Check): Check =>
  (call) =>
    call.series === '2.4' ? check(call) : undefined;

/** No word of the first kind may stand beside one of the second. */
export const notTogether =
  (one: RegExp, other: RegExp): Check =>
  ({ name, args }) => {
    const first = upToEmpty(args).find(({ value }) => one.test(value));
    const word = first && upToEmpty(args).find(({ value }) => other.test(value));
    return (
      word && { word, message: `${name} cannot have both ${quote(first.value)} and ${quote(word.value)}; remove one` }
    );
  };

export const needs =
  (count: number, what: string): Check =>
  ({ name, args }) =>
    upToEmpty(args).length < count ? { message: `${name} takes ${what}; add what is missing` } : undefined;

/** The line stands in `<Location>` or its like, which then supplies the path. */
export const hasOwnPath = ({ around: { context } }: Call): boolean =>
  context !== undefined && context !== 'server' && context !== 'vhost';

export const hasPathTooMany = ({ name, args: [word] }: Call): Fault => ({
  word,
  message: `inside a section, ${name} takes its path from the section; remove ${quote(word?.value ?? '')}`,
});
