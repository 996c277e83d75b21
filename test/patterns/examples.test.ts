import fc from 'fast-check';
import { expect, test } from 'vitest';
import { lowerBytes } from '../../src/patterns/bytes';
import { examplesOf } from '../../src/patterns/examples';
import { firstBytesOf } from '../../src/patterns/first-bytes';
import { patternOf } from '../../src/patterns/pattern';
import { canNeverMatch, deadEndsOf, requiredTextsOf } from '../../src/patterns/required';
import { seeded } from '../support/helpers';
import { patterns, subjects } from '../support/patterns';

test.each([
  ['^/old/(.*)$', ['/old/page', '/old/']],
  ['^/(.+)/(.+)$', ['/page/item']],
  ['\\.(gif|jpe?g|png)$', ['.gif', '.jpeg', '.png', '.jpg']],
  ['^/?(en|de)/\\d{4}/?$', ['/en/1231/', 'de/1231']],
  ['^(www\\.)?example.com$', ['www.example.com', 'example.com']],
  ['^(a(b|c))?$', ['ab', '', 'ac']],
  ['^/(\\w+)/\\1$', ['/page/page']],
  ['^/(?!page)[a-z]+$', ['/item']],
  ['^/(?=api).*', ['/api', '/apipage']],
  ['^', ['']],
  ['a$b', []],
  ['(', []],
  ['\\pL', []],
  ['((a{1000}){1000}){1000}', []],
])('examples of %j', (source, examples) => {
  expect(examplesOf(patternOf(source)).sort()).toEqual(examples.sort());
});

test('a long list gives eight examples', () => {
  expect(examplesOf(patternOf([...'abcdefghijkl'].join('|')))).toEqual([...'abcdefgh']);
});

test.each([
  ['^/a', { bytes: '/', matchesEmpty: false }],
  ['^/?[ab]', { bytes: '/ab', matchesEmpty: false }],
  ['^$', { bytes: '', matchesEmpty: true }],
  ['(?i)^(a|$)|\\Ab', { bytes: 'ABab', matchesEmpty: true }],
  ['^a|b', undefined],
  ['(?m)^a', undefined],
  ['^\\pL', undefined],
])('first bytes of %j', (source, expected) => {
  expect(firstBytesOf(patternOf(source))).toEqual(expected);
});

test('required texts leave out what is optional or a choice', () => {
  const texts = requiredTextsOf(patternOf('^https?://(a|b)(x\\?y)+(z)?'));
  expect(texts.map(({ bytes, start, end }) => [bytes, start, end])).toEqual([
    ['http', 1, 5],
    ['://', 7, 10],
    ['x?y', 16, 20],
  ]);
});

test.each([
  ['^a$/b', ['/b'], true],
  ['/(^a)', ['/'], true],
  ['a$b|c', ['b'], false],
  ['x(a$b|c$d)', ['b', 'd'], true],
  ['^a$/?', [], false],
  ['(a|$)b', [], false],
  ['(?m)a$\nb', [], false],
])('dead ends of %j', (source, texts, isDead) => {
  const pattern = patternOf(source);
  expect(deadEndsOf(pattern).map(({ node }) => source.slice(node.start, node.end))).toEqual(texts);
  expect(canNeverMatch(pattern)).toBe(isDead);
});

test('what is read from the tree holds for every subject that matches', { timeout: 0 }, () => {
  const check = (start, source, ignoreCase, texts) => {
    const pattern = patternOf(start + source, ignoreCase);
    const first = firstBytesOf(pattern);
    for (const text of [...texts, ...examplesOf(pattern)].filter((each) => pattern.match(each))) {
      expect((pattern.ignoresCase ? lowerBytes(text) : text).startsWith(pattern.prefix)).toBe(true);
      if (first) expect(text === '' ? first.matchesEmpty : first.bytes.includes(text[0])).toBe(true);
      for (const { bytes } of requiredTextsOf(pattern)) expect(lowerBytes(text)).toContain(lowerBytes(bytes));
      expect(canNeverMatch(pattern)).toBe(false);
    }
  };
  const texts = fc.array(subjects, { minLength: 10, maxLength: 10 });
  fc.assert(fc.property(fc.constantFrom('', '^'), patterns, fc.boolean(), texts, check), seeded(500));
});
