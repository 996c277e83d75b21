import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MAX_NESTING } from '../../grammar/expression/faults';
import { expressionFault } from '../../src/apache/expression-fault';
import { comparisonsIn, evaluateCondition, evaluateString } from '../../src/patterns/expression';
import { condition, mutated, scope, string } from '../support/expressions';
import { seeded } from '../support/helpers';

test('no text crashes the parser or the evaluator, and a fault is inside it', { timeout: 0 }, () => {
  const texts = fc.oneof(mutated(condition), mutated(string), fc.string({ unit: 'binary' }), fc.string());
  const property = fc.property(texts, (text) => {
    for (const kind of ['condition', 'string'] as const) {
      const fault = expressionFault(text, kind);
      if (!fault) continue;
      expect(fault.offset >= 0 && fault.offset + fault.length <= text.length).toBe(true);
      expect(fault.reason).not.toMatch(/undefined|expected ,/);
    }
    evaluateCondition(text, scope);
    evaluateString(text, scope);
    comparisonsIn(text);
  });
  fc.assert(property, seeded(1_000));
});

test.each([
  ['brackets', (depth) => `${'('.repeat(depth)}true${')'.repeat(depth)}`],
  ['calls', (depth) => `-n ${'md5('.repeat(depth)}1${')'.repeat(depth)}`],
  ['variables', (depth) => `-n ${'%{md5:'.repeat(depth)}1${'}'.repeat(depth)}`],
])('%s nest up to the limit, and are refused past it', (_, nested) => {
  expect(expressionFault(nested(MAX_NESTING), 'condition')).toBeUndefined();
  for (const depth of [MAX_NESTING + 1, 20_000]) {
    expect(expressionFault(nested(depth), 'condition')?.isPastLimit).toBe(true);
  }
});

test('a long chain is not nesting', () => {
  expect(evaluateCondition(`${'!'.repeat(5_001)}true${' || false'.repeat(5_000)}`, scope).holds).toBe(false);
});
