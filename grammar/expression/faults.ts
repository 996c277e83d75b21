import { EOF, type IRecognitionException, type IToken, type TokenType, tokenMatcher } from 'chevrotain';
import type { ExpressionFault } from './ast';
import type { Tokens } from './tokens';

/** Brackets, calls and variables inside one another. Apache itself fails to evaluate more than 20 levels. */
export const MAX_NESTING = 100;

const at = ({ startOffset, image }: IToken, reason: string): ExpressionFault => ({
  offset: startOffset,
  length: image.length,
  reason,
});

const shown = ({ image }: IToken): string =>
  image === '"' ? `'"'` : `"${image.length > 40 ? `${image.slice(0, 40)}...` : image.replaceAll('\n', '\\n')}"`;

const isAny = (token: IToken | undefined, ...kinds: TokenType[]): boolean =>
  token !== undefined && kinds.some((kind) => tokenMatcher(token, kind));

/** Found before parsing, so that depth costs no stack. */
export function nestingFault(input: readonly IToken[], tokens: Tokens): ExpressionFault | undefined {
  let depth = 0;
  for (const token of input) {
    if (isAny(token, tokens.Close, tokens.CloseVariable)) depth--;
    else if (isAny(token, tokens.Open, tokens.OpenVariable) && ++depth > MAX_NESTING) {
      return { ...at(token, `it is nested more than ${MAX_NESTING} deep`), isPastLimit: true };
    }
  }
  return undefined;
}

function innermostOpen(input: readonly IToken[], tokens: Tokens): IToken | undefined {
  const open: IToken[] = [];
  for (const token of input) {
    if (isAny(token, tokens.Close, tokens.CloseVariable, tokens.CloseQuote, tokens.CloseList)) open.pop();
    else if (isAny(token, tokens.Open, tokens.OpenVariable, tokens.OpenQuote, tokens.OpenList)) open.push(token);
  }
  return open.at(-1);
}

/** What was probably meant by a word that Apache takes for the name of a function. */
function bareWordReason(word: IToken): string {
  const lower = word.image.toLowerCase();
  if (/^(?:true|false|not)$/.test(lower)) return `${shown(word)} must be in lower case`;
  if (/^[A-Z]+(?:_[A-Z]+)+$|^HTTPS$/.test(word.image)) return `a variable is written %{${word.image}}`;
  return `${shown(word)} is not in quotes; write '${word.image}'`;
}

function hintFor(token: IToken, previous: IToken | undefined, tokens: Tokens): string {
  const meant = /^-?(?:and|or|in|eq|ne|[lg][te])$/i.test(token.image) && token.image.toLowerCase();
  if (meant && meant !== token.image) return `; write "${meant}"`;
  if (token.image === '&' || token.image === '|') return `; write "${token.image.repeat(2)}"`;
  if (token.image === '~') return '; write "=~"';
  if (previous && isAny(previous, tokens.Regex) && /.\\.i?$/.test(previous.image)) {
    return '; a backslash does not hide the end of a pattern, so choose another delimiter, as in m#a/b#';
  }
  if (previous && isAny(previous, tokens.Regex) && token.startOffset === previous.startOffset + previous.image.length) {
    return `; the pattern ${shown(previous)} ends before it, and its only flag is "i"`;
  }
  if (isAny(previous, tokens.Compare) && isAny(token, tokens.Regex, tokens.UnclosedRegex)) {
    return '; put text in quotes, or match a pattern with "=~"';
  }
  return '';
}

/** Words the parser's complaint, whose message is what it expected. */
export function syntaxFault(error: IRecognitionException, input: readonly IToken[], tokens: Tokens): ExpressionFault {
  const { token, message: expected } = error;
  const atEnd = token.tokenType === EOF;
  const previous = input[(atEnd ? input.length : input.indexOf(token)) - 1];
  if (previous && expected === '"("') return at(previous, bareWordReason(previous));
  if (atEnd) {
    if (!previous) return { offset: 0, length: 0, reason: 'it is empty' };
    const open = innermostOpen(input, tokens);
    return open
      ? at(open, `${shown(open)} is never closed`)
      : at(previous, `expected ${expected} after ${shown(previous)}`);
  }
  if (isAny(token, tokens.BadEscape)) return at(token, `${shown(token)} is not an octal escape from \\0 to \\377`);
  if (token.image === '\\' && token === input.at(-1)) return at(token, 'it ends in a backslash');
  if (isAny(token, tokens.UnclosedRegex) && isAny(previous, tokens.Match)) {
    return at(token, `the pattern ${shown(token)} is never closed`);
  }
  return at(token, `expected ${expected}, not ${shown(token)}${hintFor(token, previous, tokens)}`);
}
