import { expect, test } from 'vitest';
import { readRequests } from '../../src/cli/requests-file';
import { open } from '../../src/project/open';
import { Workspace } from '../../src/project/workspace';
import { tree, vhost } from '../support/helpers';

const REQUEST = { ip: '192.0.2.1', port: 80, host: 'a', target: '/' };
const LINE = JSON.stringify(REQUEST);

function read(text, defaults = {}, config = 'Listen 80') {
  const workspace = new Workspace({ cwd: tree({ 'httpd.conf': config, r: text }) });
  return [...readRequests(open(workspace, workspace.resolve('httpd.conf')), 'r', defaults)].map(
    ({ request }) => request,
  );
}

test('a byte-order mark, CRLF and blank lines are fine', () => {
  expect(read(`\ufeff${LINE}\r\n\r\n${LINE}`)).toMatchObject([REQUEST, REQUEST]);
});

test.each([
  [`${LINE}\r${LINE}\r`, 'r:1: lines end in a carriage return'],
  ['http://a.test/\rhttp://b.test/\r', 'r:1: lines end in a carriage return'],
  ['# pages\rhttp://b.test/\r', 'r:1: lines end in a carriage return'],
  [`[${LINE}]`, 'r:1: this is a JSON array'],
  [JSON.stringify([REQUEST], null, 2), 'r:1: this is a JSON array'],
  [JSON.stringify(REQUEST, null, 2), 'r:1: this request is spread over several lines'],
  [`${LINE}\n${LINE},\n`, 'r:2: this line ends in a comma'],
  ['{“ip”: 1}', 'r:1: this line is not a JSON object: “ is a curly quote'],
])('%j is refused with its cause', (text, message) => {
  expect(() => read(text)).toThrow(message);
});

const LOGGED = '10.1.2.3 - - [10/Oct/2024:13:55:36 +0000] "POST /caf\\xc3\\xa9?q=\\"a\\" HTTP/1.1" 200 5';
const POSTED = { client: '10.1.2.3', method: 'POST', target: '/café?q="a"' };

test.each([
  [LOGGED, 'a.test', { ...POSTED, host: 'a.test', port: 80 }],
  [LOGGED.replace('- -', '- Jo Doe'), 'https://a.test', { ...POSTED, host: 'a.test', port: 443, scheme: 'https' }],
  [`${LOGGED} "http://b/" "Bot \\"1\\""`, 'a.test', { headers: { Referer: 'http://b/', 'User-Agent': 'Bot "1"' } }],
  [`b.test:443 ${LOGGED} "-" "-"`, 'a.test', { ...POSTED, host: 'b.test', port: 443, headers: undefined }],
  [`b.test:8080 ${LOGGED}`, undefined, { host: 'b.test:8080', port: 8080 }],
  ['# a note\nhttps://b.test/a?b#c', undefined, { host: 'b.test', port: 443, target: '/a?b' }],
  ['/a b', 'a.test:8080', { host: 'a.test:8080', port: 8080, target: '/a%20b' }],
  ['{"ip":"192.0.2.1","port":80}', 'a.test', { host: 'a.test', target: '/' }],
  [Buffer.from('\ufeffhttp://b.test/\r\n', 'utf16le'), undefined, { host: 'b.test' }],
])('%j with --host %s', (text, host, request) => {
  expect(read(text, { host })).toMatchObject([request]);
});

test('a line with no address goes to one where its name is served', () => {
  const config = `Listen 80\n${vhost('*:80', 'a.test')}${vhost('192.0.2.7:80', 'b.test')}`;
  expect(read('http://b.test/', {}, config)).toMatchObject([{ ip: '192.0.2.7' }]);
});

test('lines and characters are whole across reads', () => {
  const targets = read(`${JSON.stringify({ ...REQUEST, target: '/ééé€€€€€€€€€€€€€€€€€€€€' })}\n`.repeat(5_000)).map(
    ({ target }) => target,
  );
  expect([targets.length, new Set(targets).size]).toEqual([5_000, 1]);
});

test.each([
  [LOGGED, 'r:1: this line names no host; give one, as in "--host example.com"'],
  ['http://a/\nhello there', 'r:2: this line is not a JSON object, a URL, or in the common'],
  ['ftp://a/', 'r:1: "ftp://a" is not an http or https URL'],
  [Buffer.from([0x1f, 0x8b, 8]), 'r is compressed'],
])('%j is refused', (text, message) => {
  expect(() => read(text)).toThrow(message);
});
