import type { PatternFault, PatternTree } from './ast';
import { apacheFlags } from './flags';
import { PatternParser } from './parser';
import { Refusal, Unreadable } from './stops';
import { createVocabulary, type Vocabulary } from './tokens';
import { TreeBuilder } from './tree-builder';

let vocabulary: Vocabulary | undefined;
let parser: PatternParser | undefined;

/** Reads a pattern as PCRE2 does with Apache's options. */
export function parsePattern(source: string, ignoreCase = false): PatternTree | PatternFault {
  vocabulary ??= createVocabulary(false);
  parser ??= new PatternParser(vocabulary, false);
  const builder = new TreeBuilder(source, apacheFlags(ignoreCase));
  try {
    parser.read(vocabulary.lexer.tokenize(source).tokens, builder);
    return builder.finish();
  } catch (stop) {
    if (stop instanceof Refusal) return { offset: stop.offset, reason: stop.reason };
    if (!(stop instanceof Unreadable)) throw stop;
    const root = { kind: 'unknown', start: 0, end: source.length } as const;
    return { root, groupCount: undefined, groupNames: new Map(), isKnown: false };
  }
}

/** Why Apache would refuse the pattern. The reason reads after `"…" is not a regular expression: `. */
export function patternFault(source: string): PatternFault | undefined {
  const parsed = parsePattern(source);
  return 'reason' in parsed ? parsed : undefined;
}
