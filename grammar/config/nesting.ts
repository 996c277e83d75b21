import { distance } from 'fastest-levenshtein';
import type { ClosingTag, Section, Statement } from './ast';
import { ParseLimitError, type ParseLimits } from './limits';

/** Sections whose body is a template or a program: a tag in there closes nothing outside. */
export const hasRawBody = (name: string): boolean => /^(?:macro$|perl$|lua(?:hook|quick))/i.test(name);

export const sameName = (a: string, b: string): boolean =>
  a === b || (a.length === b.length && a.toLowerCase() === b.toLowerCase());

function isMisspelling(written: string, name: string): boolean {
  const [a, b] = [written.toLowerCase(), name.toLowerCase()];
  return a === '' || a.startsWith(b) || b.startsWith(a) || (b.length > 4 && a.length < 40 && distance(a, b) <= 2);
}

/** Pairs tags, and guesses what was meant where they do not pair, so that one slip gives one error. */
export class Nesting {
  private readonly top: Statement[] = [];
  private readonly open: Section[] = [];
  private body: Statement[] = this.top;
  /** Sections that the last closing tag cut short; their own tags may still follow. */
  private cutShort: Section[] = [];

  private count = 0;

  constructor(private readonly limits: ParseLimits) {}

  /** An array that has grown keeps spare room, which adds up over many small files and sections. A copy has none. */
  finish(): Statement[] {
    return this.top.slice();
  }

  add(statement: Statement): void {
    if (++this.count > this.limits.directives) throw new ParseLimitError('directives', statement.start);
    this.body.push(statement);
    if (statement.kind !== 'section') return;
    if (this.open.push(statement) > this.limits.nesting) throw new ParseLimitError('nesting', statement.start);
    this.body = statement.body;
  }

  close(tag: ClosingTag): void {
    const index = this.indexClosedBy(tag);
    const section = this.open[index];
    if (!section) {
      if (!this.cutShort.some((each) => sameName(each.name, tag.name))) this.body.push(tag);
      return;
    }
    if (index < this.open.length - 1 || this.cutShort.length > 0) this.cutOff(index, tag);
    section.endedBy = tag;
    section.body = section.body.slice();
    this.open.pop();
    this.body = index > 0 ? (this.open[index - 1] as Section).body : this.top;
  }

  /** Ends the sections that are open inside the one at `index`. */
  private cutOff(index: number, tag: ClosingTag): void {
    const inside = this.open.splice(index + 1);
    for (const section of inside) {
      section.endedBy = tag;
      section.interrupted = true;
    }
    // What a macro leaves open is closed where it is used, so those tags must stay in the tree.
    this.cutShort = hasRawBody(tag.name) ? [] : inside;
  }

  private indexClosedBy(tag: ClosingTag): number {
    for (let index = this.open.length - 1; index >= 0; index--) {
      const { name } = this.open[index] as Section;
      if (sameName(name, tag.name)) return index;
      if (hasRawBody(name)) return -1;
    }
    const innermost = this.open.at(-1);
    return innermost && isMisspelling(tag.name, innermost.name) ? this.open.length - 1 : -1;
  }
}
