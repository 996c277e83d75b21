import type { IToken } from 'chevrotain';
import type { Condition, Name, Regex, Relation, Text, Word } from './ast';

export const nameOf = ({ image, startOffset }: IToken): Name => ({
  text: image.replace(/^-/, ''),
  offset: startOffset,
  length: image.length,
});

export const textOf = (written: string, offset: number): Text => ({
  kind: 'text',
  written,
  offset,
  length: written.length,
});

export function regexOf({ image, startOffset }: IToken): Regex {
  const start = image[0] === 'm' ? 2 : 1;
  const ignoreCase = image.endsWith('i');
  const source = image.slice(start, ignoreCase ? -2 : -1);
  return { source, ignoreCase, offset: startOffset + start, length: source.length };
}

const RELATIONS: Readonly<Record<string, Relation>> = {
  '=': '==',
  eq: '==',
  ne: '!=',
  lt: '<',
  le: '<=',
  gt: '>',
  ge: '>=',
};

export function comparisonOf(left: Word, operator: IToken, right: Word): Condition {
  const { text } = nameOf(operator);
  return { kind: 'compare', relation: RELATIONS[text] ?? (text as Relation), asIntegers: /\w/.test(text), left, right };
}

export const joined = (parts: readonly Word[]): Word =>
  parts.length === 1 ? (parts[0] as Word) : { kind: 'joined', parts };

/** The lexer cuts text at each escape, and Apache takes a run of it for one constant. */
export function addPart(parts: Word[], part: Word): void {
  const last = parts.at(-1);
  if (last?.kind === 'text' && part.kind === 'text') {
    parts[parts.length - 1] = textOf(last.written + part.written, last.offset);
  } else parts.push(part);
}

export const chain = (kind: 'and' | 'or', operands: readonly Condition[]): Condition =>
  operands.length === 1 ? (operands[0] as Condition) : { kind, operands };
