import type { Range, SyntaxTree } from '../../grammar/config/ast';
import { lastPassing, type MappedText } from '../../grammar/config/offset-map';
import type { EncodingFault } from './repair';

export interface Position {
  readonly line: number;
  readonly column: number;
}

export class SourceFile {
  readonly kind = 'file';
  private starts: number[] | undefined;

  constructor(
    /** Absolute, and as it was included: links are not followed. */
    readonly path: string,
    /** With its encoding faults repaired. Repairs keep every offset. */
    readonly text: string,
    readonly tree: SyntaxTree,
    readonly asSaved: string = text,
    readonly faults: readonly EncodingFault[] = [],
    /** What the file is, when it is not Apache configuration. */
    readonly foreign: (Range & { readonly message: string }) | undefined = undefined,
    /** It may have marks for a template engine or a script to fill in. `text` has each as one word. */
    readonly hasPlaceholders: boolean = false,
  ) {}

  /** Counted from 1, in UTF-16 code units as editors do. They do not show a byte-order mark, so it takes no column. */
  position(offset: number): Position {
    const starts = this.lineStarts();
    const index = Math.max(
      0,
      lastPassing(starts, (start) => start <= offset),
    );
    return { line: index + 1, column: Math.max(0, offset - (starts[index] as number)) + 1 };
  }

  /** Without its line end. */
  lineRange(line: number): Range {
    const starts = this.lineStarts();
    const start = starts[line - 1] ?? this.text.length;
    const end = Math.max(start, (starts[line] ?? this.text.length + 1) - 1);
    return { start, end: end > start && this.text[end - 1] === '\r' ? end - 1 : end };
  }

  lineText(line: number): string {
    const { start, end } = this.lineRange(line);
    return this.asSaved.slice(start, end);
  }

  private lineStarts(): number[] {
    if (this.starts) return this.starts;
    const starts = [this.asSaved[0] === '\ufeff' ? 1 : 0];
    for (let at = this.text.indexOf('\n'); at >= 0; at = this.text.indexOf('\n', at + 1)) starts.push(at + 1);
    this.starts = starts;
    return starts;
  }
}

/** A piece of another source, with its variables or macro parameters filled in. */
export interface Expansion extends MappedText {
  readonly kind: 'expansion';
  readonly parent: Source;
  /** Where the piece begins in the parent. */
  readonly base: number;
  readonly macro: MacroUse | undefined;
}

export interface MacroUse {
  readonly use: Span;
  /** For each replacement, the argument of `Use` that supplied it. */
  readonly suppliedBy: readonly Range[];
}

export type Source = SourceFile | Expansion;

export interface Span extends Range {
  readonly source: Source;
}

export interface FileSpan extends Span {
  readonly source: SourceFile;
}

export const spanOf = (source: Source, { start, end }: Range): Span => ({ source, start, end });
