import fc from 'fast-check';
import { expect, test } from 'vitest';
import { contains } from '../../grammar/pattern/ast';
import { parsePattern, patternFault, runParser } from '../../grammar/pattern/parse';
import { createVocabulary } from '../../grammar/pattern/tokens';
import { examplesOf } from '../../src/patterns/examples';
import { patternOf } from '../../src/patterns/pattern';
import { seeded } from '../support/helpers';
import { damagedPatterns, patternSoup, subjects } from '../support/patterns';

const { lexer } = createVocabulary(false);

function expectSound(source, subject) {
  expect(lexer.tokenize(source).errors).toEqual([]);
  const fault = patternFault(source);
  expect(parsePattern(source, true)).toEqual(runParser(source, true));
  const pattern = patternOf(source);
  expect(pattern.tree === undefined).toBe(fault !== undefined);
  if (fault) expect(fault.offset >= 0 && fault.offset < source.length).toBe(true);
  else expect(contains(pattern.tree, ({ start, end }) => start < 0 || end < start || end > source.length)).toBe(false);
  for (const example of examplesOf(pattern)) expect(pattern.match(example)).toBeTruthy();
  const match = pattern.match(subject);
  if (match) expect(match.groups).toHaveLength(pattern.groupCount + 1);
}

test('damaged patterns never crash, and every position is inside the pattern', { timeout: 0 }, () => {
  fc.assert(fc.property(damagedPatterns, subjects, expectSound), seeded(500));
});

test('nor does random text', { timeout: 0 }, () => {
  fc.assert(fc.property(fc.oneof(patternSoup, fc.string({ unit: 'binary' })), subjects, expectSound), seeded(1_000));
});

test('the short cuts for ordinary patterns agree with the parser', { timeout: 0 }, () => {
  const pieces = fc.array(fc.constantFrom(...'aaz0/.-^$|()[]*+?\\ #:={', 'a-z', '0-9', '[^', '\\.', '\\w'), {
    maxLength: 7,
  });
  const sources = fc.tuple(fc.constantFrom('', '^', '['), pieces).map(([start, rest]) => start + rest.join(''));
  fc.assert(fc.property(sources, subjects, expectSound), seeded(1_500));
});
