import { createToken, Lexer, type TokenType } from 'chevrotain';

// Apache's white space is ASCII only, so `\s` will not do: a no-break space is part of a word.
const BLANK = String.raw` \t\v\f\r`;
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

const Indent = token('Indent', String.raw`[${BLANK}\n]+`, { group: Lexer.SKIPPED });
const Space = token('Space', `[${BLANK}]+`, { group: Lexer.SKIPPED });

export const CommentLine = token('CommentLine', String.raw`#[^\n]*`);
export const CloseTagName = token('CloseTagName', `</(?:${BARE})?`, { push_mode: 'arguments' });
export const OpenTagName = token('OpenTagName', `<${BARE_IN_TAG}*`, { push_mode: 'tag' });
export const DirectiveName = token('DirectiveName', `${quoted(false)}|${BARE}`, { push_mode: 'arguments' });
export const Argument = token('Argument', `${quoted(false)}|${BARE}`);
export const TagArgument = token('TagArgument', `${quoted(true)}|${BARE_IN_TAG}+`);
export const TagEnd = token('TagEnd', '>');
export const LineEnd = token('LineEnd', String.raw`\n[${BLANK}\n]*`, { pop_mode: true });

const modes = {
  lineStart: [Indent, CommentLine, CloseTagName, OpenTagName, DirectiveName],
  arguments: [Space, LineEnd, Argument],
  tag: [Space, LineEnd, TagArgument, TagEnd],
};

export const vocabulary: TokenType[] = [...new Set(Object.values(modes).flat())];

/** Every character belongs to some token, so lexing cannot fail. The tests validate; start-up does not pay for it. */
export function createLexer(validate: boolean): Lexer {
  return new Lexer(
    { modes, defaultMode: 'lineStart' },
    { positionTracking: 'onlyOffset', skipValidations: !validate, safeMode: true },
  );
}
