import { expect, test } from 'vitest';
import { inSubnet } from '../../src/apache/subnets';
import { comparisonsIn, evaluateCondition, evaluateString } from '../../src/patterns/expression';
import { scope } from '../support/expressions';

test.each([
  ["%{HTTP_HOST} == 'a.test' && ! false || false", true],
  ['true || false && false', true],
  ["'10' < '9' && 10 -gt 9 && '12abc' -eq 12", true],
  ["%{REQUEST_URI} -fnmatch '/*.txt'", false],
  ["%{REQUEST_URI} -strcmatch '/*b.[s-u]xt'", true],
  ["-T 'Off' || -T '0' || -z req('X-A')", false],
  ["-R '127' && %{HTTP_HOST} in {'b', 'a' . '.test'}", true],
  ["%{REQUEST_URI} =~ /(B)/ && 'x' =~ /x/ && $1 == 'B'", true],
  ["%{REQUEST_URI} =~ /(B)/ && 'x' !~ /(y)/ && -z $1", true],
  ["'é' == '\\303\\251' && 'é' =~ /^..$/", true],
  ['%{TIME_HOUR} -gt 9', undefined],
  ["-f '/a' && false", false],
  ["-f '/a' || true", true],
  ["! -f '/a' && true", undefined],
  ["(-f '/a' || 'a' =~ /(a)/) && -n $1", undefined],
  ['true &&', undefined],
  [`-n ${'md5('.repeat(20)}1${')'.repeat(20)}`, undefined],
])('%s is %s', (text, holds) => {
  expect(evaluateCondition(text, scope).holds).toBe(holds);
});

test('the groups of a condition go on into a string', () => {
  const { groups } = evaluateCondition('%{REQUEST_URI} =~ m#^/(a)/(.)#', scope);
  expect(evaluateString('$2$1$3 %{tolower:$2}%{escape:é ?}', scope, groups)).toBe('Ba b%c3%a9%20%3f');
  expect(evaluateString('at %{TIME}', scope)).toBeUndefined();
});

test.each([
  ['10.1.2.3', '10.1', true],
  ['10.10.2.3', '10.1.', false],
  ['10.1.2.3', '10.9.9.9/255.0.0.0', true],
  ['10.1.2.3', '10.1.2.0/31', false],
  ['::ffff:10.1.2.3', '10.0.0.0/8', true],
  ['2001:db8::1', '2001:db8::/32', true],
  ['10.1.2.3', '::/1', false],
  ['10.1.2.3', '10.1/16', undefined],
  ['10.1.2.3', '0.0.0.0/0', undefined],
  ['10.1.2.3', 'example.com', undefined],
])('%s in %s is %s', (ip, subnet, expected) => {
  expect(inSubnet(ip, subnet)).toBe(expected);
});

test("the comparisons of a request's properties with constants", () => {
  const text = `!(%{request_uri} =~ /^a/i) && 'b' < tolower(%{HTTP:X-Name}) || -R '10.1' && %{HTTPS} == %{IPV6}
    && %{REQUEST_METHOD} in {'GET', 'PUT'}`;
  expect(comparisonsIn(text)).toEqual([
    { subject: 'REQUEST_URI', operator: '=~', value: '^a', isPattern: true, ignoreCase: true },
    { subject: 'req:x-name', operator: '>', value: 'b', isPattern: false, ignoreCase: true },
    { subject: '-R', operator: '-R', value: '10.1', isPattern: false, ignoreCase: false },
    { subject: 'REQUEST_METHOD', operator: '-in', value: 'GET', isPattern: false, ignoreCase: false },
    { subject: 'REQUEST_METHOD', operator: '-in', value: 'PUT', isPattern: false, ignoreCase: false },
  ]);
});
