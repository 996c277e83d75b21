import { expect, test } from 'vitest';
import { createGrammar } from '../../grammar/expression/parse';
import { expressionFault } from '../../src/apache/expression-fault';

/** The text pointed at, and why. */
function faultOf(text, kind: 'condition' | 'string' = 'condition', hasModule?) {
  const fault = expressionFault(text, kind, hasModule);
  return fault && [text.slice(fault.offset, fault.offset + fault.length), fault.reason];
}

test("the grammar passes Chevrotain's own checks", () => {
  expect(() => createGrammar(true)).not.toThrow();
});

test.each([
  "%{HTTP_HOST} == 'example.com'",
  '%{http_host} = "a" and not %{HTTPS} != \'on\' || ! ! true',
  '%{REQUEST_URI} =~ m#^/a/(b|c)$#i && $1 in {1, "b" . $2}',
  "-R '10.1' || %{REMOTE_ADDR} -IPMATCH '2001:db8::/32' || -R '10.0.0.0/255.0.0.0'",
  "-z req('X-A') && -n %{HTTP:X-%{ENV:a}$1} && -f '%{DOCUMENT_ROOT}/a\\'b'",
  '%{TIME_HOUR} -gt 9 && %{TIME_HOUR} lt -17',
  "%{SSL_CLIENT_S_DN_O} in PeerExtList('1.2.3') && %{SSL:a} == ''",
  "'a' =~ m'a' && 'a' =~ m_^a_",
  'true /never closed',
])('accepts %s', (text) => {
  expect(faultOf(text)).toBeUndefined();
});

test.each([
  ['', '', 'it is empty'],
  ["%{HTTP_HOTS} == 'a'", 'HTTP_HOTS', 'there is no variable "HTTP_HOTS"; did you mean "HTTP_HOST"?'],
  ['-n %{HTTP_X_REAL_IP}', 'HTTP_X_REAL_IP', 'write %{HTTP:X-REAL-IP}'],
  ['-n %{REDIRECT_STATUS_CODE}', 'REDIRECT_STATUS_CODE', 'write %{ENV:REDIRECT_STATUS_CODE}'],
  ["tolowr('a') == 'a'", 'tolowr', 'did you mean "tolower"?'],
  ["'a' -strmach 'a'", '-strmach', 'did you mean "-strmatch"?'],
  ["-r 'a'", '-r', 'there is no unary operator "-r"; use -d,'],
  ["'a' in split('a')", 'split', 'there is no list function'],
  ['%{HTTPS} == on', 'on', "write 'on'"],
  ["HTTP_HOST == 'a'", 'HTTP_HOST', 'is written %{HTTP_HOST}'],
  ['True', 'True', 'lower case'],
  ['true AND false', 'AND', 'write "and"'],
  ['true & false', '&', 'write "&&"'],
  ['%{HTTPS}', '}', 'expected a comparison'],
  ['true &&', '&&', 'expected a condition after "&&"'],
  ["(%{HTTPS} == 'on'", '(', 'never closed'],
  ["%{HTTPS} == 'on", "'", 'never closed'],
  ['%{REQUEST_URI} =~ /a', '/a', 'never closed'],
  ["%{REQUEST_URI} =~ 'a'", "'", 'expected a pattern'],
  ['%{REQUEST_URI} =~ /^\\/a/', 'a', 'another delimiter'],
  ['%{REQUEST_URI} =~ /a/g', 'g', 'only flag'],
  ['%{REQUEST_URI} == /a', '/a', 'put text in quotes'],
  ['-n %{HTTP:}', '}', 'expected an argument'],
  ["-n '\\400'", '\\400', 'octal'],
  ["-R '10.0.0.0/33'", '10.0.0.0/33', 'not a subnet'],
  ["'a' -ipmatch %{REMOTE_ADDR}", '-ipmatch', 'fixed subnet'],
])('refuses %s', (text, pointed, reason) => {
  expect(faultOf(text)).toEqual([pointed, expect.stringContaining(reason)]);
});

test('a string needs no quotes, and its variables are checked', () => {
  expect(faultOf(`it's 100% "so" } $ %{REQUEST_URI} \\%{x}`, 'string')).toBeUndefined();
  expect(faultOf('', 'string')).toBeUndefined();
  expect(faultOf('a %{NO_SUCH} b', 'string')?.[0]).toBe('NO_SUCH');
  expect(faultOf('a %{HTTPS', 'string')).toEqual(['%{', '"%{" is never closed']);
});

test("a module's names are refused only where it is known to be absent", () => {
  expect(faultOf('-n %{SSL_PROTOCOL}', 'condition', (module) => module === 'ssl')).toBeUndefined();
  expect(faultOf('-n %{SSL_PROTOCOL}', 'condition', () => false)?.[1]).toContain('needs mod_ssl');
  expect(faultOf("-n hc('body')", 'condition', () => false)?.[1]).toContain('needs mod_proxy_hcheck');
});
