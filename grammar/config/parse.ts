import type { SyntaxTree } from './ast';
import { Batch } from './batch';
import { ParseLimitError, type ParseLimits } from './limits';
import { originalStart, replaceMapped } from './offset-map';
import { LineParser } from './parser';
import { createLexer } from './tokens';
import { TreeBuilder } from './tree-builder';

const CONTINUATION = /\\\r?\n/g;
/** Tokens take far more room than text, so a large file is read some lines at a time. */
const CHUNK = 16_384;

const lexer = createLexer(false);
const parser = new LineParser(false);

const isContinued = (source: string): boolean => source.includes('\\') && source.search(CONTINUATION) >= 0;

/** The text as Apache sees it once continued lines are joined. */
export const joinLines = (text: string): string => text.replace(CONTINUATION, '');

/** Reads any text. What is wrong with it stays in the tree, since only the loader knows whether Apache minds. */
export function parse(source: string, limits: ParseLimits): SyntaxTree {
  // A continuation may fall inside a word or a comment, so it goes before lexing.
  let continuations = 0;
  const dropContinuation = (match: RegExpExecArray): string => {
    if (++continuations > limits.words / 4) throw new ParseLimitError('words', match.index);
    return '';
  };
  const joined = isContinued(source) ? replaceMapped(source, CONTINUATION, dropContinuation) : undefined;
  const text = joined?.text ?? source;
  const builder = new TreeBuilder(text, joined, limits);
  while (builder.base < text.length) {
    const end = text.indexOf('\n', builder.base + CHUNK) + 1 || text.length;
    if (end - builder.base > limits.lineLength) {
      const lineStart = text.lastIndexOf('\n', end - 2) + 1;
      const offset = joined ? originalStart(joined, lineStart) : lineStart;
      if (end - lineStart > limits.lineLength) throw new ParseLimitError('lineLength', offset);
    }
    const lines = text.slice(builder.base, end);
    parser.read(lexer.tokenize(lines.endsWith('\n') ? lines : `${lines}\n`).tokens, builder);
    builder.base = end;
  }
  return builder.finish();
}

/** As `parse` on each. Starting the lexer and the parser costs as much as a small file does, so those are read together. */
export function parseEach(sources: readonly string[], limits: ParseLimits): SyntaxTree[] {
  const trees: SyntaxTree[] = [];
  let waiting: string[] = [];
  let size = 0;
  const readWaiting = (): void => {
    if (waiting.length === 0) return;
    const batch = new Batch(waiting, limits);
    parser.read(lexer.tokenize(batch.text).tokens, batch);
    trees.push(...batch.finish());
    waiting = [];
    size = 0;
  };
  for (const source of sources) {
    const isAlone = source.length > CHUNK || isContinued(source);
    if (isAlone || size > CHUNK) readWaiting();
    if (isAlone) trees.push(parse(source, limits));
    else waiting.push(source);
    size += isAlone ? 0 : source.length + 1;
  }
  readWaiting();
  return trees;
}
