import type { Range } from './ast';

/** `start` and `end` are in the new text. */
export interface Replacement extends Range {
  readonly original: Range;
}

/** A text made from another by replacing pieces of it, which remembers where each offset came from. */
export interface MappedText {
  readonly text: string;
  readonly replacements: readonly Replacement[];
}

/** `replace` returns undefined to leave a match as it is. `pattern` must be global and never match nothing. */
export function replaceMapped(
  text: string,
  pattern: RegExp,
  replace: (match: RegExpExecArray) => string | undefined,
): MappedText {
  const replacements: Replacement[] = [];
  let result = '';
  let copied = 0;
  pattern.lastIndex = 0;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    const piece = replace(match);
    if (piece === undefined) continue;
    const start = result.length + match.index - copied;
    result += text.slice(copied, match.index) + piece;
    copied = match.index + match[0].length;
    replacements.push({ start, end: result.length, original: { start: match.index, end: copied } });
  }
  return { text: result + text.slice(copied), replacements };
}

/** The index of the last item that passes, in a list where all that pass come first; -1 for none. */
export function lastPassing<T>(items: readonly T[], passes: (item: T) => boolean): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(items[middle] as T)) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

export function originalStart({ replacements }: MappedText, offset: number): number {
  const last = replacements[lastPassing(replacements, (each) => each.start <= offset)];
  if (!last) return offset;
  return offset < last.end ? last.original.start : last.original.end + offset - last.end;
}

export function originalEnd({ replacements }: MappedText, offset: number): number {
  const last = replacements[lastPassing(replacements, (each) => each.start < offset)];
  return last ? last.original.end + Math.max(0, offset - last.end) : offset;
}

/** The index of the first replacement that shares a character with the range; -1 for none. */
export function replacementWithin({ replacements }: MappedText, range: Range): number {
  const index = lastPassing(replacements, (each) => each.end <= range.start) + 1;
  return (replacements[index]?.start ?? Number.POSITIVE_INFINITY) < range.end ? index : -1;
}
