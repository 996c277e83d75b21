import type { IToken } from 'chevrotain';
import type { SyntaxTree } from './ast';
import type { ParseLimits } from './limits';
import { type LineBuilder, TreeBuilder } from './tree-builder';

const endOf = ({ startOffset, image }: IToken): number => startOffset + image.length;

/** Several small texts, read as one. No line runs on from one into the next, so each goes to its own text's builder. */
export class Batch implements LineBuilder {
  /** The texts, with a line feed after each. */
  readonly text: string;
  private readonly builders: TreeBuilder[] = [];
  private readonly ends: number[] = [];
  private current = 0;

  constructor(texts: readonly string[], limits: ParseLimits) {
    this.text = `${texts.join('\n')}\n`;
    let start = 0;
    for (const text of texts) {
      const builder = new TreeBuilder(text, undefined, limits);
      builder.base = -start;
      start += text.length + 1;
      this.builders.push(builder);
      this.ends.push(start);
    }
  }

  finish(): SyntaxTree[] {
    return this.builders.map((builder) => builder.finish());
  }

  /** A run may go through many texts, and each builder takes its share. */
  plainLines(token: IToken): void {
    const first = this.current;
    this.builderOf(token);
    for (let index = first; index <= this.current; index++) this.builders[index]?.plainLines(token);
  }

  directive(name: IToken, args: IToken[]): void {
    this.builderOf(name).directive(name, args);
  }

  openTag(name: IToken, args: IToken[], bracket: IToken | undefined, dropped: IToken[]): void {
    this.builderOf(name).openTag(name, args, bracket, dropped);
  }

  closeTag(name: IToken, dropped: IToken[]): void {
    this.builderOf(name).closeTag(name, dropped);
  }

  /** By its end, as the white space that it starts with may be of the text before. */
  private builderOf(token: IToken): TreeBuilder {
    while ((this.ends[this.current] as number) < endOf(token)) this.current++;
    return this.builders[this.current] as TreeBuilder;
  }
}
