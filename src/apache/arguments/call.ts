import type { Range, Word } from '../../../grammar/config/ast';
import { joinLines } from '../../../grammar/config/parse';
import type { Context } from '../directives';
import type { Series } from '../versions';

/** What a line's verdict may need to know of the rest of the configuration. Most lines ask nothing. */
export interface Surroundings {
  /** Undefined where it cannot be known, as at the top of a file that may be included anywhere. */
  readonly context: Context | undefined;
  /** The section that the line stands in. */
  readonly section: { readonly key: string; readonly args: readonly Word[] } | undefined;
  isInHtaccess(): boolean;
  /** False only if the module is known not to be there. */
  hasModule(module: string): boolean;
  /** Whether there are modules other than Apache's own, which can add to the names that a directive takes. */
  thirdParties(): 'none' | 'possible' | 'loaded';
  /** Whether the word is an argument of any line with that key. */
  declares(key: string, word: string): boolean;
  /** Whether an earlier line of the same server, with one of these keys, has an argument that passes. */
  follows(keys: readonly string[], passes: (argument: string) => boolean): boolean;
}

/** One directive, as much of it as its module looks at. */
export interface Call {
  readonly name: string;
  readonly key: string;
  readonly args: readonly Word[];
  readonly series: Series;
  readonly around: Surroundings;
  /** The arguments from that index on, as written, for the modules that split a line themselves. */
  rest(index: number): Word;
}

/** What is wrong with a value, and with which of its characters if not all. */
export interface Complaint {
  readonly message: string;
  readonly offset?: number | undefined;
  readonly length?: number | undefined;
  /** Set where Apache may well start: only some releases refuse the value, or it is past a limit of ours. */
  readonly severity?: 'warning' | 'info';
}

/** Why Apache refuses a line. */
export interface Fault extends Complaint {
  readonly word?: Word | undefined;
}

/** Judges one value. */
export type Type = (value: string, call: Call) => Complaint | undefined;

/** Judges a whole line, whose number of arguments is right. */
export type Check = (call: Call) => Fault | undefined;

/** A module's checks. A key is the names of directives, with spaces between them. */
export type Table = Readonly<Record<string, Check>>;

/** The words from that index on as one word, whose value is their text as written. */
export function restOf(args: readonly Word[], index: number, text: string): Word {
  const end = args.at(-1)?.end ?? 0;
  const start = args[index]?.start ?? end;
  return { start, end, value: joinLines(text.slice(start, end)), quote: 'none' };
}

/** Where the fault is in the text that the word was read from. */
export function placeOf({ word, offset, length = 1 }: Fault, text: string): Range | undefined {
  if (!word || word.start === word.end) return undefined;
  if (offset === undefined || word.value === '') return word;
  const first = Math.min(offset, word.value.length - 1);
  const last = Math.min(first + Math.max(length, 1), word.value.length) - 1;
  // A value is its text less quotes, escapes and continuations, so each character is the next one like it.
  let at = word.start + (word.quote === 'none' ? 0 : 1);
  let start = at;
  for (let index = 0; index <= last; index++) {
    while (at < word.end && text[at] !== word.value[index]) at++;
    if (at >= word.end) return word;
    if (index === first) start = at;
    at++;
  }
  return { start, end: at };
}
