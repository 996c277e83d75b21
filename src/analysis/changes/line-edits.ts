import { lastPassing } from '../../../grammar/config/offset-map';
import { groupBy } from '../../collections';
import type { Node } from '../../load/effective-config';
import { areSameLines, type Row, rowsOf, type Written, wordsOf } from './rows';

/** One thing that was done to a file. A line that was added has no `before`, and one that was removed no `after`. */
export interface Edit {
  readonly before: Node | undefined;
  readonly after: Node | undefined;
}

/** From each line of either side that may now act otherwise, to the edit that is the reason. */
export type Edits = ReadonlyMap<Node, Edit>;

export const NO_EDITS: Edits = new Map();

/** For each of `olds`, the position of the item of `news` that has its key and its turn among those with that key. */
function counterparts<T>(olds: readonly T[], news: readonly T[], keyOf: (item: T) => string): (number | undefined)[] {
  const waiting = groupBy([...news.keys()].reverse(), (index) => keyOf(news[index] as T));
  return olds.map((item) => waiting.get(keyOf(item))?.pop());
}

/** The indexes of the longest run of rising values: the rows that have kept their order. */
function keptInOrder(values: readonly (number | undefined)[]): number[] {
  const ends: number[] = [];
  const previous = new Map<number, number | undefined>();
  for (const [index, value] of values.entries()) {
    if (value === undefined) continue;
    const length = lastPassing(ends, (end) => (values[end] as number) < value) + 1;
    previous.set(index, ends[length - 1]);
    ends[length] = index;
  }
  const kept: number[] = [];
  for (let index = ends.at(-1); index !== undefined; index = previous.get(index)) kept.push(index);
  return kept.reverse();
}

/** Those that have a counterpart, in pairs; and the rest of each side. */
function match(olds: Node[], news: Node[], keyOf: (line: Node) => string): [Edit[], Node[], Node[]] {
  const found = counterparts(olds, news, keyOf);
  const taken = new Set(found);
  return [
    olds.flatMap((before, index) => (found[index] === undefined ? [] : { before, after: news[found[index]] })),
    olds.filter((_, index) => found[index] === undefined),
    news.filter((_, index) => !taken.has(index)),
  ];
}

/** What was done between two rows that stayed. Lines that only came under another section or rule are no edits. */
function editsOfGap(olds: readonly Row[], news: readonly Row[]): Edit[] {
  const linesOf = (rows: readonly Row[]): Node[] => rows.flatMap(({ lines }) => lines);
  const textOf = (line: Node): string => (line.key === 'rewritemap' ? '' : wordsOf(line));
  const [same, ...changed] = match(linesOf(olds), linesOf(news), textOf);
  const [retargeted, ...others] = match(...changed, ({ key, args }) => `${key} ${args[0]?.value}`);
  const [altered, removed, added] = match(...others, ({ key }) => key);
  const rest =
    removed.length === added.length
      ? removed.map((before, index) => ({ before, after: added[index] }))
      : [
          ...removed.map((before) => ({ before, after: undefined })),
          ...added.map((after) => ({ before: undefined, after })),
        ];
  const maps = same.filter(({ before }) => before?.key === 'rewritemap');
  const edits = [...retargeted, ...altered, ...rest, ...maps];
  return edits.length > 0 ? edits : same.slice(0, 1);
}

/** A section that came or went is one edit with all that is in it, and so is a rule with its conditions. */
function explain(rows: readonly Row[], edits: readonly Edit[], found: Map<Node, Edit>): void {
  const own = new Map<Node | undefined, Edit>();
  for (const edit of edits) own.set(edit.before, edit).set(edit.after, edit);
  for (const { lines } of rows) {
    const { parent } = lines[0] as Node;
    const edited = lines.findLast((line) => own.has(line));
    const edit = (parent && found.get(parent)) ?? (edited && own.get(edited)) ?? (edits[0] as Edit);
    for (const line of lines) found.set(line, edit);
  }
}

/** Layout, letter case of names, includes, macros and true conditions make no difference. */
export function editsBetween(before: Written, after: Written): Edits {
  if (areSameLines(before, after)) return NO_EDITS;
  const [olds, news] = [rowsOf(before), rowsOf(after)];
  const isSame = (old: Row | undefined, now: Row | undefined): boolean => old !== undefined && old.text === now?.text;
  while (isSame(olds.at(-1), news.at(-1))) [olds.length, news.length] = [olds.length - 1, news.length - 1];
  const partners = counterparts(olds, news, ({ text }) => text);
  const partnered = new Set(partners);
  const kept = keptInOrder(partners);
  const found = new Map<Node, Edit>();
  let [oldStart, newStart] = [0, 0];
  for (const oldEnd of [...kept, olds.length]) {
    const newEnd = partners[oldEnd] ?? news.length;
    const gone = olds.slice(oldStart, oldEnd).filter((_, index) => partners[oldStart + index] === undefined);
    const come = news.slice(newStart, newEnd).filter((_, index) => !partnered.has(newStart + index));
    if (gone.length + come.length > 0) explain([...gone, ...come], editsOfGap(gone, come), found);
    [oldStart, newStart] = [oldEnd + 1, newEnd + 1];
  }
  const stayed = new Set(kept);
  for (const [index, partner] of partners.entries()) {
    if (partner === undefined || stayed.has(index)) continue;
    const moved = [olds[index], news[partner]] as [Row, Row];
    explain(moved, [{ before: moved[0].lines.at(-1), after: moved[1].lines.at(-1) }], found);
  }
  return found;
}
