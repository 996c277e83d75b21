import { childrenOf, contains, type PatternNode, type Repeat } from '../../grammar/pattern/ast';
import { hasByte } from '../../grammar/pattern/byte-sets';
import type { Pattern } from './pattern';
import { readableIn } from './readable';

const MOST_EXAMPLES = 8;
const MOST_TRIES = 16;
/** Apache takes no longer request line. */
const LONGEST = 8_190;
const WORDS = ['page', 'item', 'news', 'blog'];

/** How many ways through the node are worth taking. */
function waysOf(node: PatternNode): number {
  if (node.kind === 'alternation') return node.branches.length;
  return node.kind === 'repeat' && node.min === 0 && node.max > 0 ? 2 : 1;
}

/** Writes one subject after another, each by the ways through the pattern that have been taken least. */
class Writer {
  /** For each node with a choice, how often each way was taken. A repeat is first present, and then absent. */
  private readonly taken = new Map<PatternNode, number[]>();
  private readonly finished = new Set<PatternNode>();
  private readonly captures = new Map<number, string>();
  private words = 0;
  private room = 0;

  /** What a look-around asks for may be met by the text around it, or may have to be spelt out. */
  constructor(private readonly spellsLooks: boolean) {}

  /** Undefined if it would be too long. */
  next(root: PatternNode, firstWord: number): string | undefined {
    this.captures.clear();
    this.words = firstWord;
    this.room = LONGEST;
    const text = this.write(root);
    return this.room < 0 ? undefined : text;
  }

  /** Some way through the node has not been taken. */
  hasMore(node: PatternNode): boolean {
    if (node.kind === 'look' || (node.kind === 'repeat' && node.max === 0) || this.finished.has(node)) return false;
    const hasMore =
      (waysOf(node) > 1 && (this.taken.get(node)?.includes(0) ?? true)) ||
      childrenOf(node).some((child) => this.hasMore(child));
    if (!hasMore) this.finished.add(node);
    return hasMore;
  }

  private choose(node: PatternNode): number {
    const counts = this.taken.get(node) ?? new Array<number>(waysOf(node)).fill(0);
    this.taken.set(node, counts);
    let way = counts.indexOf(0);
    if (way < 0) way = childrenOf(node).findIndex((child) => this.hasMore(child));
    if (way < 0) way = counts.indexOf(counts.reduce((a, b) => Math.min(a, b)));
    counts[way] = (counts[way] as number) + 1;
    return way;
  }

  private write(node: PatternNode): string {
    if (--this.room < 0) return '';
    switch (node.kind) {
      case 'text':
        return this.counted(node.bytes);
      case 'set':
        // A lone "." is nearly always a dot that nobody escaped.
        return node.end - node.start === 1 ? '.' : (readableIn(node.set) ?? '');
      case 'sequence':
        return node.items.map((item) => this.write(item)).join('');
      case 'alternation':
        return this.write(node.branches[this.choose(node)] as PatternNode);
      case 'group': {
        const text = this.write(node.body);
        if (node.number !== undefined) this.captures.set(node.number, text);
        return text;
      }
      case 'atomic':
        return this.write(node.body);
      case 'look':
        return this.spellsLooks && !node.isNegated ? this.write(node.body) : '';
      case 'repeat':
        return this.repeated(node);
      case 'reference':
        return this.counted(
          node.numbers.map((number) => this.captures.get(number)).find((text) => text !== undefined) ?? '',
        );
      default:
        return '';
    }
  }

  private repeated(node: Repeat): string {
    const { body, min, max } = node;
    if (max === 0 || (min === 0 && this.choose(node) === 1)) return '';
    if (body.kind === 'set' && max > 1) {
      const fits = (word: string): boolean => [...word].every((letter) => hasByte(body.set, letter.charCodeAt(0)));
      const word = WORDS[this.words++ % WORDS.length] as string;
      const filler = [word, word.toUpperCase(), '123'].find(fits) ?? readableIn(body.set) ?? '';
      return this.counted(filler.padEnd(min, filler).slice(0, max));
    }
    let text = '';
    for (let count = Math.max(min, 1); count > 0 && this.room >= 0; count--) text += this.write(body);
    return text;
  }

  private counted(text: string): string {
    this.room -= text.length;
    return text;
  }
}

/** Adds what one writer finds. */
function addExamples(examples: Set<string>, pattern: Pattern, root: PatternNode, writer: Writer): void {
  // A negative look-around may rule out the first word that comes to mind.
  let misses = 0;
  for (let round = 0; round < MOST_TRIES && examples.size < MOST_EXAMPLES; round++) {
    const text = writer.next(root, misses);
    if (text === undefined) return;
    const found = examples.size;
    // An anchor such as \b may need a byte beside the match.
    for (const subject of [text, `${text}a`, `a${text}`, `/${text}`]) {
      const match = pattern.match(subject);
      if (match === undefined) return;
      if (match === null) continue;
      examples.add(subject);
      break;
    }
    if (examples.size === found) misses++;
    if (!writer.hasMore(root) && (examples.size > 0 || misses > 1)) return;
  }
}

function findExamples(pattern: Pattern, root: PatternNode): string[] {
  const examples = new Set<string>();
  addExamples(examples, pattern, root, new Writer(false));
  if (contains(root, (node) => node.kind === 'look' && !node.isNegated))
    addExamples(examples, pattern, root, new Writer(true));
  return [...examples];
}

let known: WeakMap<Pattern, readonly string[]> | undefined;

/**
 * A few readable subjects, as bytes, that the pattern surely matches. As far as their number allows, they take each
 * alternative, and each optional part both present and absent. The first has every optional part. There may be none.
 */
export function examplesOf(pattern: Pattern): string[] {
  known ??= new WeakMap();
  const examples = known.get(pattern) ?? (pattern.tree ? findExamples(pattern, pattern.tree) : []);
  known.set(pattern, examples);
  return [...examples];
}
