import { contains, type PatternNode, type PatternTree } from '../../grammar/pattern/ast';
import { parsePattern } from '../../grammar/pattern/parse';
import { lowerBytes } from './bytes';
import { isAnchored, leadOf } from './edges';
import { hasFolded, type Match } from './matcher';
import { Search, spendStep } from './search';

export { stepsSpent } from './search';
export type { Match };

export interface Pattern {
  readonly source: string;
  /** Undefined if Apache refuses the pattern. It may hold `unknown` nodes. */
  readonly tree: PatternNode | undefined;
  /** It is valid, and has no rare construct. */
  readonly isKnown: boolean;
  readonly groupCount: number | undefined;
  readonly groupNames: ReadonlyMap<string, number>;
  /** Bytes that every matching subject starts with, lower-cased if the pattern ignores case; '' if none are sure. */
  readonly prefix: string;
  /** It was asked to, or an inline flag says so for some of its text. */
  readonly ignoresCase: boolean;
  /** `subject` is bytes. Null: no match. Undefined: not known (invalid, a rare construct, or past the step limit). */
  match(subject: string): Match | null | undefined;
}

const NO_NAMES: ReadonlyMap<string, number> = new Map();

class ParsedPattern implements Pattern {
  readonly tree: PatternNode | undefined;
  readonly isKnown: boolean;
  readonly groupCount: number | undefined;
  readonly groupNames: ReadonlyMap<string, number>;
  readonly prefix: string;
  readonly ignoresCase: boolean;
  private search: Search | undefined;

  constructor(
    readonly source: string,
    ignoreCase: boolean,
    parsed: PatternTree | undefined,
  ) {
    const root = parsed?.isKnown ? parsed.root : undefined;
    this.tree = parsed?.root;
    this.isKnown = root !== undefined;
    this.groupCount = parsed?.groupCount;
    this.groupNames = parsed?.groupNames.size ? parsed.groupNames : NO_NAMES;
    this.ignoresCase =
      ignoreCase ||
      (this.tree !== undefined && contains(this.tree, (node) => node.kind === 'text' && node.ignoresCase));
    const lead = root && isAnchored(root) ? leadOf(root).bytes : '';
    this.prefix = this.ignoresCase ? lowerBytes(lead) : lead;
  }

  match(subject: string): Match | null | undefined {
    if (!this.isKnown) return undefined;
    spendStep();
    if (!(this.ignoresCase ? hasFolded(subject, 0, this.prefix) : subject.startsWith(this.prefix))) return null;
    this.search ??= new Search(this.tree as PatternNode, this.groupCount as number);
    return this.search.in(subject);
  }
}

/** In characters of source, with some for each entry. It has room for about 50,000 ordinary patterns. */
const CACHE_ROOM = 4_000_000;
const ENTRY_SIZE = 40;
const cached = { exact: new Map<string, Pattern>(), folded: new Map<string, Pattern>(), size: 0 };

/** `source` is text from a configuration, not bytes. */
export function patternOf(source: string, ignoreCase = false): Pattern {
  const cache = ignoreCase ? cached.folded : cached.exact;
  const known = cache.get(source);
  if (known) return known;
  if (cached.size > CACHE_ROOM) {
    cached.exact.clear();
    cached.folded.clear();
    cached.size = 0;
  }
  const parsed = parsePattern(source, ignoreCase);
  const pattern = new ParsedPattern(source, ignoreCase, 'reason' in parsed ? undefined : parsed);
  cache.set(source, pattern);
  cached.size += source.length + ENTRY_SIZE;
  return pattern;
}

/** `subject` is bytes. Undefined if it is not known. */
export function patternMatches(source: string, subject: string): boolean | undefined {
  const match = patternOf(source).match(subject);
  return match === undefined ? undefined : match !== null;
}
