import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cli, repository, tree, vhost, writeTree } from '../support/helpers';

const FRONT = 'RewriteEngine On\nRewriteCond %{REQUEST_FILENAME} !-f\nRewriteRule ^ index.php [L]\n';
const site = (...lines) => vhost('*:80', 'example.com', 'DocumentRoot /srv/www', ...lines);
const json = (cwd, ...args) => JSON.parse(cli(cwd, ['diff', ...args, '--format', 'json']).stdout);

test('where two .htaccess files lie is no change, nor is it that one is a bare copy', () => {
  const folder = tree({
    'old/.htaccess': FRONT,
    'old/index.php': '',
    'copy/.htaccess': FRONT,
    'new/.htaccess.bak': FRONT,
    'new/.htaccess': FRONT.replace('^ ', '.* '),
    'new/index.php': '',
  });
  for (const old of ['old/.htaccess', 'copy/.htaccess', 'new/.htaccess.bak'])
    expect(cli(folder, ['diff', old, 'new/.htaccess', '--responses'])).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^No response changes\./),
    });
});

test('a folder stands for its .htaccess files too, those that came and went included', () => {
  const folder = repository({ 'admin/.htaccess': 'Require all denied\n', 'admin/index.html': '', 'a/index.html': '' });
  rmSync(join(folder, 'admin/.htaccess'));
  writeTree(folder, { 'a/.htaccess': 'Redirect /x /y\n' });
  expect(json(folder, '--base', 'HEAD', '--responses', '.').responses).toMatchObject([
    { kind: 'opened', lines: [{ file: 'admin/.htaccess', how: 'removed' }] },
    { kind: 'changed', lines: [{ file: 'a/.htaccess', how: 'added' }] },
  ]);
});

test("a mapped folder is read from the revision, or from each side's own tree", () => {
  const conf = site('<Directory /srv/www>', 'AllowOverride All', '</Directory>');
  const side = (name, word) => ({
    [`${name}/site.conf`]: conf,
    [`${name}/www/index.html`]: '',
    [`${name}/www/.htaccess`]: `Require all ${word}\n`,
  });
  const folder = repository({ ...side('old', 'denied'), ...side('new', 'denied') });
  writeTree(folder, side('new', 'granted'));
  for (const sides of [['old/site.conf'], ['--base', 'HEAD']])
    expect(
      cli(folder, ['diff', ...sides, 'new/site.conf', '--responses', '--path-map', '/srv/www=new/www']),
    ).toMatchObject({
      status: 1,
      stdout: expect.stringContaining(
        'Newly opened\n  http://example.com/ was 403 Forbidden and is now 200 /srv/www/index.html, because of new/www/.htaccess:1\n',
      ),
    });
});

test('--requests counts what each cause moves, and text from a file stays text in Markdown', () => {
  const folder = tree({ 'a.conf': site('Redirect /old /a'), 'b.conf': site('Redirect /old /<b>*x*') });
  const log = ['/old/1', '/old/2', '/other'].map(
    (path) => `192.0.2.9 - - [01/Jan/2024:00:00:00 +0000] "GET ${path} HTTP/1.1" 200 1\n`,
  );
  const run = (input, ...more) => cli(folder, ['diff', 'a.conf', 'b.conf', '--requests', '-', ...more], { input });
  const { status, stdout } = run(log.join(''), '--host', 'example.com', '--format', 'markdown');
  expect(status).toBe(1);
  expect(stdout).toContain('The response changes for 2 of 3 requests.');
  expect(stdout).toContain('because of <code>b.conf:4</code> (2 requests)');
  expect(stdout).not.toMatch(/<b>|\*x/);
  expect(run('http://example.com/other\n').status).toBe(0);
  expect(run('')).toMatchObject({ status: 2, stderr: expect.stringContaining('holds no request') });
});
