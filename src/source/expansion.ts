import type { Range, SyntaxTree } from '../../grammar/config/ast';
import { ParseLimitError } from '../../grammar/config/limits';
import { replaceMapped } from '../../grammar/config/offset-map';
import { parse } from '../../grammar/config/parse';
import { LIMITS } from '../limits';
import { type Budget, LimitError } from './budget';
import type { Expansion, MacroUse, Source, Span } from './source';

export interface Template {
  readonly source: Source;
  readonly range: Range;
  readonly pattern: RegExp;
  /** Undefined leaves the match as it is. */
  fill(match: RegExpExecArray): string | undefined;
  readonly macro?: MacroUse;
}

/** Apache substitutes in the text and only then splits it into words, so the result is parsed anew. */
export function expand(template: Template, budget: Budget, at: Span): Expansion {
  const { source, range, pattern, macro } = template;
  const piece = source.text.slice(range.start, range.end);
  budget.spend('characters', piece.length, at);
  const { text, replacements } = replaceMapped(piece, pattern, (match) => {
    const value = template.fill(match);
    if (value === undefined) return undefined;
    budget.spend('characters', value.length, at);
    budget.spend('words', 1, at);
    return value;
  });
  return { kind: 'expansion', text, replacements, parent: source, base: range.start, macro };
}

export function parseExpansion({ text }: Expansion, at: Span): SyntaxTree {
  try {
    return parse(text, LIMITS);
  } catch (error) {
    throw error instanceof ParseLimitError ? new LimitError(error.limit, at) : error;
  }
}
