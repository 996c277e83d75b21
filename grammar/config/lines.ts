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

/** As `plainWords`, for those who need no positions. Undefined if it takes more than splitting at spaces. */
function plainValues(text: string, from: number, to: number): readonly string[] | undefined {
  const rest = to > from ? text.slice(from + 1, to) : '"';
  if (rest.includes('"') || rest[0] === ' ') return undefined;
  if (!rest.includes(' ')) return [rest];
  return rest.includes('  ') ? rest.split(/ +/) : rest.split(' ');
}

/**
 * Most lines of a large configuration are never looked into, so a plain one is split into words only when asked.
 * Until then `words` is the text that it stands in.
 */
export class Line<Kind extends 'directive' | 'section'> {
  constructor(
    readonly kind: Kind,
    readonly name: string,
    readonly start: number,
    readonly nameEnd: number,
    readonly end: number,
    private words: readonly Word[] | string,
    readonly form: Directive['form'],
  ) {}

  get args(): readonly Word[] {
    if (typeof this.words === 'string') this.words = plainWords(this.words, this.nameEnd, this.wordsEnd);
    return this.words;
  }

  get values(): readonly string[] {
    const values = typeof this.words === 'string' ? plainValues(this.words, this.nameEnd, this.wordsEnd) : undefined;
    return values ?? this.args.map(({ value }) => value);
  }

  /** A plain tag's words stop before its `>`. */
  private get wordsEnd(): number {
    return this.kind === 'section' ? this.end - 1 : this.end;
  }
}

export class SectionLine extends Line<'section'> implements Section {
  hasBracket = true;
  dropped = NO_WORDS;
  body: Statement[] = [];
  endedBy: ClosingTag | undefined = undefined;
  interrupted = false;

  constructor(
    name: string,
    start: number,
    nameEnd: number,
    end: number,
    words: readonly Word[] | string,
    form: Section['form'],
  ) {
    super('section', name, start, nameEnd, end, words, form);
  }
}

/** `</Name>` and no more, so its name says all. */
export class PlainClosingTag implements ClosingTag {
  readonly kind = 'closing-tag';
  readonly dropped = NO_WORDS;

  constructor(
    readonly name: string,
    readonly start: number,
    readonly end: number,
  ) {}

  get nameEnd(): number {
    return this.end;
  }

  get written(): string {
    return `</${this.name}>`;
  }
}
