import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { tags } from '@lezer/highlight';

interface Line {
  kind: 'start' | 'comment' | 'section' | 'directive';
  isContinued: boolean;
  isQuoted: boolean;
}

const VARIABLE = /^(?:[$%]\{[^{}\s]{0,200}\}|[$%]\d)/;

function firstWord(stream: StringStream, line: Line): string {
  const first = stream.peek();
  line.kind = first === '#' ? 'comment' : first === '<' ? 'section' : 'directive';
  if (line.kind === 'comment') stream.skipToEnd();
  else stream.match(/^.[^\s>]*/su);
  return { comment: 'comment', section: 'typeName', directive: 'keyword' }[line.kind];
}

function value(stream: StringStream, line: Line): string | null {
  if (stream.match(VARIABLE)) return 'variableName';
  if (stream.eat('"')) {
    line.isQuoted = !line.isQuoted;
    return 'string';
  }
  if (!line.isQuoted && line.kind === 'section' && stream.match(/^>\s*$/)) return 'typeName';
  if (!line.isQuoted && /\s/.test(stream.string[stream.pos - 1] ?? '') && stream.match(/^\[[A-Za-z]\S*\]\s*$/))
    return 'atom';
  if (!stream.match(/^(?:\\.|[^\s"$%>\\]+)/)) stream.next();
  return line.isQuoted ? 'string' : null;
}

/** Colours only. What a line means is the library's business. */
const language = StreamLanguage.define<Line>({
  startState: () => ({ kind: 'start', isContinued: false, isQuoted: false }),
  languageData: { commentTokens: { line: '#' } },
  blankLine(line): void {
    line.isContinued = false;
  },
  token(stream, line): string | null {
    if (stream.sol()) {
      if (!line.isContinued) Object.assign(line, { kind: 'start', isQuoted: false });
      line.isContinued = stream.string.endsWith('\\');
    }
    if (stream.eatSpace()) return null;
    if (line.kind === 'start') return firstWord(stream, line);
    if (line.kind !== 'comment') return value(stream, line);
    stream.skipToEnd();
    return 'comment';
  },
});

const colours = HighlightStyle.define([
  { tag: tags.comment, color: 'var(--faint)', fontStyle: 'italic' },
  { tag: tags.keyword, color: 'var(--directive)' },
  { tag: tags.typeName, color: 'var(--section)' },
  { tag: tags.string, color: 'var(--served)' },
  { tag: [tags.variableName, tags.atom], color: 'var(--variable)' },
]);

export const highlighting: Extension = [language, syntaxHighlighting(colours)];
