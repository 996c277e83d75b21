import type { Range } from '../../grammar/config/ast';
import { factsOf } from '../apache/directives';
import { LIMITS } from '../limits';
import type { Decoded } from './decode';
import { isRefusedAlone } from './refused-alone';

export interface EncodingFault extends Range {
  readonly kind: 'utf-16' | 'byte-order-mark' | 'carriage-return' | 'odd-space' | 'typographic-quote';
  /** What Apache takes for the line that holds it, and where that starts. Empty for a fault of the whole file. */
  readonly line: { readonly text: string; readonly start: number };
}

export interface Repaired {
  readonly text: string;
  readonly faults: readonly EncodingFault[];
}

const SUSPECT = /[\u00a0\u2000-\u200b\u202f\u205f\u3000\ufeff“”„‘’]/g;
const SPACE = String.raw`\s\u200b`;
/** A properly quoted word is skipped whole: what is in it is meant. */
const PIECES = new RegExp(
  [
    String.raw`(?<![^${SPACE}])(?:"(?:\\.|[^"\\“”])*"|'[^'‘’]*')`,
    `(?<![^${SPACE}])(?<quoted>[“”„"][^“”„"]*[“”"]|[‘’'][^‘’']*[‘’'])(?![^${SPACE}>])`,
    String.raw`(?<space>[\u00a0\u2000-\u200a\u202f\u205f\u3000]|(?<![^${SPACE}])[\u200b\ufeff]|[\u200b\ufeff](?![^${SPACE}]))`,
  ].join('|'),
  'g',
);
/** Telling a slip from a part of a value means parsing the line. Past this many slips, the rest are slips too. */
const MOST_JUDGED = 5_000;
const NO_LINE: EncodingFault['line'] = { text: '', start: 0 };

const isContinued = (text: string, lineFeed: number): boolean =>
  text[lineFeed - 1] === '\\' || (text[lineFeed - 1] === '\r' && text[lineFeed - 2] === '\\');

function wholeLineAround(text: string, offset: number): Range {
  let before = text.lastIndexOf('\n', offset);
  while (before > 0 && isContinued(text, before)) before = text.lastIndexOf('\n', before - 1);
  let after = text.indexOf('\n', offset);
  while (after > 0 && isContinued(text, after)) after = text.indexOf('\n', after + 1);
  return { start: before + 1, end: after < 0 ? text.length : after };
}

function repairLine(line: string, start: number, judge: boolean): Repaired {
  if (/^[ \t]*#/.test(line) || line.length > LIMITS.lineLength) return { text: line, faults: [] };
  const found: [EncodingFault['kind'], number][] = [];
  // What follows a "#" is prose, whether or not Apache takes it for a comment.
  const hash = /^[\s\u200b]*#|\s#\s/.exec(line.includes('"') ? line.slice(0, line.indexOf('"')) : line);
  const comment = hash ? hash.index + hash[0].indexOf('#') + 1 : line.length;
  const mend = (piece: string, quoted: string | undefined, space: string | undefined, at: number): string => {
    if (space) found.push(['odd-space', at]);
    if (!quoted) return space ? ' ' : piece;
    const mark = /[‘’']/.test(piece[0] as string) ? "'" : '"';
    for (const edge of [0, piece.length - 1]) if (piece[edge] !== mark) found.push(['typographic-quote', at + edge]);
    return mark + piece.slice(1, -1) + mark;
  };
  const text = line.slice(0, comment).replace(PIECES, mend) + line.slice(comment);
  if (found.length === 0) return { text: line, faults: [] };
  // The character belongs to a value, such as a folder's name, if the line is only right with it.
  if (judge && isRefusedAlone(text) && !isRefusedAlone(line)) return { text: line, faults: [] };
  const saved = { text: line, start };
  const faults = found.map(([kind, at]) => ({ kind, line: saved, start: start + at, end: start + at + 1 }));
  return { text, faults };
}

function repairCharacters(text: string, faults: EncodingFault[]): string {
  let result = '';
  let copied = 0;
  let judged = 0;
  SUSPECT.lastIndex = 0;
  for (let match = SUSPECT.exec(text); match && faults.length < LIMITS.findings; match = SUSPECT.exec(text)) {
    const { start, end } = wholeLineAround(text, match.index);
    const line = repairLine(text.slice(start, end), start, judged < MOST_JUDGED);
    if (line.faults.length > 0) judged++;
    for (const fault of line.faults) faults.push(fault);
    result += text.slice(copied, start) + line.text;
    copied = end;
    SUSPECT.lastIndex = end;
  }
  return result + text.slice(copied);
}

/** To Apache a lone carriage return is white space. It was meant as a line end if a line seems to start after it. */
function repairLineEnds(text: string, faults: EncodingFault[]): string {
  const hasLineFeeds = text.trimEnd().includes('\n');
  let first: number | undefined;
  const repaired = text.replace(
    /\r(?!\r?\n)(?=[ \t\r]{0,200}([<#]|\w{1,50})?)/g,
    (end, next: string | undefined, at: number) => {
      if (hasLineFeeds && (next === undefined || !(next === '<' || next === '#' || factsOf(next)))) return end;
      if (next !== undefined && at > 0) first ??= at;
      return '\n';
    },
  );
  if (first !== undefined) {
    const { start, end } = wholeLineAround(text, first);
    const line = { text: text.slice(start, Math.min(end, start + LIMITS.lineLength)), start };
    faults.push({ kind: 'carriage-return', start: first, end: first, line });
  }
  return repaired;
}

/** Makes the text what its author meant, one character for one, and says what Apache would have tripped on. */
export function repair({ text: saved, encoding }: Decoded): Repaired {
  const faults: EncodingFault[] = [];
  let text = saved;
  const marked = text[0] === '\ufeff';
  if (marked) text = ` ${text.slice(1)}`;
  if (encoding === 'utf-16') faults.push({ kind: 'utf-16', start: 0, end: 0, line: NO_LINE });
  else if (marked) faults.push({ kind: 'byte-order-mark', start: 0, end: 1, line: NO_LINE });
  if (text.includes('\r')) text = repairLineEnds(text, faults);
  if (encoding !== 'ascii') text = repairCharacters(text, faults);
  return { text, faults };
}
