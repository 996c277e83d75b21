import { EmbeddedActionsParser, type IOrAlt, type IToken, type ParserMethod } from 'chevrotain';
import type { Vocabulary } from './tokens';
import type { TreeBuilder } from './tree-builder';

/** Chevrotain learns the grammar by running the rules on dummy tokens, and nothing must be built from those. */
const recording = (): TreeBuilder => new Proxy({} as TreeBuilder, { get: () => (): void => undefined });

/**
 *     pattern  = branches Close?
 *     branches = ( Literal | Quoted | Escape | Sign | Flags | Call | Verb | Rare | Posix | group | class
 *                | Quantifier | Bar )*
 *     group    = Open branches Close?
 *     class    = OpenClass ( Member | Escape | Quoted | Posix )* CloseClass?
 *
 * It takes a missing or stray bracket, and a quantifier with nothing before it, so that the builder can say in plain
 * words what is wrong.
 */
export class PatternParser extends EmbeddedActionsParser {
  private builder = recording();
  private readonly pattern: ParserMethod<[], void>;

  constructor({ tokens }: Vocabulary, validate: boolean) {
    super(Object.values(tokens), { maxLookahead: 1, skipValidations: !validate });
    const { Literal, Quoted, Escape, Sign, Quantifier, Bar, Flags, Call, Rare, Open, Close, Posix } = tokens;

    const pieces: IOrAlt<void>[] = [
      { ALT: (): void => this.builder.literal(this.CONSUME(Literal)) },
      { ALT: (): void => this.builder.quoted(this.CONSUME(Quoted)) },
      { ALT: (): void => this.builder.escape(this.CONSUME(Escape)) },
      { ALT: (): void => this.builder.sign(this.CONSUME(Sign)) },
      { ALT: (): void => this.builder.flags(this.CONSUME(Flags)) },
      { ALT: (): void => this.builder.call(this.CONSUME(Call)) },
      { ALT: (): void => this.builder.verb(this.CONSUME(tokens.Verb)) },
      { ALT: (): void => this.builder.rare(this.CONSUME(Rare)) },
      { ALT: (): void => this.builder.strayPosix(this.CONSUME(Posix)) },
      { ALT: (): void => this.SUBRULE(group) },
      { ALT: (): void => this.SUBRULE(byteClass) },
      { ALT: (): void => this.builder.quantifier(this.CONSUME(Quantifier)) },
      { ALT: (): void => this.builder.bar(this.CONSUME(Bar)) },
    ];
    const members: IOrAlt<IToken>[] = [tokens.Member, Escape, Quoted, Posix].map((type) => ({
      ALT: (): IToken => this.CONSUME(type),
    }));

    const branches = this.RULE('branches', (): void => this.MANY(() => this.OR(pieces)));

    const group = this.RULE('group', (): void => {
      this.builder.open(this.CONSUME(Open));
      this.SUBRULE(branches);
      this.builder.close(this.OPTION(() => this.CONSUME(Close)));
    });

    const byteClass = this.RULE('byteClass', (): void => {
      const open = this.CONSUME(tokens.OpenClass);
      const inside: IToken[] = [];
      this.MANY(() => inside.push(this.OR(members)));
      const close = this.OPTION(() => this.CONSUME(tokens.CloseClass));
      this.builder.byteClass(open, inside, close);
    });

    this.pattern = this.RULE('pattern', (): void => {
      this.SUBRULE(branches);
      this.OPTION(() => this.builder.strayClose(this.CONSUME(Close)));
    });

    // Chevrotain finds a rule under its name.
    Object.assign(this, { branches, group, byteClass });
    this.performSelfAnalysis();
  }

  read(tokens: IToken[], builder: TreeBuilder): void {
    this.builder = builder;
    this.input = tokens;
    this.pattern();
  }
}
