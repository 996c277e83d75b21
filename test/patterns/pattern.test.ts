import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LIMITS } from '../../src/limits';
import { fromBytes, toBytes } from '../../src/patterns/bytes';
import { examplesOf } from '../../src/patterns/examples';
import { patternOf, stepsSpent } from '../../src/patterns/pattern';
import { COLD_RUNS, Search } from '../../src/patterns/search';
import { seeded } from '../support/helpers';
import { patterns, subjects } from '../support/patterns';

// test/live/patterns.test.ts holds the matcher against PCRE2 itself.

test.each([
  ['^/(.*)\\.php$', '/a.b.php', ['/a.b.php', 'a.b']],
  ['a$', 'a\n', null],
  ['a\\Z', 'a\n', ['a']],
  ['a.b', 'a\nb', ['a\nb']],
  ['(?-s)a.b', 'a\nb', null],
  ['(a(?i)b|c)d', 'Cd', ['Cd', 'C']],
  ['(a(?i)b|c)d', 'CD', null],
  ['(?x) a b # c', 'ab', ['ab']],
  ['(?U)a+', 'aa', ['a']],
  ['(?n)(a)(?<x>b)', 'ab', ['ab', 'b']],
  ['[[:alpha:]]+', '1ab2', ['ab']],
  ['(?i)[[:^upper:]]', 'a', null],
  ['a++a', 'aa', null],
  ['(?>a|ab)c', 'abc', null],
  ['(?<=a|bc)d(?!e)', 'adebcd', ['d']],
  ['(?:(a)|(b))+', 'ab', ['ab', 'a', 'b']],
  ['(a*)*', 'aab', ['aa', '']],
  ['(a)?b\\1', 'b', null],
  ['(?:(?<x>a)|(?<x>b))\\k<x>', 'bb', ['bb', undefined, 'b']],
  ['(?|(a)|(b))', 'b', ['b', 'b']],
  ['\\Q.*\\E+', '.**', ['.**']],
  ['^.$', toBytes('é'), null],
  ['^é+$', toBytes('éé'), null],
  ['(?i)é', toBytes('É'), null],
  ['\\xc3\\251', toBytes('é'), [toBytes('é')]],
])('%j on %j', (source, subject, groups) => {
  const match = patternOf(source).match(subject);
  expect(match ? match.groups : match).toEqual(groups);
});

test.each(['(', 'a{,2}', '(?<=ab?)c', '\\pL', '(a(?1)?)', '(*UTF)a', '(a)?(?(1)b|c)', '((ab){1000}){1000}'])(
  'what %j matches is not known',
  (source) => {
    expect(patternOf(source).match('a')).toBeUndefined();
  },
);

test('a match has its place, and a pattern its groups', () => {
  const pattern = patternOf('(b)(?<last>c)', true);
  expect(pattern.match('aBCd')).toEqual({ start: 1, end: 3, groups: ['BC', 'B', 'C'] });
  expect([pattern.groupCount, [...pattern.groupNames]]).toEqual([2, [['last', 2]]]);
});

test.each([
  ['^/a\\.b/(.*)', '/a.b/'],
  ['^/ab?', '/a'],
  ['^/(abc|abd)e', '/ab'],
  ['^/A(?i)B', '/ab'],
  ['^/É', toBytes('/É')],
  ['/a', ''],
  ['^/a|/b', ''],
  ['(?m)^/a', ''],
])('the prefix of %j is %j', (source, prefix) => {
  expect(patternOf(source).prefix).toBe(prefix);
});

test.each([
  ['(a|aa){1,18}[bc]', 8_000],
  ['^(a+)+b', 40],
  ['a*a*a*a*[bc]', 8_000],
  ['(?=(a*)*b)', 40],
])('%j stops at the step limit', (source, length) => {
  const before = stepsSpent();
  expect(patternOf(source).match('a'.repeat(length))).toBeUndefined();
  expect((stepsSpent() - before) / LIMITS.matchSteps).toBeCloseTo(1, 1);
  expect(patternOf(source).match('ab')).toBeTruthy();
});

test('a long subject costs no stack', () => {
  expect(patternOf('^(a|b)*$').match('ab'.repeat(30_000)).groups[1]).toBe('b');
});

test('bytes and text convert both ways', () => {
  expect(toBytes('é😀')).toBe('\xc3\xa9\xf0\x9f\x98\x80');
  expect(fromBytes(toBytes('\ufeffé😀'))).toBe('\ufeffé😀');
  expect(fromBytes('a\xff')).toBe('a\ufffd');
});

test('a pattern gives the same answer, for the same steps, however often it has run', { timeout: 0 }, () => {
  const check = (source, ignoreCase, texts) => {
    const pattern = patternOf(source, ignoreCase);
    fc.pre(pattern.isKnown);
    const search = new Search(pattern.tree, pattern.groupCount);
    const answer = (text) => {
      const before = stepsSpent();
      return { match: search.in(text), steps: stepsSpent() - before };
    };
    const all = [...texts, ...examplesOf(pattern)];
    const cold = all.map(answer);
    for (let run = 0; run < COLD_RUNS; run++) search.in('');
    expect(all.map(answer)).toEqual(cold);
    expect(all.map((text) => pattern.match(text))).toEqual(cold.map(({ match }) => match));
  };
  fc.assert(fc.property(patterns, fc.boolean(), fc.array(subjects), check), seeded(500));
});
