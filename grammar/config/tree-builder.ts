import type { IToken } from 'chevrotain';
import type { Comment, SyntaxTree, Word } from './ast';
import { ParseLimitError, type ParseLimits } from './limits';
import { Line, NO_WORDS, PlainClosingTag, plainWords, SectionLine } from './lines';
import { Nesting } from './nesting';
import { type MappedText, originalEnd, originalStart } from './offset-map';
import { indentOf, isSpace } from './tokens';

const SPACE = 32;
const HASH = 35;
const SLASH = 47;
const BRACKET = 60;

const ESCAPES: Readonly<Record<string, RegExp>> = { '"': /\\([\\"])/g, "'": /\\([\\'])/g };

const formOf = (...lists: (readonly IToken[])[]): 'variable' | 'other' =>
  lists.some((tokens) => tokens.some(({ image }) => image.includes('${'))) ? 'variable' : 'other';

const NAMES = new Map<string, string>();
const MOST_NAMES = 2_000;

/** One string for all the lines with a name, and not one each. */
function shared(name: string): string {
  const known = NAMES.get(name);
  if (known === undefined && NAMES.size < MOST_NAMES) NAMES.set(name, name);
  return known ?? name;
}

function endsInQuote(written: string): boolean {
  const last = written.length - 1;
  if (last === 0 || written[last] !== written[0]) return false;
  let backslashes = 0;
  while (written[last - backslashes - 1] === '\\') backslashes++;
  return backslashes % 2 === 0;
}

/** What the parser hands its lines to. */
export type LineBuilder = Pick<TreeBuilder, 'plainLines' | 'directive' | 'openTag' | 'closeTag'>;

/** Turns the parser's lines into the tree, with positions in the text as it was before lines were joined. */
export class TreeBuilder {
  /** Where in the joined text the tokens now being read begin. */
  base = 0;
  private readonly nesting: Nesting;
  private readonly comments: Comment[] = [];
  private wordCount = 0;

  constructor(
    private readonly text: string,
    /** Undefined if no line was continued. */
    private readonly joined: MappedText | undefined,
    private readonly limits: ParseLimits,
  ) {
    this.nesting = new Nesting(limits);
  }

  finish(): SyntaxTree {
    return { statements: this.nesting.finish(), comments: this.comments.slice() };
  }

  plainLines({ image, startOffset }: IToken): void {
    const { text } = this;
    // The run may reach past either end: the lexer is given a final line feed, and perhaps other texts.
    const last = Math.min(this.base + startOffset + image.length, text.length);
    for (let from = Math.max(0, this.base + startOffset); from < last; from++) {
      const first = text.charCodeAt(from);
      if (first <= SPACE) continue;
      const lineFeed = text.indexOf('\n', from);
      let to = lineFeed < 0 ? last : lineFeed;
      while (text.charCodeAt(to - 1) <= SPACE && isSpace(text.charCodeAt(to - 1))) to--;
      if (first === HASH) this.comment(from, to);
      else if (first === BRACKET && text.charCodeAt(from + 1) === SLASH) this.plainCloseTag(from, to);
      else this.plainLine(from, to, first === BRACKET);
      from = to;
    }
  }

  directive(nameToken: IToken, argTokens: IToken[]): void {
    const { value, start, end } = this.word(nameToken);
    const args = this.words(argTokens);
    this.nesting.add(
      new Line('directive', value, start, end, args.at(-1)?.end ?? end, args, formOf([nameToken], argTokens)),
    );
  }

  openTag(nameToken: IToken, argTokens: IToken[], bracket: IToken | undefined, droppedTokens: IToken[]): void {
    const name = this.word(nameToken);
    const args = this.words(argTokens);
    const dropped = this.words(droppedTokens);
    const { end } = dropped.at(-1) ?? (bracket && this.word(bracket)) ?? args.at(-1) ?? name;
    const section = new SectionLine(
      name.value.slice(1),
      name.start,
      name.end,
      end,
      args,
      formOf([nameToken], argTokens, droppedTokens),
    );
    section.hasBracket = bracket !== undefined;
    section.dropped = dropped;
    this.nesting.add(section);
  }

  closeTag(nameToken: IToken, droppedTokens: IToken[]): void {
    const { value: written, start, end: nameEnd } = this.word(nameToken);
    const dropped = this.words(droppedTokens);
    const bracket = written.indexOf('>');
    const name = written.slice(2, bracket < 0 ? undefined : bracket);
    this.nesting.close({
      kind: 'closing-tag',
      name,
      start,
      nameEnd,
      end: dropped.at(-1)?.end ?? nameEnd,
      written,
      dropped,
    });
  }

  /** A directive or an opening tag. */
  private plainLine(from: number, to: number, isTag: boolean): void {
    const { text } = this;
    const brackets = isTag ? 1 : 0;
    let afterName = from + 1;
    while (afterName < to - brackets && text.charCodeAt(afterName) !== SPACE) afterName++;
    const words = this.joined ? this.movedWords(afterName, to - brackets) : text;
    const name = shared(text.slice(from + brackets, afterName));
    const start = this.counted(from);
    this.nesting.add(
      isTag
        ? new SectionLine(name, start, this.end(afterName), this.end(to), words, 'plain')
        : new Line('directive', name, start, this.end(afterName), this.end(to), words, 'plain'),
    );
  }

  private plainCloseTag(from: number, to: number): void {
    const name = shared(this.text.slice(from + 2, to - 1));
    this.nesting.close(new PlainClosingTag(name, this.counted(from), this.end(to)));
  }

  private comment(from: number, to: number): void {
    const text = this.text.slice(from, to).trimEnd();
    this.comments.push({ text, start: this.counted(from), end: this.end(from + text.length) });
  }

  /** After a continuation the joined text's offsets are not the file's, so the words cannot be left for later. */
  private movedWords(from: number, to: number): readonly Word[] {
    return plainWords(this.text, from, to).map(({ value, start, end, quote }) => ({
      value,
      start: this.counted(start),
      end: this.end(end),
      quote,
    }));
  }

  private words(tokens: IToken[]): readonly Word[] {
    return tokens.length === 0 ? NO_WORDS : tokens.map((token) => this.word(token));
  }

  private word({ image, startOffset }: IToken): Word {
    const indent = indentOf(image);
    const from = this.base + startOffset;
    const start = this.counted(from + indent);
    const first = image[indent];
    if (first !== '"' && first !== "'") {
      const value = image.slice(indent);
      return {
        value: value.includes('\\\\') ? value.replaceAll('\\\\', '\\') : value,
        start,
        end: this.end(from + image.length),
        quote: 'none',
      };
    }
    const closed = endsInQuote(image.slice(indent));
    const written = (closed ? image : image.trimEnd()).slice(indent);
    const inner = written.slice(1, closed ? -1 : undefined);
    const value = inner.includes('\\') ? inner.replace(ESCAPES[first] as RegExp, '$1') : inner;
    return {
      value,
      start,
      end: this.end(from + indent + written.length),
      quote: closed ? 'closed' : 'unclosed',
    };
  }

  /** The start of one more word. */
  private counted(offset: number): number {
    const start = this.joined ? originalStart(this.joined, offset) : offset;
    if (++this.wordCount > this.limits.words) throw new ParseLimitError('words', start);
    return start;
  }

  private end(offset: number): number {
    return this.joined ? originalEnd(this.joined, offset) : offset;
  }
}
