import { matchesItems } from '../apache/wildcards';
import { lowerBytes } from './bytes';

type Item = '*' | ((byte: string) => boolean);

/** A class, an escaped byte or any other. A `[` that is never closed is itself. */
const ITEM = /\[([!^]?)((?:\\.|[^\\])(?:\\.|[^\\\]]){0,255})\]|\\(.)|./gs;

function itemsOf(pattern: string, ignoreCase: boolean): Item[] {
  const fold = (byte: string): string => (ignoreCase ? lowerBytes(byte) : byte);
  return [...pattern.matchAll(ITEM)].map(([written, negated, body, escaped]): Item => {
    if (written === '*') return '*';
    if (written === '?') return () => true;
    if (body === undefined) return (byte) => fold(byte) === fold(escaped ?? written);
    const ranges = [...body.matchAll(/\\?(.)(?:-\\?(.))?/gs)];
    const holds = (byte: string): boolean =>
      ranges.some(
        ([, low = '', high = low]) =>
          (low <= byte && byte <= high) || (fold(low) <= fold(byte) && fold(byte) <= fold(high)),
      );
    return (byte) => holds(byte) !== Boolean(negated);
  });
}

/** `-strmatch` and `-strcmatch`, where a wildcard takes a slash too. */
export const matchesWildcards = (pattern: string, subject: string, ignoreCase: boolean): boolean =>
  matchesItems(itemsOf(pattern, ignoreCase), subject, (item, byte) => item(byte));

/** `-fnmatch`, where only a slash matches a slash. */
export function matchesPathWildcards(pattern: string, subject: string): boolean {
  const wanted = pattern.replace(/\\(.)/gs, (pair, byte) => (byte === '/' ? byte : pair)).split('/');
  const segments = subject.split('/');
  return (
    wanted.length === segments.length &&
    wanted.every((each, index) => matchesWildcards(each, segments[index] as string, false))
  );
}
