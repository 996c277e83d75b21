import { EmbeddedActionsParser, type IToken } from 'chevrotain';
import { Argument, CloseTagName, CommentLine, DirectiveName, OpenTagName, TagArgument, TagEnd, TagLineEnd, vocabulary } from './tokens';
import type { TreeBuilder } from './tree-builder';

/**
 *     lines      = ( directive | closeTag | openTag | CommentLine )*
 *     directive  = DirectiveName Argument*
 *     closeTag   = CloseTagName Argument*
 *     openTag    = OpenTagName TagArgument* ( TagEnd TagArgument* )? TagLineEnd
 *
 * Which tag closes which depends on their names, and no context-free rule can say that. So the grammar reads
 * lines, as Apache does, and the builder nests them. Deep nesting then costs no stack, and no line can derail the next.
 *
 * The three kinds of line are plain functions and not subrules, whose bookkeeping would cost as much as the parsing.
 */
export class LineParser extends EmbeddedActionsParser {
  /** Absent while Chevrotain runs the rules to learn the grammar. */
  private builder: TreeBuilder | undefined;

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

  private readonly lines = this.RULE('lines', (): void => this.MANY(this.line));

  private readonly line = (): void => this.OR(this.lineKinds);

  private readonly lineKinds = [
    { ALT: (): void => this.directive() },
    { ALT: (): void => this.closeTag() },
    { ALT: (): void => this.openTag() },
    { ALT: (): void => this.comment() },
  ];

  private directive(): void {
    const name = this.CONSUME(DirectiveName);
    this.MANY1(this.argument);
    this.builder?.directive(name);
  }

  private closeTag(): void {
    const name = this.CONSUME(CloseTagName);
    this.MANY2(this.afterCloseTag);
    this.builder?.closeTag(name);
  }

  private openTag(): void {
    const name = this.CONSUME(OpenTagName);
    this.MANY3(this.tagArgument);
    const args = this.builder?.takeWords();
    const bracket = this.OPTION(this.tagEnd);
    this.CONSUME(TagLineEnd);
    if (args) this.builder?.openTag(name, args, bracket);
  }

  private comment(): void {
    const comment = this.CONSUME(CommentLine);
    this.builder?.comment(comment);
  }

  private readonly tagEnd = (): IToken => {
    const bracket = this.CONSUME(TagEnd);
    this.MANY4(this.afterOpenTag);
    return bracket;
  };

  private readonly argument = (): void => this.word(this.CONSUME1(Argument));
  private readonly afterCloseTag = (): void => this.word(this.CONSUME2(Argument));
  private readonly tagArgument = (): void => this.word(this.CONSUME1(TagArgument));
  private readonly afterOpenTag = (): void => this.word(this.CONSUME2(TagArgument));

  private word(token: IToken): void {
    this.builder?.word(token);
  }
}
