import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { lint, load } from '../../src';
import { BIN, brief, cli, NOWHERE, repository, seeded, tree, vhost, writeTree } from '../support/helpers';

const WRONG = vhost('*:80', 'a.test', 'KeepAlive Yes');
const OTHERS = {
  'docker/httpd.conf': '; web\n[program:httpd]\ncommand=httpd -DFOREGROUND',
  'docker/postgresql.conf': "listen_addresses = '*'  # all\nport = 5432",
  'docker/redis.conf': 'port 6379\ntimeout 0\nloglevel notice',
  'docker/munin-node.conf': 'log_level 4\npid_file /a\nuser root',
  'docker/tinyproxy.conf': 'User a\nGroup a\nPort 8888\nTimeout 600\nMaxClients 9\nViaProxyName "a"',
  'docker/proftpd.conf': 'ServerName "a"\nDefaultRoot ~\n<Directory /a>\nAllowOverride on\n</Directory>',
  'nginx/sites-available/default': 'server {\n  listen 80;\n}',
  'roles/vhost.conf.j2': `{% for a in b %}\n${WRONG}{% endfor %}`,
  'sites-available/README': `Copy this\n${WRONG}`,
  'old/site.conf.bak': WRONG,
};
const filesWith = (result) => [...new Set(result.findings.map(({ file }) => file))];

describe('a folder', () => {
  test.each([
    'a/b/c/d/e/f/g/site.conf',
    '.docker/site.vhost',
    'sites-available/a.test',
    'deploy/apache/a.test',
    'docker/site.conf.template',
    'public/.htaccess',
    'htaccess.txt',
  ])('has %s among the files of other programs', (path) => {
    const result = lint('.', { cwd: NOWHERE, files: { ...OTHERS, [path]: WRONG } });
    expect(filesWith(result)).toEqual([path]);
    expect(result.summary.passedOver).toBe(Object.keys(OTHERS).length);
  });

  test('leaves out dependencies and what git ignores, unless it is tracked or named', () => {
    const cwd = repository({ 'a/tracked.conf': WRONG, 'build/tracked.conf': WRONG, 'vendor/a.conf': WRONG });
    const untracked = ['a/local.conf', 'a/kept.conf', 'build/new.conf', 'out/a.conf', 'a/node_modules/a.conf'];
    writeTree(cwd, {
      '.gitignore': 'a/*.conf\nbuild/\nout',
      'a/.gitignore': '!kept.conf',
      ...Object.fromEntries(untracked.map((path) => [path, WRONG])),
    });
    expect(filesWith(lint('.', { cwd }))).toEqual(['a/kept.conf', 'a/tracked.conf', 'build/tracked.conf']);
    expect(filesWith(lint('a', { cwd }))).toEqual(['a/kept.conf', 'a/tracked.conf']);
    expect(filesWith(lint('out', { cwd }))).toEqual(['out/a.conf']);
  });

  test('with nothing of Apache in it is refused, with what was passed over', () => {
    expect(() => lint('.', { cwd: NOWHERE, files: OTHERS })).toThrow(/no Apache configuration.*passed over/);
  });

  test('reports all that naming each of its Apache files would', () => {
    const site = fc
      .tuple(
        fc.constantFrom('*:80', '*:81'),
        fc.constantFrom('a.test', 'b.test'),
        fc.subarray(['KeepAlive Yes', 'DocumentRot /a', 'ServerAlias a.test,b.test', 'Include /opt/a.conf']),
      )
      .map(([address, name, lines]) => vhost(address, name, ...lines));
    const htaccess = fc.constantFrom('Options -Indexes', 'RewriteRul a b', 'Listen 80');
    const model = {
      'etc/apache2.conf': fc.constantFrom(
        'Listen 80\nInclude sites/*.conf',
        'Include ports.conf\nIncludeOptional sites/*.conf',
      ),
      'etc/sites/a.conf': site,
      'etc/sites/b.conf': site,
      'etc/sites/c.vhost': site,
      'etc/spare/d.conf': site,
      'docker/apache.conf': site,
      'other/conf/httpd.conf': fc.constant('Listen 81\nInclude ../etc/spare/*.conf'),
      '.htaccess': htaccess,
      'public/a/b/.htaccess': htaccess,
    };
    fc.assert(
      fc.property(fc.record(model, { requiredKeys: ['.htaccess'] }), (apache) => {
        const options = { cwd: NOWHERE, files: { ...OTHERS, ...apache } };
        const each = Object.keys(apache).flatMap((path) => lint(path, options).findings);
        const alarms = each.filter(({ severity }) => severity !== 'info').map(brief);
        expect(lint('.', options).findings.map(brief)).toEqual(expect.arrayContaining(alarms));
      }),
      seeded(40),
    );
  });
});

