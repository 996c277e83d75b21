import { type Lexer, tokenMatcher } from 'chevrotain';
import type { Condition, Parsed, Word } from './ast';
import { nestingFault, syntaxFault } from './faults';
import { ExpressionParser } from './parser';
import { createLexer, createTokens, type Tokens } from './tokens';

interface Grammar {
  readonly tokens: Tokens;
  readonly lexer: Lexer;
  readonly parser: ExpressionParser;
}

/** The tests validate; a run does not pay for it. */
export function createGrammar(validate: boolean): Grammar {
  const tokens = createTokens();
  return { tokens, lexer: createLexer(tokens, validate), parser: new ExpressionParser(tokens, validate) };
}

/** Built on first use: most configurations have no expression. */
let grammar: Grammar | undefined;

function read<Tree>(
  text: string,
  mode: 'condition' | 'string',
  start: (parser: ExpressionParser) => Tree,
): Parsed<Tree> {
  grammar ??= createGrammar(false);
  const { tokens, lexer, parser } = grammar;
  const input = lexer.tokenize(text, mode).tokens;
  const tooDeep = nestingFault(input, tokens);
  if (tooDeep) return { fault: tooDeep };
  parser.input = input;
  let tree = start(parser);
  const [error] = parser.errors;
  if (!error) return { tree };
  if (!tokenMatcher(error.token, tokens.UnclosedRegex)) return { fault: syntaxFault(error, input, tokens) };
  // Apache drops a pattern that is never closed, so it minds only if what came before is not whole.
  parser.input = input.slice(0, -1);
  tree = start(parser);
  return parser.errors.length === 0 ? { tree } : { fault: syntaxFault(error, input, tokens) };
}

/** An expression that is true or false, as in `<If>`. */
export const parseCondition = (text: string): Parsed<Condition> => read(text, 'condition', (each) => each.condition());

/** Text with `%{...}` and `$1` in it, as in `ErrorDocument`. */
export function parseString(text: string): Parsed<Word> {
  // Most are plain text, and need no grammar.
  if (!/%\{|\$\d|[\\\n]/.test(text)) return { tree: { kind: 'text', written: text, offset: 0, length: text.length } };
  return read(text, 'string', (each) => each.string());
}
