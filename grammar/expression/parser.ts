import { EmbeddedActionsParser, type IParserErrorMessageProvider, type IToken, tokenLabel } from 'chevrotain';
import type { Call, Condition, Word } from './ast';
import { addPart, chain, comparisonOf, joined, nameOf, regexOf, textOf } from './nodes';
import type { Tokens } from './tokens';

/** Each message is only what should have come next. `faults.ts` makes the sentence. */
const EXPECTED: IParserErrorMessageProvider = {
  buildMismatchTokenMessage: ({ expected }) => tokenLabel(expected),
  buildNoViableAltMessage: ({ customUserDescription }) => customUserDescription ?? '',
  buildEarlyExitMessage: ({ customUserDescription }) => customUserDescription ?? '',
  buildNotAllInputParsedMessage: () => '"&&", "||" or the end',
};

/**
 *     condition   = conjunction ( Or conjunction )*
 *     conjunction = negation ( And negation )*
 *     negation    = Not* ( Constant | "(" condition ")" | Unary word | comparison )
 *     comparison  = word ( ( Compare | CompareIntegers | Binary ) word | Match Regex | In list )
 *     list        = call | "{" word ( "," word )* "}"
 *     word        = term ( "." term )*
 *     term        = Digits | Group | variable | call | OpenQuote string CloseQuote
 *     call        = Identifier "(" word ")"
 *     variable    = "%{" Identifier ( ":" part+ )? "}"
 *     string      = part*
 *     part        = Text | Group | variable
 */
export class ExpressionParser extends EmbeddedActionsParser {
  constructor(
    private readonly tokens: Tokens,
    validate: boolean,
  ) {
    super(Object.values(tokens), { maxLookahead: 1, skipValidations: !validate, errorMessageProvider: EXPECTED });
    this.performSelfAnalysis();
  }

  readonly condition = this.RULE('condition', (): Condition => {
    const operands = [this.SUBRULE(this.conjunction)];
    this.MANY(() => {
      this.CONSUME(this.tokens.Or);
      operands.push(this.SUBRULE2(this.conjunction));
    });
    return chain('or', operands);
  });

  private readonly conjunction = this.RULE('conjunction', (): Condition => {
    const operands = [this.SUBRULE(this.negation)];
    this.MANY(() => {
      this.CONSUME(this.tokens.And);
      operands.push(this.SUBRULE2(this.negation));
    });
    return chain('and', operands);
  });

  private readonly negation = this.RULE('negation', (): Condition => {
    let negated = false;
    this.MANY(() => {
      this.CONSUME(this.tokens.Not);
      negated = !negated;
    });
    const operand = this.OR<Condition>({
      ERR_MSG: 'a condition',
      DEF: [
        { ALT: () => ({ kind: 'constant', value: this.CONSUME(this.tokens.Constant).image === 'true' }) },
        { ALT: () => this.SUBRULE(this.bracketed) },
        {
          ALT: () => ({ kind: 'unary', name: nameOf(this.CONSUME(this.tokens.Unary)), right: this.SUBRULE(this.word) }),
        },
        { ALT: () => this.SUBRULE(this.comparison) },
      ],
    });
    return negated ? { kind: 'not', operand } : operand;
  });

  private readonly bracketed = this.RULE('bracketed', (): Condition => {
    this.CONSUME(this.tokens.Open);
    const inner = this.SUBRULE(this.condition);
    this.CONSUME(this.tokens.Close, { ERR_MSG: '"&&", "||" or ")"' });
    return inner;
  });

  private readonly comparison = this.RULE('comparison', (): Condition => {
    const { Compare, CompareIntegers, Binary, Match, Regex } = this.tokens;
    const left = this.SUBRULE(this.word);
    return this.OR<Condition>({
      ERR_MSG: 'a comparison such as "==" or "=~"',
      DEF: [
        { ALT: () => comparisonOf(left, this.CONSUME(Compare), this.SUBRULE2(this.word)) },
        { ALT: () => comparisonOf(left, this.CONSUME(CompareIntegers), this.SUBRULE3(this.word)) },
        { ALT: () => ({ kind: 'binary', left, name: nameOf(this.CONSUME(Binary)), right: this.SUBRULE4(this.word) }) },
        {
          ALT: () => {
            const negated = this.CONSUME(Match).image === '!~';
            return { kind: 'match', left, negated, regex: regexOf(this.CONSUME(Regex)) };
          },
        },
        { ALT: () => this.SUBRULE(this.membership, { ARGS: [left] }) },
      ],
    });
  });

