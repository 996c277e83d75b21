import { createToken, Lexer, type TokenType } from 'chevrotain';

// Each token takes the white space before it. Skipping it as tokens of its own would nearly double the lexer's work.

// Apache's white space is ASCII only, so `\s` will not do: a no-break space is part of a word.
const BLANK = String.raw` \t\v\f\r`;
const NEW_LINE = String.raw`(?:(?<![^\n])|[${BLANK}]*\n)[${BLANK}\n]*`;
const SAME_LINE = String.raw`(?<=[^\n])[${BLANK}]*`;
// A tag's arguments run to the line's last `>`, so any earlier one is ordinary text.
const INNER_BRACKET = String.raw`>(?=[^>\n]*>)`;

const BARE = String.raw`[^${BLANK}\n]+`;
const BARE_IN_TAG = String.raw`(?:[^${BLANK}\n>]+|${INNER_BRACKET})`;

/** A quote counts only at the start of a word, and an unclosed one runs to the end of the arguments. */
function quoted(inTag: boolean): string {
  const body = (quote: string): string =>
    inTag
      ? String.raw`[^${quote}\\\n>]+|\\[\\${quote}]?|${INNER_BRACKET}`
      : String.raw`[^${quote}\\\n]+|\\[\\${quote}]?`;
  return `"(?:${body('"')})*"?|'(?:${body("'")})*'?`;
}

function token(name: string, pattern: string, more: Partial<Parameters<typeof createToken>[0]> = {}): TokenType {
  return createToken({ name, pattern: new RegExp(pattern), line_breaks: false, ...more });
}

// Nine lines in ten are a comment, or have a few words and no escape, variable or comment. A token costs more than all
// else that is done with such a line, so a run of them is one. A test holds the result against the general tokens.
const PLAIN_WORDS = String.raw`\w+(?: +(?:[^${BLANK}\n"'\\#$>]+|"[^\n"\\$>]*")){0,4}`;
const PLAIN_LINE = String.raw`(?:${PLAIN_WORDS}|</\w+>|<${PLAIN_WORDS}>|#[^\n]*)(?=[${BLANK}]*\n)`;

/** It takes the text's last line feed too, which saves most files a second token. */
export const PlainLines = token('PlainLines', `(?:${NEW_LINE}${PLAIN_LINE})+(?:\\n(?![\\s\\S]))?`);
export const DirectiveName = token('DirectiveName', `${NEW_LINE}(?![#<])(?:${quoted(false)}|${BARE})`);
export const Argument = token('Argument', `${SAME_LINE}(?:${quoted(false)}|${BARE})`);
export const CloseTagName = token('CloseTagName', `${NEW_LINE}</(?:${BARE})?`);
export const OpenTagName = token('OpenTagName', `${NEW_LINE}<${BARE_IN_TAG}*`, { push_mode: 'tag' });
export const TagArgument = token('TagArgument', `${SAME_LINE}(?:${quoted(true)}|${BARE_IN_TAG}+)`);
export const TagEnd = token('TagEnd', `${SAME_LINE}>`);
export const TagLineEnd = token('TagLineEnd', String.raw`[${BLANK}]*\n`, { pop_mode: true });
const TrailingSpace = token('TrailingSpace', String.raw`[${BLANK}\n]+`, { group: Lexer.SKIPPED });

/** The commonest first, as they are tried in order. */
const modes = {
  lines: [PlainLines, Argument, DirectiveName, CloseTagName, OpenTagName, TrailingSpace],
  tag: [TagArgument, TagEnd, TagLineEnd],
};

export const vocabulary: TokenType[] = Object.values(modes).flat();

/** Every character belongs to some token, so lexing cannot fail. The tests validate; start-up does not pay for it. */
export function createLexer(validate: boolean): Lexer {
  return new Lexer(
    { modes, defaultMode: 'lines' },
    { positionTracking: 'onlyOffset', skipValidations: !validate, safeMode: true },
  );
}

export const isSpace = (code: number): boolean => code === 32 || (code >= 9 && code <= 13);

/** How much of a token's image is the white space before it. */
export function indentOf(image: string): number {
  let length = 0;
  while (isSpace(image.charCodeAt(length))) length++;
  return length;
}
