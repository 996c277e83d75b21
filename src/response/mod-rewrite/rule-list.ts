import { cached } from '../../collections';
import { LiteralIndex, type Need } from '../literal-index';
import type { Pass } from '../pass';
import { variableOf } from '../variables';
import type { RewriteRule } from './rules';

/** Those by which a long list tells its rules apart. Each is known for any request. */
const VARIABLES = ['HTTP_HOST', 'QUERY_STRING', 'REQUEST_URI', 'THE_REQUEST'];
const FEW = 12;

/** A rule that acts by not matching, as the head of a chain does, is never passed over. */
const isAlwaysTried = ({ isUnknown, flags }: RewriteRule): boolean => isUnknown || flags.has('c');

/** What the variable must hold for the rule's conditions to. */
function needOfConditions(rule: RewriteRule, variable: string): Need {
  const input = `%{${variable}}`;
  for (const { input: own, pattern, test, operand, isNegated, orNext, line } of rule.conditions) {
    // What comes after an open question must leave it to be asked.
    if (isAlwaysTried(rule) || orNext || line.unresolved || !VARIABLES.includes(own.slice(2, -1))) break;
    if (own === input && !isNegated && (pattern || test === '=')) return pattern ?? operand;
  }
  return '';
}

const indexesOf = cached(({ items }: RuleList) =>
  VARIABLES.filter((variable) => items.filter((rule) => needOfConditions(rule, variable) !== '').length > FEW).map(
    (variable) => ({ variable, index: new LiteralIndex(items, (rule) => needOfConditions(rule, variable)) }),
  ),
);

/** Rewrite rules in order, indexed by their patterns and by their conditions. */
export class RuleList extends LiteralIndex<RewriteRule> {
  constructor(rules: readonly RewriteRule[]) {
    super(rules, (rule) => (rule.isNegated || isAlwaysTried(rule) ? '' : rule.pattern));
  }

  /** The position of the first rule from `from` on that could apply; the list's length for none. */
  nextFor(pass: Pass, subject: string, from: number): number {
    if (this.items.length <= FEW) return from;
    for (let at = this.next(subject, from); ; at = this.next(subject, at)) {
      const start = at;
      for (const { variable, index } of indexesOf(this)) {
        const value = variableOf(pass, variable);
        if (value !== undefined) at = index.next(value, at);
      }
      if (at === start) return at;
      pass.exchange.work++;
    }
  }
}
