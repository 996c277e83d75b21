import type { ClosingTag, Directive, Section, Statement, Word } from './ast';

export const NO_WORDS: readonly Word[] = [];

const SPACE = 32;
const QUOTE = 34;

/** The words of a plain line, as the tokens define one: spaces part them, and a quoted one ends at the next `"`. */
export function plainWords(text: string, from: number, to: number): readonly Word[] {
  let words = NO_WORDS;
  for (let start = from; start < to; start++) {
    const first = text.charCodeAt(start);
    if (first === SPACE) continue;
    let end = first === QUOTE ? text.indexOf('"', start + 1) + 1 : text.indexOf(' ', start);
    if (end < 0 || end > to) end = to;
    const word: Word =
      first === QUOTE
        ? { value: text.slice(start + 1, end - 1), start, end, quote: 'closed' }
        : { value: text.slice(start, end), start, end, quote: 'none' };
    // Unlike push, this leaves no spare room in the array.
    words = words.length === 0 ? [word] : words.concat([word]);
    start = end;
  }
  return words;
}

/** As `plainWords`, for those who need no positions. */
function valuesOf(line: Directive | Section, text: readonly Word[] | string, to: number): readonly string[] {
  const rest = typeof text === 'string' && to > line.nameEnd ? text.slice(line.nameEnd + 1, to) : '"';
  if (rest.includes('"') || rest[0] === ' ') return line.args.map(({ value }) => value);
  if (!rest.includes(' ')) return [rest];
  return rest.includes('  ') ? rest.split(/ +/) : rest.split(' ');
}

// Most lines of a large configuration are never looked into, so a plain one is split into words only when asked.
// Until then `words` is the text that it stands in.

export class DirectiveLine implements Directive {
  readonly kind = 'directive';

  constructor(
    readonly name: string,
    readonly start: number,
    readonly nameEnd: number,
    readonly end: number,
    private words: readonly Word[] | string,
    readonly form: Directive['form'],
  ) {}

  get args(): readonly Word[] {
    if (typeof this.words === 'string') this.words = plainWords(this.words, this.nameEnd, this.end);
    return this.words;
  }

  get values(): readonly string[] {
    return valuesOf(this, this.words, this.end);
  }
}

export class SectionLine implements Section {
  readonly kind = 'section';
  hasBracket = true;
  dropped = NO_WORDS;
  body: Statement[] = [];
  endedBy: ClosingTag | undefined = undefined;
  interrupted = false;

  constructor(
    readonly name: string,
    readonly start: number,
    readonly nameEnd: number,
    readonly end: number,
    private words: readonly Word[] | string,
    readonly form: Section['form'],
  ) {}

  get args(): readonly Word[] {
    if (typeof this.words === 'string') this.words = plainWords(this.words, this.nameEnd, this.end - 1);
    return this.words;
  }

  get values(): readonly string[] {
    return valuesOf(this, this.words, this.end - 1);
  }
}
