import { expect, test } from 'vitest';
import { parse } from '../grammar/parse';
import { LineParser } from '../grammar/parser';
import { createLexer } from '../grammar/tokens';
import { LIMITS } from '../src/limits';
import { briefsOf, findingsOf } from './support/helpers';

const first = (text) => parse(text, LIMITS).statements[0];

test("the grammar passes Chevrotain's own validation, which start-up skips", () => {
  expect(createLexer(true).tokenize('<A b>\nC d\n</A>\n').errors).toEqual([]);
  expect(new LineParser(true).definitionErrors).toEqual([]);
});

test.each([
  ['A b\tc\fd', ['b', 'c', 'd']],
  ['A "b c" \'d e\'', ['b c', 'd e']],
  ['A b"c d"', ['b"c', 'd"']],
  ['A "b"c', ['b', 'c']],
  ['A "b \\" c" d', ['b " c', 'd']],
  ['A "b c', ['b c']],
  ['A b\\\\c \\d', ['b\\c', '\\d']],
  ['A b\\\nc \\\r\n d', ['bc', 'd']],
  ['A b # c', ['b', '#', 'c']],
  ['A ""', ['']],
  ['<If "%{A} > 1">', ['%{A} > 1']],
  ['<IfVersion >= 2.4>', ['>=', '2.4']],
  ['<A b> c', ['b']],
])('%j has the arguments %j', (text, values) => {
  expect(first(text).args.map(({ value }) => value)).toEqual(values);
});

test('positions are those of the text as written, across continuations', () => {
  const text = '# é \\\n more\n  Name \\\n   "a\\\nb" c\n';
  const { statements, comments } = parse(text, LIMITS);
  const slice = ({ start, end }) => text.slice(start, end);
  expect(comments.map(slice)).toEqual(['# é \\\n more']);
  expect(statements[0].args.map(slice)).toEqual(['"a\\\nb"', 'c']);
});

test('sections nest, and closing tags ignore case', () => {
  const section = first('<a>\n<B>\nC\n</b>\nD\n</A>\n');
  expect(section.body.map(({ name }) => name)).toEqual(['B', 'D']);
  expect(section.body[0].body.map(({ name }) => name)).toEqual(['C']);
});

test('one run shows every mistake, each once', () => {
  const text = `<VirtualHost *:80
ServerName a.example.com
</VirtualHost>
</Directory>
<VirtualHost *:80>
ServerName b.example.com
<Location /x>
</VirtualHost>
<VirtualHost *:80>
ServerName c.example.com
<VirtualHost *:80>
ServerName d.example.com
</VirtualHots>
`;
  expect(briefsOf(text)).toEqual([1, 4, 8, 9, 13].map((line) => `syntax-error@${line} error`));
  expect(findingsOf(text)[2].message).toBe(
    '"</VirtualHost>" comes while <Location> from line 7 is still open; put </Location> before it',
  );
});
