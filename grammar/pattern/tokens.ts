import { createToken, type IToken, Lexer, type TokenType } from 'chevrotain';

const CHARACTER = String.raw`(?:[\ud800-\udbff][\udc00-\udfff]|[^])`;
const PLAIN = String.raw`(?:[^\\^$.[|()?*+{#\s\x80-\uffff]|\\[ -/:-@[-\x60{-~])`;
const QUOTED = String.raw`\\Q[^]*?(?:\\E|(?![^]))`;
const NOTHING = String.raw`\\E|\\Q\\E`;
const POSIX = String.raw`\[([:.=])(?:\\[\]\\]|(?!\\[\]\\]|\[\1|\1\])[^\]]){0,1000}\1\]`;
const ESCAPE = String.raw`\\(?:[xopPgk]\{[^}]*\}?|[gk]<[^>]*>?|[gk]'[^']*'?|x[\dA-Fa-f]{0,2}|[cpP][^]|g[+-]?\d+|\d+|${CHARACTER})?`;
const VERBS = 'ACCEPT|COMMIT|F|FAIL|PRUNE|SKIP|THEN';
const SETTINGS = 'UTF8?|UCP|CR|LF|CRLF|ANY|ANYCRLF|NUL|(?:NO|BSR|LIMIT|CASELESS|TURKISH)[A-Z_]+';
const NAMED = String.raw`P?<\w*>?|'\w*'?`;
const CONDITION = String.raw`\((?:[+-]\d+|(?:R&)?\w+|<\w+>|'\w+'|VERSION>?=[\d.]+)\)|(?=\((?:\?<?[=!]|\?[C#]|\*))`;

/** Says whether `(?x)` holds after the tokens read so far. */
function extendedMode(open: () => TokenType[]): (tokens: IToken[]) => boolean {
  let [read, seen, levels]: [IToken[], number, boolean[]] = [[], 0, []];
  return (tokens) => {
    if (tokens !== read) [read, seen, levels] = [tokens, 0, [false]];
    const [opening, flags, closing] = open();
    for (; seen < tokens.length; seen++) {
      const { tokenType, image } = tokens[seen] as IToken;
      if (tokenType === closing && levels.length > 1) levels.pop();
      if (tokenType !== opening && tokenType !== flags) continue;
      const [, on = '', off = ''] = /^\(\?([\w^]*)-?(\w*)[:)]/.exec(image) ?? [];
      const outer = tokenType === flags ? levels.pop() : levels.at(-1);
      levels.push(!off.includes('x') && (on.includes('x') || (outer === true && !on.includes('^'))));
    }
    return levels.at(-1) === true;
  };
}

type TokenName =
  | 'Literal'
  | 'Quoted'
  | 'Escape'
  | 'Sign'
  | 'Quantifier'
  | 'Bar'
  | 'Flags'
  | 'Call'
  | 'Verb'
  | 'Rare'
  | 'Open'
  | 'Close'
  | 'Posix'
  | 'OpenClass'
  | 'Member'
  | 'CloseClass';

export interface Vocabulary {
  readonly tokens: Readonly<Record<TokenName, TokenType>>;
  readonly lexer: Lexer;
}

/** Every character belongs to some token, so lexing cannot fail: a malformed construct is a token that is refused. */
export function createVocabulary(validate: boolean): Vocabulary {
  const token = (name: string, pattern: string, more: Partial<Parameters<typeof createToken>[0]> = {}): TokenType =>
    createToken({ name, pattern: new RegExp(pattern), line_breaks: false, ...more });
  const tokens = {
    // A quantifier takes the last character only, so that one is left for a token of its own.
    Literal: token('Literal', String.raw`(?:${PLAIN}(?![*+?{])){1,1000}|(?![\\^$.[|()?*+])${CHARACTER}`),
    Quoted: token('Quoted', QUOTED),
    Escape: token('Escape', ESCAPE),
    Sign: token('Sign', '[.^$]'),
    Quantifier: token(
      'Quantifier',
      String.raw`[*+?]|\{[ \t]*(?:\d+[ \t]*(?:,[ \t]*(?:\d+[ \t]*)?)?|,[ \t]*\d+[ \t]*)\}`,
    ),
    Bar: token('Bar', String.raw`\|`),
    Flags: token('Flags', String.raw`\(\?[A-Za-z^-]*\)`),
    Call: token('Call', String.raw`\(\?(?:R|[+-]?\d+|(?:&|P[>=])\w*)\)`),
    Verb: token('Verb', String.raw`\(\*(?:${VERBS})(?::[^)]{0,255})?\)|\(\*(?:MARK)?:[^)]{1,255}\)|\(\?C\d*\)`),
    Rare: token(
      'Rare',
      String.raw`\(\*(?:${SETTINGS})[=)]|\(\*[a-z_]+:|\(\?C[\x60'"^%#$\{]|\(\?\[(?=[^]{0,1000}?\]\s*\))`,
    ),
    Open: token(
      'Open',
      String.raw`\((?:\?(?:[=!>|*]|#[^)]*|<[=!*]|${NAMED}|${CONDITION}|[A-Za-z^-]*:|${CHARACTER}|))?`,
    ),
    Close: token('Close', String.raw`\)`),
    Posix: token('Posix', POSIX),
    OpenClass: token('OpenClass', String.raw`\[(?:${NOTHING})*(?:\^(?:${NOTHING})*)?\]?`, { push_mode: 'class' }),
    // Inside a class `\g` and `\k` take no name.
    Member: token('Member', String.raw`\\[gk]|(?!\\)${CHARACTER}`),
    CloseClass: token('CloseClass', String.raw`\]`, { pop_mode: true }),
  };
  const { Literal, Quoted, Escape, Sign, Quantifier, Bar, Flags, Call, Rare, Open, Close, Posix } = tokens;
  const Ignored = token('Ignored', String.raw`${NOTHING}|\\Q(?![^])|\(\?#[^)]*\)`, { group: Lexer.SKIPPED });
  const isExtended = extendedMode(() => [Open, Flags, Close]);
  const spacing = /[\t-\r ]+|#[^\n]*/y;
  const Spacing = createToken({
    name: 'Spacing',
    pattern: (text: string, offset: number, before: IToken[]): RegExpExecArray | null => {
      if (text.charCodeAt(offset) > 35 || !isExtended(before)) return null;
      spacing.lastIndex = offset;
      return spacing.exec(text);
    },
    line_breaks: false,
    group: Lexer.SKIPPED,
  });
  const groups = [Call, tokens.Verb, Rare, Flags, Open];
  const modes = {
    pattern: [
      Spacing,
      Quantifier,
      Literal,
      Sign,
      Bar,
      Close,
      Ignored,
      ...groups,
      Quoted,
      Escape,
      Posix,
      tokens.OpenClass,
    ],
    class: [tokens.CloseClass, Posix, tokens.Member, Quoted, Escape],
  };
  const settings = { positionTracking: 'onlyOffset', skipValidations: !validate, safeMode: true } as const;
  return { tokens, lexer: new Lexer({ modes, defaultMode: 'pattern' }, settings) };
}
