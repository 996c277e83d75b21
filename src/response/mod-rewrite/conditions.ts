import { compareText } from '../../collections';
import { fromBytes } from '../../patterns/bytes';
import { Unsettled } from '../exchange';
import { type Groups, matchOn } from '../matching';
import type { Pass } from '../pass';
import { lookUp } from '../subrequest';
import { conditionHolds, testFile } from '../variables';
import { Expansion } from './expansion';
import type { Condition } from './rules';
import { templateOf } from './template';

const HOLDS_FOR: Readonly<Record<string, (difference: number) => boolean>> = {
  '=': (difference) => difference === 0,
  '<': (difference) => difference < 0,
  '>': (difference) => difference > 0,
  '<=': (difference) => difference <= 0,
  '>=': (difference) => difference >= 0,
  '-eq': (difference) => difference === 0,
  '-ne': (difference) => difference !== 0,
  '-lt': (difference) => difference < 0,
  '-gt': (difference) => difference > 0,
  '-le': (difference) => difference <= 0,
  '-ge': (difference) => difference >= 0,
};

const numberIn = (text: string): number => Number.parseInt(text, 10) || 0;

/** With letter case, the longer text is the greater. */
function difference(input: string, { test, operand, ignoresCase }: Condition): number {
  if (test[0] === '-') return numberIn(input) - numberIn(operand);
  if (ignoresCase) return compareText(input.toLowerCase(), operand.toLowerCase());
  return input.length - operand.length || compareText(input, operand);
}

/** `-U`. A subrequest for the very URL that it was made from would never end, so it is not made. */
function isReachable(pass: Pass, url: string): boolean {
  if (url === '' || pass.main?.uri === pass.uri) return false;
  const { exchange, trace } = pass;
  const [acts, steps] = [exchange.acts.length, trace?.steps.length ?? 0];
  const { status } = lookUp(pass, url);
  exchange.acts.length = acts;
  trace?.demoteFrom(steps);
  return status < 400;
}

/** Before any `!`. Undefined where the files cannot tell. */
function test(condition: Condition, input: string, expansion: Expansion): boolean | undefined {
  const { pass } = expansion;
  const { pattern, line, isNegated } = condition;
  if (line.unresolved) return undefined;
  if (pattern || condition.test === 'expr') {
    const groups = pattern ? matchOn(pass, pattern, input, line) : conditionHolds(pass, condition.operand, line);
    if (groups && !isNegated) expansion.conditionGroups = groups;
    return groups !== undefined;
  }
  if (condition.test === '-U') return isReachable(pass, input);
  return HOLDS_FOR[condition.test]?.(difference(input, condition)) ?? testFile(pass, condition.test.slice(1), input);
}

function holds(condition: Condition, expansion: Expansion, level: 'near' | 'detail'): boolean {
  const { pass } = expansion;
  const { line, written, isNegated, pattern } = condition;
  pass.exchange.work++;
  const input = condition.test === 'expr' ? '' : expansion.of(templateOf(condition.input));
  const known = input === undefined ? undefined : test(condition, input, expansion);
  const text = `RewriteCond ${fromBytes(condition.input)} ${written}`;
  const result = known === undefined ? pass.exchange.assumeHolds(line, `"${text}"`) : known !== isNegated;
  if (known === undefined && result && pattern && !isNegated) expansion.conditionGroups = undefined;
  const seen = input === undefined || condition.test === 'expr' ? '' : ` for "${input}"`;
  pass.trace?.add(
    result ? 'detail' : level,
    line,
    `${text} ${result ? 'holds' : 'fails'}${seen}${result || level === 'detail' ? '' : ', so its rule is skipped'}`,
  );
  return result;
}

/** `[OR]` binds tighter than the "and" between lines, and one on the last line lets the rule apply anyway. */
export function conditionsHold(conditions: readonly Condition[], expansion: Expansion): boolean {
  for (let at = 0; at < conditions.length; at++) {
    const condition = conditions[at] as Condition;
    if (holds(condition, expansion, condition.orNext ? 'detail' : 'near')) while (conditions[at]?.orNext) at++;
    else if (!condition.orNext) return false;
  }
  return true;
}

/** For the trace of a rule that was not tried. It leaves no mark, so it tests no file and supposes nothing. */
export function surelyHold(conditions: readonly Condition[], pass: Pass, groups: Groups): boolean {
  const expansion = new Expansion(pass, groups);
  const isTrue = (condition: Condition): boolean => {
    const input =
      condition.pattern || HOLDS_FOR[condition.test] ? expansion.of(templateOf(condition.input)) : undefined;
    return input !== undefined && test(condition, input, expansion) === !condition.isNegated;
  };
  try {
    let isMet = false;
    return conditions.every((condition) => {
      const result = isMet || isTrue(condition);
      isMet = result && condition.orNext;
      return result || condition.orNext;
    });
  } catch (error) {
    if (error instanceof Unsettled) return false;
    throw error;
  }
}
