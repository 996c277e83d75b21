import type { Word } from '../../grammar/config/ast';
import type { Node } from '../load/effective-config';
import { titleOf } from '../load/node-queries';
import { isUnknown } from '../model/addresses';
import { toBytes } from '../patterns/bytes';
import { patternOf } from '../patterns/pattern';
import { LiteralIndex } from './literal-index';
import { matchPath, needOf, type PathMatch, type PathRule, prefixLength } from './matching';
import type { Pass } from './pass';

export const pathRuleOf = (line: Node, source: Word, isPattern: boolean): PathRule => ({
  line,
  source: toBytes(source.value),
  pattern: isPattern ? patternOf(source.value) : undefined,
  isUnknown: isUnknown(line, source),
});

export const describeRule = ({ line, source }: PathRule): string => `${titleOf(line)} ${source}`;

/** Lines of which the first that matches wins. */
export class PathList<T extends PathRule> extends LiteralIndex<T> {
  constructor(rules: readonly T[]) {
    super(rules, needOf);
  }

  first(pass: Pass): (PathMatch & { readonly rule: T }) | undefined {
    const { uri, trace } = pass;
    // The index knows nothing of doubled slashes, and a trace names each line that was tried.
    const isIndexed = !trace && !uri.includes('//');
    for (let at = 0; at < this.items.length; at++) {
      if (isIndexed) at = this.next(uri, at);
      const rule = this.items[at];
      const match = rule && matchPath(pass, rule);
      if (match) return { rule, groups: match.groups, length: match.length };
      if (trace && rule) traceMiss(pass, rule);
    }
    return undefined;
  }

  /** Names the lines that would have taken the path, had it come to them. */
  traceLosers({ uri, trace }: Pass, winner: PathRule | undefined, why: string): void {
    if (!trace) return;
    const from = this.items.indexOf(winner as T) + 1;
    const losers = this.items
      .slice(from)
      .filter(({ pattern, source }) => (pattern ? pattern.match(uri) : prefixLength(uri, source)));
    for (const rule of losers.slice(0, 3))
      trace.add('near', rule.line, `${describeRule(rule)} would match too, but ${why}`);
  }
}

function traceMiss({ uri, trace }: Pass, rule: PathRule): void {
  const { source, pattern, line } = rule;
  const why = pattern
    ? undefined
    : source === `${uri}/`
      ? 'it needs the final slash'
      : prefixLength(uri.toLowerCase(), source.toLowerCase()) > 0
        ? 'letter case counts'
        : undefined;
  trace?.add(why ? 'near' : 'detail', line, `${describeRule(rule)} does not match "${uri}"${why ? `: ${why}` : ''}`);
}
