import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { createProtocolConnection } from 'vscode-languageserver-protocol/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { BIN, cleanEnv, tree, vhost, writeTree } from '../support/helpers';

const FILES = {
  'httpd.conf': 'Timeout 9\n<Macro M>\n</Macro>\nInclude on/*.conf\n',
  'on/a.conf': vhost('*:80', 'a.test'),
  'on/b.conf': { link: '../off/b.conf' },
  'off/b.conf': vhost('*:80', 'b.test'),
};

async function editor(files = FILES) {
  const folder = tree(files);
  const server = spawn(process.execPath, [BIN, 'lsp', '--stdio'], { cwd: folder, env: cleanEnv() });
  const client = createProtocolConnection(server.stdout, server.stdin);
  onTestFinished(() => {
    client.dispose();
    server.kill();
  });
  const waiting = new Map();
  client.onNotification('textDocument/publishDiagnostics', ({ uri, diagnostics }) => waiting.get(uri)?.(diagnostics));
  client.listen();
  await client.sendRequest('initialize', { processId: null, rootUri: null, capabilities: {} });
  const uriOf = (name) => (name.startsWith('untitled:') ? name : pathToFileURL(`${folder}/${name}`).href);
  /** Sends a notification about a file, and gives the diagnostics that follow. */
  const tell = (method, name, textDocument = {}, more = {}) => {
    const next = new Promise((resolve) => waiting.set(uriOf(name), resolve));
    client.sendNotification(`textDocument/${method}`, { textDocument: { uri: uriOf(name), ...textDocument }, ...more });
    return next;
  };
  let version = 0;
  return {
    ...{ folder, server, client, uriOf, tell },
    open: (name, text) => tell('didOpen', name, { languageId: 'apache', version, text }),
    type: (name, text) => tell('didChange', name, { version: ++version }, { contentChanges: [{ text }] }),
    ask: (method, name, more) =>
      client.sendRequest(`textDocument/${method}`, { textDocument: { uri: uriOf(name) }, ...more }),
  };
}

const at = (line, character = 1) => ({ position: { line, character } });

test('unsaved text is linted in the whole configuration, through a link', async () => {
  const { open, type, tell, uriOf } = await editor();
  expect(await open('off/b.conf', FILES['off/b.conf'])).toEqual([]);
  expect(await type('off/b.conf', vhost('*:80', 'a.test'))).toMatchObject([
    {
      code: 'shadowed-name',
      severity: 2,
      range: { start: { line: 1, character: 11 }, end: { line: 1, character: 17 } },
      relatedInformation: [{ location: { uri: uriOf('on/a.conf') } }],
    },
  ]);
  expect(await type('off/b.conf', 'KeepAlive Yes')).toMatchObject([{ code: 'invalid-arguments', severity: 1 }]);
  expect(await tell('didClose', 'off/b.conf')).toEqual([]);
});

test('among sites that look alike, each edit is heard, and all can be asked about', async () => {
  const site = (n) => vhost('*:80', `s${n}.test`);
  const numbers = Array.from({ length: 120 }, (_, n) => 100 + n);
  const { open, type, ask } = await editor({
    'httpd.conf': 'Listen 80\nInclude on/*.conf\n',
    ...Object.fromEntries(numbers.map((n) => [`off/${n}.conf`, site(n)])),
    ...Object.fromEntries(numbers.map((n) => [`on/${n}.conf`, { link: `../off/${n}.conf` }])),
  });
  expect(await open('off/160.conf', site(160))).toEqual([]);
  expect((await ask('hover', 'off/160.conf', at(0))).contents.value).toContain('s160.test on *:80');
  expect(await type('off/160.conf', site(150))).toMatchObject([{ code: 'shadowed-name' }]);
  expect(await type('off/160.conf', site(170))).toMatchObject([{ message: expect.stringContaining('170.conf') }]);
  expect(await type('off/160.conf', site(999))).toEqual([]);
  await open('httpd.conf', 'Listen 80\nInclude on/*.conf\n');
  expect(await ask('definition', 'httpd.conf', at(1))).toHaveLength(120);
});

test("a line that takes another file's name is told so", async () => {
  const { open } = await editor();
  expect(await open('on/a.conf', vhost('*:80', 'a.test', 'ServerAlias *'))).toMatchObject([
    { range: { start: { line: 2 } }, message: expect.stringMatching(/^on\/b.conf:2: "b.test" never/) },
  ]);
});

test('a file that is not on disk yet joins its folder, and one with no name stands alone', async () => {
  const { open } = await editor();
  expect(await open('on/c.conf', vhost('*:80', 'b.test'))).toMatchObject([{ code: 'shadowed-name' }]);
  expect(await open('untitled:1', `${vhost('*:80', 'b.test')}Timeout`)).toMatchObject([{ code: 'invalid-arguments' }]);
});

test('saving reads the other files anew, and broken settings are a diagnostic', async () => {
  const { open, tell, folder } = await editor();
  await open('off/b.conf', FILES['off/b.conf']);
  writeTree(folder, { 'on/a.conf': vhost('*:80', 'b.test') });
  expect(await tell('didSave', 'off/b.conf')).toMatchObject([{ code: 'shadowed-name' }]);
  writeTree(folder, { '.vhost-lint.json': '{ "rule": 1 }' });
  expect(await tell('didSave', 'off/b.conf')).toMatchObject([
    { message: expect.stringContaining('did you mean "rules"?') },
  ]);
});

test('go-to-definition follows Include and Use', async () => {
  const { open, ask, uriOf } = await editor();
  await open('httpd.conf', FILES['httpd.conf']);
  await open('on/a.conf', 'Use M');
  expect(await ask('definition', 'httpd.conf', at(3))).toMatchObject([
    { uri: uriOf('on/a.conf') },
    { uri: uriOf('on/b.conf') },
  ]);
  expect(await ask('definition', 'on/a.conf', at(0))).toMatchObject([
    { uri: uriOf('httpd.conf'), range: { start: { line: 1 } } },
  ]);
  expect(await ask('definition', 'httpd.conf', at(0))).toEqual([]);
});

test("hover shows a vhost's effective settings, as text", async () => {
  const { open, ask } = await editor();
  await open('on/a.conf', vhost('*:80', 'a.test', 'DocumentRoot ```'));
  const { contents } = await ask('hover', 'on/a.conf', at(0));
  expect(contents.value).toMatch(/^````text\na.test on \*:80\n.*Timeout +9 {2}\(main server, httpd.conf:1\).*\n````$/s);
  expect(await ask('hover', 'on/a.conf', at(1))).toBeNull();
});

test('the fixes are quick fixes', async () => {
  const { open, ask, uriOf } = await editor();
  const text = '\tServerAdmin é@a # note\r\nTimeout 1';
  const [{ range }] = await open('on/a.conf', text);
  const [{ kind, edit }] = await ask('codeAction', 'on/a.conf', { range, context: { diagnostics: [] } });
  expect(kind).toBe('quickfix');
  expect(TextDocument.applyEdits(TextDocument.create('', '', 0, text), edit.changes[uriOf('on/a.conf')])).toBe(
    '\t# note\r\n\tServerAdmin é@a\r\nTimeout 1',
  );
});

test('it exits cleanly when asked', async () => {
  const { client, server } = await editor();
  await client.sendRequest('shutdown');
  client.sendNotification('exit');
  expect(await once(server, 'exit')).toEqual([0, null]);
});
