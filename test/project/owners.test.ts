import { describe, expect, test } from 'vitest';
import { lint } from '../../src';
import { brief, cli, tree, vhost } from '../support/helpers';

const DEBIAN = {
  '.git/HEAD': '',
  'etc/apache2.conf': 'Include ports.conf\nIncludeOptional sites-enabled/*.conf\nKeepAlive Maybe',
  'etc/ports.conf': 'Listen 80',
  'etc/sites-available/a-new.conf': vhost('*:80', 'new.test', 'ServerAlias shop.test'),
  'etc/sites-available/blog.conf': vhost('*:81', 'blog.test', 'Include common.conf'),
  'etc/sites-available/shop.conf': vhost('*:80', 'shop.test'),
  'etc/sites-available/spare.conf': vhost('*:81', 'shop.test'),
  'etc/common.conf': 'Timeout',
  'etc/sites-enabled/00-new.conf': { link: '../sites-available/a-new.conf' },
  'etc/sites-enabled/blog.conf': { link: '../sites-available/blog.conf' },
  'etc/sites-enabled/shop.conf': { link: '../sites-available/shop.conf' },
  'etc/sites-enabled/stray': vhost('*:80', 'stray.test'),
};

const briefs = (cwd, ...paths) => lint(paths, { cwd }).findings.map(brief);

describe('a file is linted in the configuration that owns it', () => {
  test.each([
    ["a new file that takes another's name", 'sites-available/a-new.conf', ['shadowed-name@sites-enabled/shop.conf:2']],
    ['the loser, by the name it was given', 'sites-available/shop.conf', ['shadowed-name@sites-available/shop.conf:2']],
    [
      'with what it includes',
      'sites-enabled/blog.conf',
      ['invalid-arguments@common.conf:1 error', 'port-not-listened@sites-enabled/blog.conf:1'],
    ],
    ['the ports, with the sites they leave out', 'ports.conf', ['port-not-listened@sites-enabled/blog.conf:1']],
    ['a site that is not enabled stands alone', 'sites-available/spare.conf', []],
    ['a file that misses the pattern', 'sites-enabled/stray', ['file-not-included@sites-enabled/stray:1']],
  ])('%s', (_, path, expected) => {
    expect(briefs(`${tree(DEBIAN)}/etc`, path)).toEqual(expected);
  });

  test('whatever the working folder', () => {
    expect(briefs(`${tree(DEBIAN)}/etc/sites-available`, 'shop.conf')).toEqual(['shadowed-name@shop.conf:2']);
  });

  test('and once, whichever files come with it', () => {
    const cwd = `${tree(DEBIAN)}/etc`;
    const whole = briefs(cwd, 'apache2.conf');
    expect(whole).toHaveLength(5);
    expect(briefs(cwd, 'sites-enabled/shop.conf', 'apache2.conf', 'ports.conf', '.')).toEqual(whole);
    expect(briefs(cwd, 'sites-enabled/00-new.conf', 'sites-enabled/shop.conf')).toEqual([
      'shadowed-name@sites-enabled/shop.conf:2',
    ]);
  });

  test.each([
    ['beside it in conf/', { 'conf/httpd.conf': 'ServerRoot /etc/httpd\nListen 80\nInclude d/*' }],
    ['under an unusual name', { 'server.conf': 'ServerRoot /etc/httpd\nListen 80\nInclude d/*' }],
    [
      'listed in the settings',
      { 'x/main': 'Listen 80\nInclude ../d/*', '.vhost-lint.json': '{ "entries": ["x/main"] }' },
    ],
  ])('the owner may be %s', (_, files) => {
    expect(briefs(tree({ ...files, 'd/a.conf': vhost('*:81', 'a') }), 'd/a.conf')).toEqual([
      'port-not-listened@d/a.conf:1',
    ]);
  });

  test('a given file that includes another given file owns it', () => {
    const cwd = tree({ 'z.conf': vhost('*:80', 'a', 'Include a.conf'), 'a.conf': 'Listen 80' });
    expect(lint(['a.conf', 'z.conf'], { cwd })).toMatchObject({
      findings: [{ rule: 'misplaced-directive' }],
      summary: { configurations: [{ entry: 'z.conf' }] },
    });
  });

  test('a configuration above it that cannot be opened does not stop the run', () => {
    const cwd = tree({
      'httpd.conf': '',
      '.vhost-lint.json': 'broken',
      'own/.vhost-lint.json': '{}',
      'own/a.conf': 'Timeout',
    });
    expect(briefs(cwd, 'own/a.conf')).toEqual(['invalid-arguments@own/a.conf:1 error']);
  });

  test('--as fragment lints it alone', () => {
    expect(lint('etc/sites-available/shop.conf', { cwd: tree(DEBIAN), as: 'fragment' }).findings).toEqual([]);
  });

  test('a folder means the configuration in or below it, and the sites that it leaves out', () => {
    expect(lint('.', { cwd: tree(DEBIAN) }).summary.configurations).toMatchObject([
      { entry: 'etc/apache2.conf', as: 'whole' },
      { entry: 'etc/sites-available/spare.conf', as: 'fragment' },
      { entry: 'etc/sites-enabled/stray', as: 'fragment' },
    ]);
  });
});

describe('--confine', () => {
  const run = (files, ...args) =>
    cli(`${tree({ 'secret/key': 'TOPSECRET value', 'repo/httpd.conf': '', ...files })}/repo`, ['httpd.conf', ...args]);

  test.each([
    ['a relative path', { 'repo/httpd.conf': 'Include ../secret/key' }],
    ['a pattern', { 'repo/httpd.conf': 'Include ../s*/k*' }],
    ['a link to a file', { 'repo/httpd.conf': 'Include d', 'repo/d/a.conf': { link: '../../secret/key' } }],
    ['a link to a folder', { 'repo/httpd.conf': 'Include d/*', 'repo/d': { link: '../secret' } }],
    ['a link saved as text', { 'repo/httpd.conf': 'Include a', 'repo/a': '../secret/key' }],
    ['ServerRoot', { 'repo/httpd.conf': 'ServerRoot ../secret\nInclude key' }],
    ['an entry that is a link', { 'repo/httpd.conf': { link: '../secret/key' } }],
    [
      'a path map in the settings',
      { 'repo/httpd.conf': 'Include /x/key', 'repo/.vhost-lint.json': '{ "pathMap": { "/x": "../secret" } }' },
    ],
    [
      'an env file in the settings',
      {
        'secret/env': 'A=TOPSECRET',
        'repo/httpd.conf': 'KeepAlive ${A}',
        'repo/.vhost-lint.json': '{ "envFiles": ["../secret/env"] }',
      },
    ],
    [
      'a linked envvars',
      {
        'secret/env': 'export A=TOPSECRET',
        'repo/httpd.conf': 'KeepAlive ${A}',
        'repo/envvars': { link: '../secret/env' },
      },
    ],
  ])('keeps out what is reached by %s, and says that something was not read', (_, files) => {
    expect(run(files).stdout).toContain('TOPSECRET');
    const { stdout, stderr } = run(files, '--confine', '.');
    expect(stdout + stderr).not.toContain('TOPSECRET');
    expect(stdout + stderr).toMatch(/unread-include|outside the folder|undefined-variable|unknown-directive/);
  });
});
