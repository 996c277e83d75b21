import { EmbeddedActionsParser, type IToken } from 'chevrotain';
import {
  Argument,
  CloseTagName,
  CommentLine,
  DirectiveName,
  LineEnd,
  OpenTagName,
  TagArgument,
  TagEnd,
  vocabulary,
} from './tokens';
import type { TreeBuilder } from './tree-builder';

/**
 *     lines      = ( directive | openTag | closeTag | CommentLine )*
 *     directive  = DirectiveName Argument* LineEnd
 *     openTag    = OpenTagName TagArgument* ( TagEnd TagArgument* )? LineEnd
 *     closeTag   = CloseTagName Argument* LineEnd
 *
 * Which tag closes which depends on their names, and no context-free rule can say that. So the grammar reads
 * lines, as Apache does, and the builder nests them. Deep nesting then costs no stack, and no line can derail the next.
 */
export class LineParser extends EmbeddedActionsParser {
  private builder!: TreeBuilder;

  constructor(validate: boolean) {
    super(vocabulary, { maxLookahead: 1, skipValidations: !validate });
    this.performSelfAnalysis();
  }

  read(tokens: IToken[], builder: TreeBuilder): void {
    this.builder = builder;
    this.input = tokens;
    this.lines();
    if (this.errors.length > 0) throw new Error('the grammar is meant to accept every line');
  }

  private readonly lineKinds = [
    { ALT: (): void => this.SUBRULE(this.directive) },
    { ALT: (): void => this.SUBRULE(this.openTag) },
    { ALT: (): void => this.SUBRULE(this.closeTag) },
    { ALT: (): void => this.comment() },
  ];

  private readonly lines = this.RULE('lines', (): void => {
    this.MANY(() => this.OR(this.lineKinds));
  });

  private readonly directive = this.RULE('directive', (): void => {
    const name = this.CONSUME(DirectiveName);
    const args: IToken[] = [];
    this.MANY(() => args.push(this.CONSUME(Argument)));
    this.CONSUME(LineEnd);
    if (!this.RECORDING_PHASE) this.builder.directive(name, args);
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
    this.CONSUME(LineEnd);
    if (!this.RECORDING_PHASE) this.builder.openTag(name, args, bracket, dropped);
  });

  private readonly closeTag = this.RULE('closeTag', (): void => {
    const name = this.CONSUME(CloseTagName);
    const dropped: IToken[] = [];
    this.MANY(() => dropped.push(this.CONSUME(Argument)));
    this.CONSUME(LineEnd);
    if (!this.RECORDING_PHASE) this.builder.closeTag(name, dropped);
  });

  private comment(): void {
    const comment = this.CONSUME(CommentLine);
    if (!this.RECORDING_PHASE) this.builder.comment(comment);
  }
}
