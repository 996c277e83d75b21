import { expect, test } from 'vitest';
import { LENGTH_LIMIT, NESTING_LIMIT } from '../../grammar/pattern/limits';
import { parsePattern, patternFault } from '../../grammar/pattern/parse';
import { PatternParser } from '../../grammar/pattern/parser';
import { createVocabulary } from '../../grammar/pattern/tokens';

test("the grammar passes Chevrotain's own checks", () => {
  expect(() => new PatternParser(createVocabulary(true), true)).not.toThrow();
});

test.each([
  ['^*.php$', 1, '"*" has nothing to repeat; write ".*" for any text'],
  ['(*.php)', 1, 'nothing to repeat'],
  ['a|+', 2, 'nothing to repeat'],
  ['a{2}{3}', 4, 'nothing to repeat'],
  ['.**', 2, 'nothing to repeat'],
  ['[\\w-.]', 1, 'the range "\\w-." does not start from one character'],
  ['[a-\\d]', 1, 'does not end in one character'],
  ['é[_-.]', 2, 'the range "_-." runs backwards'],
  ['a(b(c)', 1, 'a "(" is never closed'],
  ['a)', 1, 'a ")" closes nothing'],
  ['a[]', 1, 'a "[" is never closed'],
  ['a\\', 1, 'it ends in a backslash'],
  ['C:\\inetpub', 2, 'PCRE has no "\\i"'],
  ['\\u00e9', 0, 'PCRE has no "\\u"'],
  ['\\x{100}', 0, 'more than one byte'],
  ['(a)\\2', 3, 'refers to a group that is not there'],
  ['(?(1)a)', 0, 'refers to a group that is not there'],
  ['(?P=a)', 0, 'refers to a group that is not there'],
  ['[:alpha:]', 0, 'as in "[[:alpha:]]"'],
  ['[[:letter:]]', 1, 'is not a POSIX class'],
  ['[\\B]', 1, 'cannot stand between'],
  ['a{3,1}', 1, 'larger number first'],
  ['a{65536}', 1, 'counts past 65,535'],
  ['(?<1a>b)', 0, 'does not name a group'],
  ['(?.*)', 0, 'starts no kind of group'],
  ['(?z)', 0, 'is not a list of flags'],
  ['a(?<!b.*)', 1, 'has no limit to its length'],
])('%j is refused at %i', (source, offset, reason) => {
  expect(patternFault(source)).toEqual({ offset, reason: expect.stringContaining(reason) });
});

test.each([
  '',
  '[\\\\]',
  '[]a]',
  '[\\w-]',
  '[a-c-e]',
  '{',
  'a{x}',
  '%{HTTP_HOST}',
  '\\Q(',
  '(?#()',
  '(?x)a # (',
  '\\1(a)',
  '\\_',
])('%j is accepted', (source) => {
  expect(parsePattern(source)).toMatchObject({ isKnown: true });
});

test.each([
  'a{,2}',
  'a{1, 2}',
  '(?<=ab?)',
  '\\p{Greek}',
  'a\\Kb',
  '(a(?R)?)',
  '(?(?=a)a|b)',
  '(*UTF8)\\x{100}',
  '[[:<:]]',
  '(?xx)[a- z]',
])('%j is accepted and unknown', (source) => {
  expect(parsePattern(source)).toMatchObject({ isKnown: false });
});

test('groups nest as deep as in PCRE2, and no deeper', () => {
  const nested = (depth) => `${'('.repeat(depth)}a${')'.repeat(depth)}`;
  expect(patternFault(nested(NESTING_LIMIT))).toBeUndefined();
  for (const depth of [NESTING_LIMIT + 1, 100_000])
    expect(patternFault(nested(depth))).toEqual({
      offset: 250,
      reason: 'it has more than 250 groups inside one another',
    });
});

test('a pattern past the limit on length is unknown, whatever its cut end looks like', () => {
  expect(parsePattern(`(${'a'.repeat(LENGTH_LIMIT)})`)).toMatchObject({ isKnown: false });
});
