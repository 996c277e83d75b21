import type { PatternFault, PatternTree } from './ast';
import { apacheFlags } from './flags';
import { LENGTH_LIMIT, TOO_DEEP } from './limits';
import { isSurelyValid, plainTree } from './ordinary';
import { PatternParser } from './parser';
import { Refusal, Unreadable } from './stops';
import { createVocabulary, type Vocabulary } from './tokens';
import { TreeBuilder } from './tree-builder';

let vocabulary: Vocabulary | undefined;
let parser: PatternParser | undefined;

const unknownTree = (source: string): PatternTree => ({
  root: { kind: 'unknown', start: 0, end: source.length },
  groupCount: undefined,
  groupNames: new Map(),
  isKnown: false,
});

/** As `parsePattern`, with no short cut. */
export function runParser(source: string, ignoreCase: boolean): PatternTree | PatternFault {
  vocabulary ??= createVocabulary(false);
  parser ??= new PatternParser(vocabulary, false);
  const builder = new TreeBuilder(source, apacheFlags(ignoreCase));
  try {
    parser.read(vocabulary.lexer.tokenize(source).tokens, builder);
    return builder.finish();
  } catch (stop) {
    if (stop instanceof Refusal) return { offset: stop.offset, reason: stop.reason };
    if (stop instanceof Unreadable) return unknownTree(source);
    throw stop;
  }
}

/** Reads a pattern as PCRE2 does with Apache's options. */
export function parsePattern(source: string, ignoreCase = false): PatternTree | PatternFault {
  if (source.length <= LENGTH_LIMIT) return plainTree(source, ignoreCase) ?? runParser(source, ignoreCase);
  const start = runParser(source.slice(0, LENGTH_LIMIT), ignoreCase);
  return 'reason' in start && start.reason === TOO_DEEP ? start : unknownTree(source);
}

/** Why Apache would refuse the pattern. The reason reads after `"…" is not a regular expression: `. */
export function patternFault(source: string): PatternFault | undefined {
  if (isSurelyValid(source)) return undefined;
  const parsed = parsePattern(source);
  return 'reason' in parsed ? parsed : undefined;
}
