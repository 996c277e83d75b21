import { type ParseError, printParseErrorCode } from 'jsonc-parser';
import { quote } from './text';

export interface JsonFault {
  readonly offset: number;
  readonly reason: string;
}

const codePoint = (character: string): string =>
  `U+${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;

function describe(character: string): string {
  if (/[“”„‘’]/.test(character)) return `${character} is a curly quote; type a plain double quote`;
  if (character === "'") return 'a single quote starts no string; use double quotes';
  const name = character === '\u00a0' ? 'a no-break space' : 'an unusual space';
  return `${name} (${codePoint(character)}) is not white space; type a plain space`;
}

/** What an editor, a web page or another language left in the text that the parser stopped at. */
function causeIn(text: string, { error, offset, length }: ParseError): JsonFault | undefined {
  const token = text.slice(offset, offset + length);
  const kind = printParseErrorCode(error);
  const found = (index: number): JsonFault => ({ offset: index, reason: describe(text[index] as string) });
  const stray = kind === 'InvalidSymbol' ? token.search(/[“”„‘’']|[^\S \t\r\n]|[\u200b-\u200d\u2060]/) : -1;
  if (stray >= 0) return found(offset + stray);
  // A string that a curly quote was meant to close runs on to the next plain one, or to the end of the line.
  const from = Math.max(0, offset - 200);
  const end = kind === 'UnexpectedEndOfString' ? offset + Math.min(length, 200) : offset;
  const closing = text.slice(from, end).search(/[“”„][\s:,[\]{}]*"?$|[“”„]\s*[:,][^"\n]*"?$/);
  if (closing >= 0) return found(from + closing);
  if (kind === 'InvalidSymbol') {
    const remedy = token[0] === '#' ? 'starts no comment; remove it' : 'needs double quotes round it';
    return { offset, reason: `${quote(token)} ${remedy}` };
  }
  if (kind === 'InvalidEscapeCharacter') return { offset, reason: 'a backslash in a string must be written twice' };
  if (/^[}\]]$/.test(token) && text.slice(0, offset).trimEnd().endsWith(','))
    return { offset, reason: `a comma comes before ${quote(token)}; remove the comma` };
  return undefined;
}

/** The first of the parser's errors, by its cause where that can be told. */
export function jsonFault(text: string, [first]: readonly ParseError[]): JsonFault | undefined {
  if (/^[ \t\r\n]*$/.test(text)) return { offset: 0, reason: 'it is empty' };
  if (!first) return undefined;
  const reason = printParseErrorCode(first.error)
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase();
  return causeIn(text, first) ?? { offset: first.offset, reason };
}
