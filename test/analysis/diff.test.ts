import { rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { hosting, site } from '../../bench/inputs.mjs';
import { diff } from '../../src';
import { cli, git, loadOf, repository, tree, vhost, writeTree } from '../support/helpers';

const http = (name, ...more) => vhost('*:80', name, ...more);
const sites = (files, head = 'Listen 80') => ({
  'httpd.conf': `${head}\nInclude s/*`,
  ...Object.fromEntries(Object.entries(files).map(([name, text]) => [`s/${name}`, text])),
});
const changes = (before, after) =>
  diff(loadOf(before), loadOf(after)).changes.map(({ kind, description }) => `${kind}: ${description}`);

const [MAIN, SHOP] = [
  http('main.test', 'DocumentRoot /main'),
  http('shop.test', 'ServerAlias *.shop.test', 'DocumentRoot /shop'),
];
const WHOLE = `${MAIN}${SHOP}Listen 80`;
const BASE = sites({ 1: MAIN, 2: SHOP });

describe('nothing moves when', () => {
  test.each([
    ['files are renamed in order', sites({ a: MAIN, b: SHOP })],
    ['sites move into one file', sites({ all: MAIN + SHOP })],
    [
      'a file is reformatted',
      sites({
        1: MAIN,
        2: '# Shop\r\n<virtualhost "*:80">\r\n\tdocumentroot "/shop"\r\n\tserveralias \\\r\n *.SHOP.test\r\n\tservername Shop.Test\r\n</virtualhost>',
      }),
    ],
    [
      'a site becomes a macro',
      sites({ 1: MAIN, 2: `<Macro M $n>\n${SHOP.replaceAll('shop', '$n')}</Macro>\nUse M shop` }),
    ],
    ['a setting changes', sites({ 1: MAIN, 2: SHOP.replace('/shop', '/new') })],
    [
      'a name and its alias swap',
      sites({ 1: MAIN, 2: http('www.shop.test', 'ServerAlias shop.test *.shop.test', 'DocumentRoot /shop') }),
    ],
  ])('%s', (_, after) => {
    expect(changes(BASE, after)).toEqual([]);
  });
});

describe('each change has its kind', () => {
  test.each([
    ['a rename that changes the default site', sites({ 3: MAIN, 2: SHOP }), ['default: unknown names on *:80']],
    [
      'a name is taken',
      sites({ 1: MAIN, 15: http('shop.test', 'DocumentRoot /other'), 2: SHOP }),
      ['taken: shop.test on *:80'],
    ],
    [
      'a wildcard is partly taken',
      sites({ 1: MAIN.replace('Doc', 'ServerAlias www.*\nDoc'), 2: SHOP }),
      ['taken: *.shop.test and www.* on *:80'],
    ],
    [
      'an alias is dropped',
      sites({ 1: MAIN, 2: http('shop.test', 'DocumentRoot /shop') }),
      ['dropped: *.shop.test on *:80'],
    ],
    [
      'an alias is added',
      sites({ 1: MAIN, 2: SHOP.replace('Doc', 'ServerAlias store.test\nDoc') }),
      ['named: store.test on *:80'],
    ],
    ['a site is added', sites({ 1: MAIN, 2: SHOP, 3: http('new.test') }), ['added: new.test on *:80']],
    ['a site is removed', sites({ 1: MAIN }), ['removed: *.shop.test on *:80', 'removed: shop.test on *:80']],
    ['a listener is added', sites({ 1: MAIN, 2: SHOP }, 'Listen 80\nListen 81'), ['opened: every request on *:81']],
    [
      'an address is taken',
      sites({ 1: MAIN, 2: SHOP, 3: vhost('192.0.2.1:80', 'ip.test') }),
      [
        'default: unknown names on 192.0.2.1:80',
        'dropped: *.shop.test on 192.0.2.1:80',
        'dropped: main.test on 192.0.2.1:80',
        'dropped: shop.test on 192.0.2.1:80',
      ],
    ],
  ])('%s', (_, after, expected) => {
    expect(changes(BASE, after)).toEqual(expected);
  });

  test('a listener is gone', () => {
    expect(changes(`Listen 80\nListen 81\n${vhost('*:81', 'a')}`, `Listen 80\n${vhost('*:81', 'a')}`)).toEqual([
      'closed: every request on *:81',
    ]);
  });

  test('a site gets the name that it had been losing', () => {
    const before = loadOf(WHOLE, { apache: '2.2' });
    expect(diff(before, loadOf(WHOLE)).changes.map(({ kind }) => kind)).toEqual(['taken', 'taken']);
  });

  test('two sites with one name swap', () => {
    const [a, b] = [http('x.test', 'DocumentRoot /a'), http('x.test', 'DocumentRoot /b')];
    expect(changes(MAIN + a + b, MAIN + b + a)).toEqual(['taken: x.test on *:80']);
  });
});

test('adding one site to many lists that site alone', () => {
  const { changes: found } = diff(loadOf(hosting(300)), loadOf({ ...hosting(300), 'sites/site15x.conf': site(300) }));
  expect(found.map(({ kind, after }) => `${kind} ${after.file}`)).toEqual(Array(6).fill('added sites/site15x.conf'));
});

describe('the command', () => {
  const AFTER = { 's/0': http('new.test', 'ServerAlias shop.test') };

  test('puts what must be reviewed first, with an example for each line', () => {
    const cwd = repository(BASE);
    writeTree(cwd, AFTER);
    const { status, stdout } = cli(cwd, ['diff', '--base', 'HEAD', 'httpd.conf']);
    expect(status).toBe(1);
    expect(stdout).toBe(`Requests that change hands
  unknown names on *:80   s/1:1 -> s/0:1   (a new default site; e.g. http://unknown.invalid/)
  shop.test on *:80       s/2:1 -> s/0:1   (taken by another site; e.g. http://shop.test/)

Added
  new.test on *:80   s/1:1 -> s/0:1   (e.g. http://new.test/)
`);
    expect(cli(cwd, ['diff', '--base', 'HEAD', '.', '--format', 'markdown']).stdout).toContain(
      '| <code>shop.test on &#42;:80</code> | <code>s/2:1</code> | <code>s/0:1</code> |',
    );
  });

  test('reads includes and links from git, and leaves the work tree alone', () => {
    const cwd = repository({
      'etc/httpd.conf': 'Include on/*.conf\nInclude linked/*',
      'etc/off/a.conf': MAIN,
      'etc/on/a.conf': { link: '../off/a.conf' },
      'far/é b': SHOP,
      'etc/linked': { link: '../far' },
    });
    expect(cli(cwd, ['diff', '--base', 'HEAD', 'etc/httpd.conf'])).toEqual({
      status: 0,
      stdout: 'No request changes hands.\n',
      stderr: '',
    });
    rmSync(`${cwd}/etc/on/a.conf`);
    writeTree(cwd, { 'etc/off/a.conf': '', 'etc/on/empty.conf': '' });
    const status = git(cwd, 'status', '--porcelain');
    const { changes: found } = JSON.parse(
      cli(`${cwd}/far`, ['diff', '--base', 'HEAD', '../etc/httpd.conf', '--format', 'json']).stdout,
    );
    expect(found[0]).toMatchObject({
      request: { port: 80 },
      before: { outcome: 'vhost', file: '../etc/on/a.conf', line: 1 },
      after: { file: '../etc/linked/é b' },
    });
    expect(git(cwd, 'status', '--porcelain')).toBe(status);
  });

  test('--from and --to show an upgrade', () => {
    const { status, stdout } = cli(tree({ 'httpd.conf': WHOLE }), [
      'diff',
      '--from',
      '2.2',
      '--to',
      '2.4',
      'httpd.conf',
    ]);
    expect([status, stdout]).toEqual([1, expect.stringContaining('shop.test on *:80   httpd.conf:1 -> httpd.conf:5')]);
  });

  test('an edit that tips the guess of the version does not pass for an upgrade', () => {
    const cwd = tree({ 'old/httpd.conf': `NameVirtualHost *:80\n${WHOLE}`, 'new/httpd.conf': WHOLE });
    expect(cli(cwd, ['diff', 'old', 'new'])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('read as Apache 2.2 and the new as 2.2'),
    });
  });

  test.each([
    ['nope', 'httpd.conf', 'git has no revision "nope"'],
    ['--output=x', 'httpd.conf', 'git has no revision "--output=x"'],
    ['HEAD', 'new.conf', 'new.conf is not in revision "HEAD"'],
  ])('--base %s %s gets a clear message', (ref, file, message) => {
    const cwd = repository(BASE);
    writeTree(cwd, { 'new.conf': '' });
    expect(cli(cwd, ['diff', `--base=${ref}`, file])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });

  test('so does a folder outside git', () => {
    expect(cli(tree(BASE), ['diff', '--base', 'HEAD', 'httpd.conf'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('httpd.conf is not in a git repository'),
    });
  });
});
