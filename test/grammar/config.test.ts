import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse } from '../../grammar/config/parse';
import { LineParser } from '../../grammar/config/parser';
import { createLexer } from '../../grammar/config/tokens';
import { LIMITS } from '../../src/limits';
import { briefsOf, findingsOf, seeded } from '../support/helpers';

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

test('the tokens for plain lines give what the general tokens would', () => {
  const piece = fc.constantFrom('A', 'b', ' ', ' ', '  ', '"', '"c d"', '""', '<', '/', '*:80', 'é', "'", '\r');
  const shapeOf = (text) => {
    const { kind, name, start, nameEnd, values, args, form } = first(text);
    expect(values).toEqual(args.map(({ value }) => value));
    return { kind, name, start, nameEnd, args: args.slice(0, -1).map((word) => ({ ...word })), form };
  };
  let plain = 0;
  const property = fc.property(
    fc.array(piece, { maxLength: 7 }),
    fc.boolean(),
    fc.boolean(),
    (pieces, isTag, isContinued) => {
      // A last word with a "#" in it keeps the line from being plain, and changes nothing before it.
      const line = (last) =>
        `${isContinued ? '\\\n' : ''} ${isTag ? '<' : ''}Name ${pieces.join('')} ${last}${isTag ? '>' : ''}`;
      const { form, ...shape } = shapeOf(line('zz'));
      if (form === 'plain') plain++;
      expect(shapeOf(line('z#'))).toEqual({ ...shape, form: 'other' });
    },
  );
  fc.assert(property, seeded(2_000));
  expect(plain).toBeGreaterThan(400);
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
