import type { IToken } from 'chevrotain';
import type { PatternNode, Repeat } from './ast';
import { Refusal, shown } from './stops';

const MOST_REPEATS = 65_535;

function countsOf({ image, startOffset }: IToken): readonly [min: number, max: number] {
  if (image.length === 1) return [image === '+' ? 1 : 0, image === '?' ? 1 : Infinity];
  const [from = '', to = from] = image.slice(1, -1).split(',');
  const [min, max] = [Number(from), to === '' ? Infinity : Number(to)];
  if (min > MOST_REPEATS || (to !== '' && max > MOST_REPEATS))
    throw new Refusal(startOffset, `${shown(image)} counts past 65,535`);
  if (max < min) throw new Refusal(startOffset, `${shown(image)} has its larger number first`);
  return [min, max];
}

function joinTexts(items: readonly PatternNode[]): PatternNode[] {
  const joined: PatternNode[] = [];
  for (const item of items) {
    const last = joined.at(-1);
    if (item.kind === 'text' && last?.kind === 'text' && item.ignoresCase === last.ignoresCase)
      joined[joined.length - 1] = { ...last, end: item.end, bytes: last.bytes + item.bytes };
    else joined.push(item);
  }
  return joined;
}

/** Gathers the alternatives of one group, or of the whole pattern. */
export class Branches {
  private readonly finished: PatternNode[] = [];
  private items: PatternNode[] = [];
  /** What a quantifier would mean here: a repeat, the `?` or `+` that changes one, or a fault. */
  private expects: 'repeat' | 'manner' | 'nothing' = 'nothing';

  constructor(private start: number) {}

  add(node: PatternNode, isRepeatable = true): void {
    this.items.push(node);
    this.expects = isRepeatable ? 'repeat' : 'nothing';
  }

  forbidRepeat(): void {
    this.expects = 'nothing';
  }

  repeat(token: IToken, isLazy: boolean): void {
    const { image, startOffset } = token;
    const end = startOffset + image.length;
    const [min, max] = countsOf(token);
    if (this.expects === 'manner' && (image === '?' || image === '+')) {
      const repeat = { ...(this.items.pop() as Repeat), end, isLazy: image === '?' && !isLazy };
      this.add(image === '?' ? repeat : { kind: 'atomic', start: repeat.start, end, body: repeat }, false);
      return;
    }
    if (this.expects !== 'repeat') {
      const remedy = image === '*' ? '; write ".*" for any text' : `; write "\\${image}" for the text itself`;
      throw new Refusal(startOffset, `${shown(image)} has nothing to repeat${image.length === 1 ? remedy : ''}`);
    }
    const body = this.takeLast();
    this.items.push({ kind: 'repeat', start: body.start, end, min, max, isLazy, body });
    this.expects = 'manner';
  }

  endBranch(end: number): void {
    const items = joinTexts(this.items);
    this.finished.push(
      items.length === 1 ? (items[0] as PatternNode) : { kind: 'sequence', start: this.start, end, items },
    );
    this.items = [];
    this.start = end + 1;
    this.expects = 'nothing';
  }

  finish(end: number): PatternNode {
    this.endBranch(end);
    const first = this.finished[0] as PatternNode;
    return this.finished.length === 1
      ? first
      : { kind: 'alternation', start: first.start, end, branches: this.finished };
  }

  /** Of a text, only the last byte is repeated, even where that is part of a character. */
  private takeLast(): PatternNode {
    const last = this.items.pop() as PatternNode;
    if (last.kind !== 'text' || last.bytes.length === 1) return last;
    this.items.push({ ...last, bytes: last.bytes.slice(0, -1) });
    return { ...last, bytes: last.bytes.slice(-1) };
  }
}