  private readonly membership = this.RULE('membership', (left: Word): Condition => {
    this.CONSUME(this.tokens.In);
    return this.OR<Condition>({
      ERR_MSG: "a list such as {'a', 'b'}",
      DEF: [
        { ALT: () => ({ kind: 'in', left, words: this.SUBRULE(this.words) }) },
        {
          ALT: () => {
            const { name, argument } = this.SUBRULE(this.call);
            return { kind: 'inList', left, name, right: argument };
          },
        },
      ],
    });
  });

  private readonly words = this.RULE('words', (): Word[] => {
    this.CONSUME(this.tokens.OpenList);
    const words = [this.SUBRULE(this.word)];
    this.MANY(() => {
      this.CONSUME(this.tokens.Comma);
      words.push(this.SUBRULE2(this.word));
    });
    this.CONSUME(this.tokens.CloseList, { ERR_MSG: '"," or "}"' });
    return words;
  });

  private readonly word = this.RULE('word', (): Word => {
    const terms = [this.SUBRULE(this.term)];
    this.MANY(() => {
      this.CONSUME(this.tokens.Dot);
      terms.push(this.SUBRULE2(this.term));
    });
    return joined(terms);
  });

  private readonly term = this.RULE(
    'term',
    (): Word =>
      this.OR<Word>({
        ERR_MSG: 'a number, a variable or text in quotes',
        DEF: [
          { ALT: () => ({ kind: 'number', written: this.CONSUME(this.tokens.Digits).image }) },
          { ALT: () => this.SUBRULE(this.group) },
          { ALT: () => this.SUBRULE(this.variable) },
          { ALT: () => this.SUBRULE(this.call) },
          {
            ALT: () => {
              const inner = this.SUBRULE(this.string, { ARGS: [this.CONSUME(this.tokens.OpenQuote)] });
              this.CONSUME(this.tokens.CloseQuote);
              return inner;
            },
          },
        ],
      }),
  );

  private readonly call = this.RULE('call', (): Call => {
    const name = nameOf(this.CONSUME(this.tokens.Identifier));
    this.CONSUME(this.tokens.Open);
    const argument = this.SUBRULE(this.word);
    this.CONSUME(this.tokens.Close);
    return { kind: 'call', name, argument };
  });

  private readonly variable = this.RULE('variable', (): Word => {
    this.CONSUME(this.tokens.OpenVariable);
    const name = nameOf(this.CONSUME(this.tokens.Identifier));
    const parts: Word[] = [];
    this.OPTION(() => {
      this.CONSUME(this.tokens.Colon);
      this.AT_LEAST_ONE({ ERR_MSG: 'an argument', DEF: () => addPart(parts, this.SUBRULE(this.part)) });
    });
    this.CONSUME(this.tokens.CloseVariable);
    return parts.length === 0 ? { kind: 'variable', name } : { kind: 'call', name, argument: joined(parts) };
  });

  readonly string = this.RULE('string', (quote?: IToken): Word => {
    const parts: Word[] = [];
    this.MANY(() => addPart(parts, this.SUBRULE(this.part)));
    return parts.length === 0 ? textOf('', quote?.startOffset ?? 0) : joined(parts);
  });

  private readonly part = this.RULE(
    'part',
    (): Word =>
      this.OR<Word>([
        {
          ALT: () => {
            const { image, startOffset } = this.CONSUME(this.tokens.Text);
            return textOf(image, startOffset);
          },
        },
        { ALT: () => this.SUBRULE(this.group) },
        { ALT: () => this.SUBRULE(this.variable) },
      ]),
  );

  private readonly group = this.RULE(
    'group',
    (): Word => ({ kind: 'group', index: Number(this.CONSUME(this.tokens.Group).image[1]) }),
  );
}
