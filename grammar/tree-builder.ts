import type { IToken } from 'chevrotain';
import type { Comment, SyntaxTree, Word } from './ast';
import { ParseLimitError, type ParseLimits } from './limits';
import { Nesting } from './nesting';
import { originalEnd, originalStart, type Rewritten } from './rewrite';
import { indentOf } from './tokens';

const NO_WORDS: readonly Word[] = [];
const ESCAPES: Readonly<Record<string, RegExp>> = { '"': /\\([\\"])/g, "'": /\\([\\'])/g };

const namesVariable = ({ value }: Word): boolean => value.includes('${');

function endsInQuote(written: string): boolean {
  const last = written.length - 1;
  if (last === 0 || written[last] !== written[0]) return false;
  let backslashes = 0;
  while (written[last - backslashes - 1] === '\\') backslashes++;
  return backslashes % 2 === 0;
}

/** Turns the parser's lines into the tree, with positions in the text as it was before lines were joined. */
export class TreeBuilder {
  /** Where in the joined text the tokens now being read begin. */
  base = 0;
  private readonly nesting = new Nesting();
  private readonly comments: Comment[] = [];
  /** The current line's words are the first `pendingCount`. Copying them out makes arrays with no spare room. */
  private readonly pending: Word[] = [];
  private pendingCount = 0;
  private wordCount = 0;
  private lineIsOdd = false;

  constructor(
    private readonly joined: Rewritten | undefined,
    private readonly limits: ParseLimits,
    private readonly anyVariable: boolean,
  ) {}

  finish(): SyntaxTree {
    return { statements: this.nesting.finish(), comments: this.comments.slice() };
  }

  word(token: IToken): void {
    this.pending[this.pendingCount++] = this.wordOf(token);
  }

  takeWords(): readonly Word[] {
    const count = this.pendingCount;
    this.pendingCount = 0;
    return count === 0 ? NO_WORDS : this.pending.slice(0, count);
  }

  directive(token: IToken): void {
    const word = this.wordOf(token);
    const args = this.takeWords();
    this.nesting.add({
      kind: 'directive',
      name: word.value,
      start: word.start,
      nameEnd: word.end,
      end: args.length > 0 ? (args[args.length - 1] as Word).end : word.end,
      args,
      hasVariable: this.anyVariable && (namesVariable(word) || args.some(namesVariable)),
      hasOddWord: this.takeOddness(),
    });
  }

  openTag(token: IToken, args: readonly Word[], bracket: IToken | undefined): void {
    const { value, start, end: nameEnd } = this.wordOf(token);
    const dropped = this.takeWords();
    if (this.nesting.depth >= this.limits.nesting) throw new ParseLimitError('nesting', start);
    const tagEnd = bracket ? this.end(bracket.startOffset + bracket.image.length) : (args.at(-1)?.end ?? nameEnd);
    this.nesting.add({
      kind: 'section',
      name: value.slice(1),
      start,
      nameEnd,
      end: dropped.length > 0 ? (dropped[dropped.length - 1] as Word).end : tagEnd,
      args,
      hasVariable: this.anyVariable && (value.includes('${') || args.some(namesVariable) || dropped.some(namesVariable)),
      hasOddWord: this.takeOddness(),
      hasBracket: bracket !== undefined,
      dropped,
      body: [],
      endedBy: undefined,
      interrupted: false,
    });
  }

  closeTag(token: IToken): void {
    const { value: written, start, end: nameEnd } = this.wordOf(token);
    const dropped = this.takeWords();
    const bracket = written.indexOf('>');
    this.takeOddness();
    this.nesting.close({
      kind: 'closing-tag',
      name: written.slice(2, bracket < 0 ? written.length : bracket),
      start,
      nameEnd,
      end: dropped.length > 0 ? (dropped[dropped.length - 1] as Word).end : nameEnd,
      written,
      dropped,
    });
  }

  comment({ image, startOffset }: IToken): void {
    const indent = indentOf(image);
    const text = image.slice(indent).trimEnd();
    this.comments.push({ text, start: this.counted(startOffset + indent), end: this.end(startOffset + indent + text.length) });
  }

  private takeOddness(): boolean {
    const { lineIsOdd } = this;
    this.lineIsOdd = false;
    return lineIsOdd;
  }

  private wordOf({ image, startOffset }: IToken): Word {
    const indent = indentOf(image);
    const first = image[indent];
    if (first === '"' || first === "'") return this.quotedWord(image.slice(indent), startOffset + indent);
    if (first === '#') this.lineIsOdd = true;
    const written = image.slice(indent);
    const value = this.joined && written.includes('\\\\') ? written.replaceAll('\\\\', '\\') : written;
    return { value, start: this.counted(startOffset + indent), end: this.end(startOffset + image.length), quote: 'none' };
  }

  private quotedWord(image: string, offset: number): Word {
    const closed = endsInQuote(image);
    const written = closed ? image : image.trimEnd();
    const inner = written.slice(1, closed ? -1 : undefined);
    const value = inner.includes('\\') ? inner.replace(ESCAPES[image[0] as string] as RegExp, '$1') : inner;
    if (!closed) this.lineIsOdd = true;
    return { value, start: this.counted(offset), end: this.end(offset + written.length), quote: closed ? 'closed' : 'unclosed' };
  }

  /** The start of one more word. */
  private counted(offset: number): number {
    const start = this.joined ? originalStart(this.joined, this.base + offset) : this.base + offset;
    if (++this.wordCount > this.limits.words) throw new ParseLimitError('words', start);
    return start;
  }

  private end(offset: number): number {
    return this.joined ? originalEnd(this.joined, this.base + offset) : this.base + offset;
  }
}
