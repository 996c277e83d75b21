import type { IToken } from 'chevrotain';
import type { Comment, SyntaxTree, Word } from './ast';
import { ParseLimitError, type ParseLimits } from './limits';
import { Nesting } from './nesting';
import { originalEnd, originalStart, type Rewritten } from './rewrite';

const NO_WORDS: readonly Word[] = [];
const ESCAPES: Readonly<Record<string, RegExp>> = { '"': /\\([\\"])/g, "'": /\\([\\'])/g };

const namesVariable = ({ image }: IToken): boolean => image.includes('${');

function endsInQuote(image: string): boolean {
  const last = image.length - 1;
  if (last === 0 || image[last] !== image[0]) return false;
  let backslashes = 0;
  while (image[last - backslashes - 1] === '\\') backslashes++;
  return backslashes % 2 === 0;
}

/** Turns the parser's lines into the tree, with positions in the text as it was before lines were joined. */
export class TreeBuilder {
  /** Where in the joined text the tokens now being read begin. */
  base = 0;
  private readonly nesting = new Nesting();
  private readonly comments: Comment[] = [];
  private wordCount = 0;

  constructor(
    private readonly joined: Rewritten | undefined,
    private readonly limits: ParseLimits,
    private readonly anyVariable: boolean,
  ) {}

  finish(): SyntaxTree {
    return { statements: this.nesting.top, comments: this.comments };
  }

  directive(nameToken: IToken, argTokens: IToken[]): void {
    const { value: name, start, end: nameEnd } = this.word(nameToken);
    const args = this.words(nameToken, argTokens);
    const end = args.length > 0 ? (args[args.length - 1] as Word).end : nameEnd;
    const hasVariable = this.anyVariable && [nameToken, ...argTokens].some(namesVariable);
    this.nesting.add({ kind: 'directive', name, start, nameEnd, end, args, hasVariable });
  }

  openTag(name: IToken, args: IToken[], bracket: IToken | undefined, dropped: IToken[]): void {
    const start = this.start(name);
    if (this.nesting.depth >= this.limits.nesting) throw new ParseLimitError('nesting', start);
    this.nesting.add({
      kind: 'section',
      name: name.image.slice(1),
      start,
      nameEnd: this.end(name),
      end: this.end(dropped.at(-1) ?? bracket ?? args.at(-1) ?? name),
      args: this.words(name, args),
      hasVariable: this.anyVariable && [name, ...args, ...dropped].some(namesVariable),
      hasBracket: bracket !== undefined,
      dropped: this.words(name, dropped),
      body: [],
      endedBy: undefined,
      interrupted: false,
    });
  }

  closeTag(name: IToken, dropped: IToken[]): void {
    const bracket = name.image.indexOf('>');
    this.nesting.close({
      kind: 'closing-tag',
      name: name.image.slice(2, bracket < 0 ? undefined : bracket),
      start: this.start(name),
      nameEnd: this.end(name),
      end: this.end(dropped.at(-1) ?? name),
      written: name.image,
      dropped: this.words(name, dropped),
    });
  }

  comment(token: IToken): void {
    const text = token.image.trimEnd();
    this.count(token, 1);
    this.comments.push({ text, start: this.start(token), end: this.end(token, text.length) });
  }

  private words(line: IToken, tokens: IToken[]): readonly Word[] {
    this.count(line, tokens.length + 1);
    if (tokens.length === 0) return NO_WORDS;
    const words = new Array<Word>(tokens.length);
    for (let index = 0; index < tokens.length; index++) words[index] = this.word(tokens[index] as IToken);
    return words;
  }

  private word(token: IToken): Word {
    const { image } = token;
    const first = image[0];
    const start = this.start(token);
    if (first !== '"' && first !== "'") {
      const value = image.includes('\\\\') ? image.replaceAll('\\\\', '\\') : image;
      return { value, start, end: this.end(token), quote: 'none' };
    }
    const closed = endsInQuote(image);
    const written = closed ? image : image.trimEnd();
    const inner = written.slice(1, closed ? -1 : undefined);
    const value = inner.includes('\\') ? inner.replace(ESCAPES[first] as RegExp, '$1') : inner;
    return { value, start, end: this.end(token, written.length), quote: closed ? 'closed' : 'unclosed' };
  }

  private count(line: IToken, words: number): void {
    this.wordCount += words;
    if (this.wordCount > this.limits.words) throw new ParseLimitError('words', this.start(line));
  }

  private start(token: IToken): number {
    const offset = this.base + token.startOffset;
    return this.joined ? originalStart(this.joined, offset) : offset;
  }

  private end(token: IToken, length: number = token.image.length): number {
    const offset = this.base + token.startOffset + length;
    return this.joined ? originalEnd(this.joined, offset) : offset;
  }
}
