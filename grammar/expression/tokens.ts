import { createToken, type ITokenConfig, Lexer, type TokenType } from 'chevrotain';

/** What may stand between `m` and a pattern. `m_` goes on as a name if it can. */
const DELIMITER = String.raw`[/#$%^,;:?|\-!.'"]|_(?!\w)`;

/** What the parser tells apart, with how a message names it. */
const LABELS = {
  And: '"&&"',
  Or: '"||"',
  Not: '"!"',
  Constant: '"true"',
  Compare: '"=="',
  CompareIntegers: '"-eq"',
  Match: '"=~"',
  In: '"-in"',
  Unary: 'an operator',
  Binary: 'an operator',
  Dot: '"."',
  Comma: '","',
  Open: '"("',
  Close: '")"',
  OpenList: '"{"',
  CloseList: '"}"',
  Digits: 'a number',
  Identifier: 'a name',
  Group: '"$1"',
  Regex: 'a pattern such as /x/ or m#x#',
  UnclosedRegex: 'a pattern',
  OpenQuote: 'a quote',
  CloseQuote: 'the closing quote',
  OpenVariable: '"%{"',
  CloseVariable: '"}"',
  Colon: '":"',
  Text: 'text',
  BadEscape: 'an escape',
  Stray: 'a character',
} as const;

export type Tokens = Readonly<Record<keyof typeof LABELS, TokenType>>;

export function createTokens(): Tokens {
  const entries = Object.entries(LABELS).map(([name, label]) => [
    name,
    createToken({ name, label, pattern: Lexer.NA }),
  ]);
  return Object.fromEntries(entries);
}

/** Every character belongs to some token, so lexing cannot fail: the parser refuses the strays. */
export function createLexer(tokens: Tokens, validate: boolean): Lexer {
  let count = 0;
  const spelling = (kind: TokenType, pattern: RegExp, more: Partial<ITokenConfig> = {}): TokenType =>
    createToken({ name: `${kind.name}${count++}`, categories: kind, pattern, line_breaks: false, ...more });
  const stray = spelling(tokens.Stray, /[\ud800-\udbff][\udc00-\udfff]|[\s\S]/);
  const group = spelling(tokens.Group, /\$\d/);
  const openVariable = spelling(tokens.OpenVariable, /%\{/, { push_mode: 'variable' });
  const badEscape = spelling(tokens.BadEscape, /\\(?:\d{4,}|[0-7]{0,2}[89]\d*|[4-7][0-7]{2})/);
  const textUpTo = (ends: string): TokenType[] => [
    group,
    openVariable,
    badEscape,
    spelling(tokens.Text, new RegExp(String.raw`[^\\\n%$${ends}]+|\\[\s\S]|[%$]`)),
    stray,
  ];
  const quoted = (quote: string): TokenType[] => [
    spelling(tokens.CloseQuote, new RegExp(quote), { pop_mode: true }),
    ...textUpTo(quote),
  ];
  const closeVariable = spelling(tokens.CloseVariable, /\}/, { pop_mode: true });
  const condition = [
    createToken({ name: 'Space', pattern: /[ \t\n]+/, group: Lexer.SKIPPED, line_breaks: false }),
    openVariable,
    group,
    spelling(tokens.OpenQuote, /'/, { push_mode: 'single' }),
    spelling(tokens.OpenQuote, /"/, { push_mode: 'double' }),
    // A backslash does not hide the delimiter.
    spelling(tokens.Regex, new RegExp(String.raw`/[^/]*/i?|m(${DELIMITER})[\s\S]*?\1i?`)),
    spelling(tokens.UnclosedRegex, new RegExp(String.raw`(?:/|m(?:${DELIMITER}))[\s\S]*`)),
    spelling(tokens.Match, /[=!]~/),
    spelling(tokens.Compare, /[=!<>]=|[=<>]/),
    spelling(tokens.And, /&&|and\b/),
    spelling(tokens.Or, /\|\||or\b/),
    spelling(tokens.Not, /!|not\b/),
    spelling(tokens.In, /-?in\b/),
    spelling(tokens.CompareIntegers, /-?(?:eq|ne|[lg][te])\b/),
    spelling(tokens.Binary, /-[A-Za-z_]\w+/),
    spelling(tokens.Unary, /-[A-Za-z_]/),
    spelling(tokens.Constant, /(?:true|false)\b/),
    spelling(tokens.Digits, /-?\d+/),
    spelling(tokens.Identifier, /[A-Za-z]\w*/),
    spelling(tokens.Dot, /\./),
    spelling(tokens.Comma, /,/),
    spelling(tokens.Open, /\(/),
    spelling(tokens.Close, /\)/),
    spelling(tokens.OpenList, /\{/),
    spelling(tokens.CloseList, /\}/),
    stray,
  ];
  const modes = {
    condition,
    string: textUpTo(''),
    single: quoted("'"),
    double: quoted('"'),
    variable: [
      spelling(tokens.Identifier, /[A-Za-z]\w*/),
      spelling(tokens.Colon, /:/, { pop_mode: true, push_mode: 'argument' }),
      closeVariable,
      stray,
    ],
    argument: [closeVariable, ...textUpTo(`}"'`)],
  };
  return new Lexer(
    { modes, defaultMode: 'condition' },
    { positionTracking: 'onlyOffset', skipValidations: !validate, safeMode: true },
  );
}