test('--list-files names each file with how it is read, or why it is not', () => {
  const cwd = tree({
    'apache2.conf': 'Include sites-enabled/*.conf',
    'sites-available/a.conf': WRONG,
    'sites-available/b.conf': WRONG,
    'sites-enabled/a.conf': { link: '../sites-available/a.conf' },
    'www/.htaccess': '',
    'redis.conf': 'port 6379',
  });
  expect(cli(cwd, ['.', '--list-files'])).toMatchObject({
    status: 0,
    stdout: `apache2.conf: read as a whole configuration
redis.conf: passed over: not Apache configuration
sites-available/a.conf: included by apache2.conf
sites-available/b.conf: read as a fragment
sites-enabled/a.conf: included by apache2.conf
www/.htaccess: read as an .htaccess file
`,
  });
});

test("a named file of another program's gets one message, or with onlyApache none", () => {
  const cwd = tree({ ...OTHERS, 'gone.conf': { link: 'nowhere' }, 'a.conf': WRONG });
  expect(lint('docker/httpd.conf', { cwd }).findings).toMatchObject([{ rule: 'not-apache-config' }]);
  expect(filesWith(lint(['docker/httpd.conf', 'gone.conf', 'a.conf'], { cwd, onlyApache: true }))).toEqual(['a.conf']);
});

test.each([
  ['docker/apache.conf', `Listen 8080\n${WRONG}`, 'fragment'],
  ['docker/httpd.conf', WRONG, 'fragment'],
  ['httpd.conf.bak', `Listen 80\n${WRONG}`, 'whole'],
  ['main.conf', 'PidFile /a\nInclude ports.conf', 'whole'],
])('%s with %j is a %s, by its content', (path, text, as) => {
  expect(lint(path, { cwd: NOWHERE, files: { [path]: text } }).summary.configurations).toMatchObject([{ as }]);
});

test('a site file is routed in the configuration that includes it', () => {
  const files = {
    'apache2.conf': 'Listen 80\nInclude s/*',
    's/a.conf': vhost('*:80', 'a.test', 'ServerAlias *.test'),
    's/b.conf': vhost('*:80', 'b.test'),
  };
  const request = { ip: '192.0.2.1', port: 80, host: 'b.test', target: '/' };
  expect(load('s/b.conf', { cwd: NOWHERE, files }).route(request)).toMatchObject({ file: 's/a.conf' });
  expect(load('s/b.conf', { cwd: NOWHERE, files, as: 'fragment' }).route(request)).toMatchObject({ file: 's/b.conf' });
});

test('a word that is no file may be a command', () => {
  const cwd = tree({ 'a.conf': WRONG });
  expect(cli(cwd, ['rout', 'a.conf']).stderr).toContain('did you mean "route"?');
  expect(cli(cwd, ['help', 'map'])).toMatchObject({ status: 0, stdout: expect.stringContaining('vhost-lint map') });
  expect(cli(cwd, ['lint', 'a.conf']).status).toBe(1);
});

test("a shell's <(command) is read", () => {
  const { stdout } = spawnSync('bash', ['-c', '"$0" "$1" <(echo KeepAlive Yes)', process.execPath, BIN], {
    cwd: tree(),
  });
  expect(String(stdout)).toMatch(/^\(pipe \d+\):1:11: error/);
});
