import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { createProtocolConnection } from 'vscode-languageserver-protocol/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { BIN, cleanEnv, tree } from '../support/helpers';

const uri = 'untitled:a';
const HOVER = { textDocument: { uri }, position: { line: 2, character: 1 } };

function start() {
  const server = spawn(process.execPath, [BIN, 'lsp'], { cwd: tree(), env: cleanEnv() });
  const client = createProtocolConnection(server.stdout, server.stdin);
  onTestFinished(() => {
    client.dispose();
    server.kill();
  });
  client.listen();
  return {
    server,
    client,
    initialize: () => client.sendRequest('initialize', { processId: null, rootUri: null, capabilities: {} }),
    open: (text) =>
      client.sendNotification('textDocument/didOpen', {
        textDocument: { uri, languageId: 'apache', version: 0, text },
      }),
  };
}

test('nothing is served before initialize or after shutdown', async () => {
  const { server, client, initialize, open } = start();
  await open('\n\n<VirtualHost *:80>\n</VirtualHost>\n');
  await expect(client.sendRequest('textDocument/hover', HOVER)).rejects.toMatchObject({ code: -32002 });
  await initialize();
  expect(await client.sendRequest('textDocument/hover', HOVER)).toBeNull();
  await expect(initialize()).rejects.toMatchObject({ code: -32600 });
  await client.sendRequest('shutdown');
  await expect(client.sendRequest('textDocument/hover', HOVER)).rejects.toMatchObject({ code: -32600 });
  await client.sendNotification('exit');
  expect(await once(server, 'exit')).toEqual([0, null]);
});

test('the server ends with its editor', async () => {
  const { server, initialize } = start();
  await initialize();
  server.stdin.end();
  expect(await once(server, 'exit')).toEqual([1, null]);
});

test('a lone CR ends a line, though to Apache it is white space', async () => {
  const { client, initialize, open } = start();
  const text = 'Timeout\r1\n<VirtualHost *:80>\nServerName a\r\r\nKeepAlive Yes\n</VirtualHost>\n';
  await initialize();
  const published = new Promise((resolve) => client.onNotification('textDocument/publishDiagnostics', resolve));
  await open(text);
  const { range } = (await published).diagnostics.find(({ code }) => code === 'invalid-arguments');
  expect(TextDocument.create(uri, 'apache', 0, text).getText(range)).toBe('Yes');
  expect((await client.sendRequest('textDocument/hover', HOVER)).contents.value).toContain('a on *:80');
});
