import { EmbeddedActionsParser, EOF, type IToken } from 'chevrotain';
import {
  Argument,
  CloseTagName,
  DirectiveName,
  OpenTagName,
  PlainLines,
  TagArgument,
  TagEnd,
  TagLineEnd,
  vocabulary,
} from './tokens';
import type { LineBuilder } from './tree-builder';

/** Chevrotain learns the grammar by running the rules on dummy tokens, and nothing must be built from those. */
const RECORDING = new Proxy({} as LineBuilder, { get: () => (): void => undefined });

/**
 *     lines      = ( PlainLines | directive | closeTag | openTag )*
 *     directive  = DirectiveName Argument*
 *     closeTag   = CloseTagName Argument*
 *     openTag    = OpenTagName TagArgument* ( TagEnd TagArgument* )? TagLineEnd
 *
 * Which tag closes which depends on their names, and no context-free rule can say that. So the grammar reads
 * lines, as Apache does, and the builder nests them. Deep nesting then costs no stack, and no line can derail the next.
 */
export class LineParser extends EmbeddedActionsParser {
  private builder = RECORDING;

  constructor(validate: boolean) {
    super(vocabulary, { maxLookahead: 1, skipValidations: !validate });
    this.performSelfAnalysis();
  }

  read(tokens: IToken[], builder: LineBuilder): void {
    this.builder = builder;
    this.input = tokens;
    this.lines();
    // Not `errors`, which makes a deep copy each time.
    if (this.LA(1).tokenType !== EOF) throw new Error('the grammar is meant to accept every line');
  }

  private readonly lineKinds = [
    { ALT: (): void => this.builder.plainLines(this.CONSUME(PlainLines)) },
    { ALT: (): void => this.SUBRULE(this.directive) },
    { ALT: (): void => this.SUBRULE(this.closeTag) },
    { ALT: (): void => this.SUBRULE(this.openTag) },
  ];

  private readonly lines = this.RULE('lines', (): void => {
    this.MANY(() => this.OR(this.lineKinds));
  });

  private readonly directive = this.RULE('directive', (): void => {
    const name = this.CONSUME(DirectiveName);
    const args: IToken[] = [];
    this.MANY(() => args.push(this.CONSUME(Argument)));
    this.builder.directive(name, args);
  });

  private readonly closeTag = this.RULE('closeTag', (): void => {
    const name = this.CONSUME(CloseTagName);
    const dropped: IToken[] = [];
    this.MANY(() => dropped.push(this.CONSUME(Argument)));
    this.builder.closeTag(name, dropped);
  });

  private readonly openTag = this.RULE('openTag', (): void => {
    const name = this.CONSUME(OpenTagName);
    const args: IToken[] = [];
    const dropped: IToken[] = [];
    this.MANY(() => args.push(this.CONSUME(TagArgument)));
    const bracket = this.OPTION((): IToken => {
      const end = this.CONSUME(TagEnd);
      this.MANY2(() => dropped.push(this.CONSUME2(TagArgument)));
      return end;
    });
    this.CONSUME(TagLineEnd);
    this.builder.openTag(name, args, bracket, dropped);
  });
}
