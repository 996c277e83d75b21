import { distance } from 'fastest-levenshtein';

const LONGEST_QUOTE = 100;

/** A value from the user's file, for a message. */
export const quote = (value: string): string =>
  `"${value.length > LONGEST_QUOTE ? `${value.slice(0, LONGEST_QUOTE)}...` : value}"`;

export const withCommas = (number: number): string => String(number).replace(/\B(?=(\d{3})+$)/g, ',');

export const plural = (count: number, noun: string): string => `${withCommas(count)} ${noun}${count === 1 ? '' : 's'}`;

/** `a, b or c` */
export const listOf = (items: readonly string[], conjunction: 'and' | 'or'): string =>
  items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`;

/** The candidate fewest edits away, whatever the letter case, if it is within `maxEdits`. */
export function nearest(written: string, candidates: Iterable<string>, maxEdits: number): string | undefined {
  const wanted = written.toLowerCase();
  let best: string | undefined;
  let fewest = maxEdits + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - wanted.length) >= fewest) continue;
    const edits = distance(wanted, candidate.toLowerCase());
    if (edits < fewest) [best, fewest] = [candidate, edits];
  }
  return best;
}

/** `; did you mean "x"?`, or nothing when no candidate is close. */
export function didYouMean(written: string, candidates: Iterable<string>): string {
  const meant = nearest(written, candidates, Math.max(2, Math.floor(written.length / 3)));
  return meant === undefined ? '' : `; did you mean ${quote(meant)}?`;
}

/** Whether one slip of the hand parts two names. Those that differ in a number, or as http and https, are two names. */
export function isNearMiss(written: string, known: string): boolean {
  if (written === known) return false;
  const [a, b] = [written.toLowerCase(), known.toLowerCase()];
  if (a === b) return true;
  const outline = (name: string): string => name.replace(/\d+/g, '').replaceAll('https', 'http');
  if (Math.abs(a.length - b.length) > 1 || b.replace(/\.[a-z]+$/, '').length < 4 || outline(a) === outline(b))
    return false;
  const at = [...a].findIndex((letter, index) => letter !== b[index]);
  return distance(a, b) === 1 || `${a.slice(0, at)}${a[at + 1]}${a[at]}${a.slice(at + 2)}` === b;
}
