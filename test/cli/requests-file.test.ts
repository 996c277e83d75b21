import { expect, test } from 'vitest';
import { readRequests } from '../../src/cli/requests-file';
import { open } from '../../src/project/open';
import { Workspace } from '../../src/project/workspace';
import { tree } from '../support/helpers';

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
  [`[${LINE}]`, 'r:1: this is a JSON array'],
  [JSON.stringify([REQUEST], null, 2), 'r:1: this is a JSON array'],
  [JSON.stringify(REQUEST, null, 2), 'r:1: this request is spread over several lines'],
  [`${LINE}\n${LINE},\n`, 'r:2: this line ends in a comma'],
  ['{“ip”: 1}', 'r:1: this line is not a JSON object: “ is a curly quote'],
])('%j is refused with its cause', (text, message) => {
  expect(() => read(text)).toThrow(message);
});
