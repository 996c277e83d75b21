import { execFileSync } from 'node:child_process';
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fixPaths } from '../../src/lint/fix';
import { Workspace } from '../../src/project/workspace';
import { cli, NOWHERE, seeded, tree, vhost } from '../support/helpers';
import { mutants } from '../support/mutations';

function fixed(content, others = {}) {
  const workspace = new Workspace({ cwd: NOWHERE, apache: '2.4', files: { ...others, 'httpd.conf': content } });
  return (
    fixPaths(workspace, ['httpd.conf']).files.find(({ path }) => path.endsWith('/httpd.conf'))?.after ??
    Buffer.from(content)
  );
}

const inVhost = (line) => vhost('*:80', 'a', line);

test.each([
  ['\ufeffTimeout 1\n', 'Timeout 1\n'],
  ['\u00a0 Timeout\u00a01 ', '  Timeout 1 '],
  ['DocumentRoot “/é a”', 'DocumentRoot "/é a"'],
  ['# é\r\n\tTimeout 1  # é €\r\n', '# é\r\n\t# é €\r\n\tTimeout 1\r\n'],
  ['\ufeffTimeout 1 # one', '# one\nTimeout 1'],
  [inVhost('ServerAlias b, c,d # e, f'), inVhost('# e, f\nServerAlias b c d')],
  ['Redirect / "https://a"\nRedirect /a/ /b', 'Redirect / "https://a/"\nRedirect /a/ /b'],
  ['Listen 80\n  NameVirtualHost \\\n *:80\nTimeout 1', 'Listen 80\nTimeout 1'],
])('%j becomes %j', (before, after) => {
  expect(fixed(before).toString()).toBe(after);
});

test.each([
  ['a list in brackets', inVhost('ServerAlias ["b", "c"]')],
  ['text from a variable', 'Define U https://a\nRedirect / ${U}'],
  ['a suppressed finding', '# vhost-lint-disable-next-line\nTimeout 1 # one'],
  ['a comment that would swallow its line', 'Timeout 1 # C:\\ \nListen 80'],
  ['UTF-16', Buffer.from('\ufeffTimeout 1 # one', 'utf16le')],
])('%s is left alone', (_, content) => {
  expect(fixed(content)).toEqual(Buffer.from(content));
});

test('bytes that are not UTF-8 are kept, in the lines that change and those that do not', () => {
  const before = Buffer.concat([
    Buffer.from('# é\n'),
    Buffer.from('# \xe9\x81\nServerAdmin\xa0\xe9@a # \x93\xe9\x94\n', 'latin1'),
  ]);
  const after = Buffer.concat([
    Buffer.from('# é\n'),
    Buffer.from('# \xe9\x81\n# \x93\xe9\x94\nServerAdmin \xe9@a\n', 'latin1'),
  ]);

  expect(fixed(before)).toEqual(after);
});

test('fixing twice equals fixing once', () => {
  const line = fc
    .tuple(
      fc.constantFrom('', '\t', '\u00a0 '),
      fc.constantFrom(
        'Timeout 1',
        'ServerAlias b,\u00a0c,',
        'Redirect / https://b',
        'NameVirtualHost *:80',
        'DocumentRoot “/é”',
        'Listen \\\n80',
        '# é',
      ),
      fc.constantFrom('', '', ' # note', '\u00a0# “é”, x', ' # \\'),
      fc.constantFrom('\n', '\r\n'),
    )
    .map((parts) => parts.join(''));
  const written = fc
    .tuple(fc.constantFrom('', '\ufeff'), fc.array(line), fc.array(line))
    .map(([mark, top, inside]) => ({ 'httpd.conf': mark + top.join('') + inVhost(inside.join('')) }));
  let changed = 0;
  const property = fc.property(fc.oneof(written, mutants(4)), (files) => {
    const once = fixed(files['httpd.conf'], files);
    if (!once.equals(Buffer.from(files['httpd.conf']))) changed++;
    expect(fixed(once, files).toString('latin1')).toBe(once.toString('latin1'));
  });
  fc.assert(property, seeded(400));
  expect(changed).toBeGreaterThan(100);
});

test('--fix writes through a link, keeps the file and its mode, and reports what is left', () => {
  const cwd = tree({
    'httpd.conf': 'Include on/*',
    'off/a.conf': 'Timeout 1 # one\nKeepAlive Yes\n',
    'on/a.conf': { link: '../off/a.conf' },
  });
  chmodSync(`${cwd}/off/a.conf`, 0o640);
  const before = statSync(`${cwd}/off/a.conf`);
  expect(cli(cwd, ['--fix', 'httpd.conf'])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^on\/a.conf:3:.*\n$/),
    stderr: expect.stringContaining('Fixed 1 finding in 1 file.'),
  });
  const after = statSync(`${cwd}/off/a.conf`);
  expect(readFileSync(`${cwd}/off/a.conf`, 'utf8')).toBe('# one\nTimeout 1\nKeepAlive Yes\n');
  expect([
    lstatSync(`${cwd}/on/a.conf`).isSymbolicLink(),
    after.mode,
    after.ino === before.ino,
    readdirSync(`${cwd}/off`),
  ]).toEqual([true, before.mode, true, ['a.conf']]);
});

test('--fix on one file edits no other', () => {
  const cwd = tree({ 'httpd.conf': 'Include a.conf\nTimeout 1 # one', 'a.conf': 'Timeout 2 # two' });
  expect(cli(cwd, ['--fix', 'a.conf']).status).toBe(0);
  expect(['httpd.conf', 'a.conf'].map((name) => readFileSync(`${cwd}/${name}`, 'utf8'))).toEqual([
    'Include a.conf\nTimeout 1 # one',
    '# two\nTimeout 2',
  ]);
});

test('--dry-run writes nothing, and its patch applies', () => {
  const cwd = tree({ 'é a.conf': '\ufeffTimeout 1 # é\r\nListen 80' });
  const { status, stdout } = cli(cwd, ['--fix', '--dry-run', 'é a.conf']);
  expect([status, readFileSync(`${cwd}/é a.conf`, 'utf8')]).toEqual([1, '\ufeffTimeout 1 # é\r\nListen 80']);
  execFileSync('git', ['apply', '--whitespace=nowarn'], { cwd, input: stdout });
  expect(readFileSync(`${cwd}/é a.conf`, 'utf8')).toBe('# é\r\nTimeout 1\r\nListen 80');
});
