import fc from 'fast-check';
import { expect, test } from 'vitest';
import { examplesOf } from '../../src/patterns/examples';
import { patternOf } from '../../src/patterns/pattern';
import { TextSet } from '../../src/patterns/text-set';
import { seeded } from '../support/helpers';
import { patterns, regularPatterns, subjects } from '../support/patterns';

const matching = (source, ignoreCase = false) => TextSet.matching(patternOf(source, ignoreCase));
const someSubjects = fc.array(subjects, { minLength: 10, maxLength: 10 });
const exampleOf = (set) => [set?.example()].filter((text) => text !== undefined);

test('a set has just the subjects that its pattern matches', { timeout: 0 }, () => {
  const check = (source, ignoreCase, texts) => {
    const pattern = patternOf(source, ignoreCase);
    const set = TextSet.matching(pattern);
    fc.pre(set !== undefined);
    for (const text of [...texts, ...examplesOf(pattern), ...exampleOf(set), ...exampleOf(set.not())])
      expect(set.has(text), JSON.stringify(text)).toBe(pattern.match(text) !== null);
  };
  fc.assert(fc.property(regularPatterns, fc.boolean(), someSubjects, check), { ...seeded(150), maxSkipsPerRun: 1 });
});

test('mayMatch lacks no subject that matches', { timeout: 0 }, () => {
  const check = (source, texts) => {
    const pattern = patternOf(source);
    const matched = [...texts, ...examplesOf(pattern)].filter((text) => pattern.match(text));
    expect(matched.filter((text) => !TextSet.mayMatch(pattern).has(text))).toEqual([]);
  };
  fc.assert(fc.property(patterns, someSubjects, check), seeded(100));
});

test('sets combine as their members do', { timeout: 0 }, () => {
  const check = (first, second, prefix, texts) => {
    const [a, b] = [matching(first), matching(second)];
    const [both, either, only] = [a?.and(b), a?.or(b), a?.without(b)];
    fc.pre(Boolean(both && either && only));
    const prefixed = a.after(prefix);
    for (const text of [...texts, ...[a, b, both, either, only].flatMap(exampleOf)]) {
      const [inA, inB] = [a.has(text), b.has(text)];
      const sets = [both, either, only, a.not()];
      expect(sets.map((set) => set.has(text))).toEqual([inA && inB, inA || inB, inA && !inB, !inA]);
      expect(prefixed.has(prefix + text)).toBe(inA);
      expect(prefixed.has(text)).toBe(text.startsWith(prefix) && a.has(text.slice(prefix.length)));
    }
    for (const set of [a, a.not(), both, either, only, prefixed, prefixed.not()])
      expect(set.isEmpty()).toBe(set.example() === undefined);
    expect(a.isSubsetOf(b)).toBe(only.example() === undefined);
  };
  fc.assert(fc.property(regularPatterns, regularPatterns, subjects, someSubjects, check), seeded(60));
});

test.each([
  ['^/blog/\\d+$', '^/blog/', true],
  ['^/blog', '^/blog/', false],
  ['\\.php$', '(?i)\\.PHP', true],
  ['\\bcat\\b', '(^|\\W)cat($|\\W)', true],
  ['a\\Z', 'a$', false],
  ['(?m)^a$', '(^|\n)a(\n|$)', true],
])('%j within %j is %s', (inner, outer, holds) => {
  expect(matching(inner).isSubsetOf(matching(outer))).toBe(holds);
});

test.each(['a$b', 'a^b', '\\w\\b\\w', '[^\\s\\S]'])('%j matches nothing', (source) => {
  expect(matching(source).isEmpty()).toBe(true);
});

test('texts are sets too', () => {
  expect(TextSet.exactly('/a').isSubsetOf(TextSet.startingWith('/'))).toBe(true);
  expect(TextSet.startingWith('/a').without(TextSet.exactly('/a')).example()).toBe('/aa');
  expect(TextSet.exactly('').example()).toBe('');
  expect(TextSet.none().after('/').isEmpty()).toBe(true);
  expect(TextSet.all().not().isEmpty()).toBe(true);
  expect(TextSet.startingWith('/'.repeat(5_000)).not().has('/')).toBe(true);
});

test.each([
  ['^/user/[^/]+/\\d{2}$', '/user/a/11'],
  ['^(\\x01|%|long)$', 'long'],
  ['^(\\x01|%%)$', '%%'],
  ['^\\W$', '/'],
  ['^é', '\xc3\xa9'],
])('the example of %j is %j', (source, example) => {
  expect(matching(source).example()).toBe(example);
});

test.each(['^/(?!a)', '^/(a)\\1', '^/a++', '^/.*a.{30}$', '^/(a{1000}){1000}'])('%j has only a wider set', (source) => {
  expect(matching(source)).toBeUndefined();
  expect(TextSet.mayMatch(patternOf(source)).isSubsetOf(TextSet.startingWith('/'))).toBe(true);
});

test.each(['(', '^a(*ACCEPT)b'])('%j may match anything', (source) => {
  expect(TextSet.mayMatch(patternOf(source)).not().isEmpty()).toBe(true);
});

test('past the limit a combination is not known', () => {
  expect(matching('^(.{97})*$').and(matching('^(.{89})*$'))).toBeUndefined();
  expect(matching('^(.{97})*a$').isSubsetOf(matching('^(.{89})*b|a$'))).toBeUndefined();
  expect(TextSet.all().isSubsetOf(undefined)).toBeUndefined();
});
