import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { lint } from '../../src';
import { BIN, cleanEnv, cli, ROOT, TLS, tree, vhost } from '../support/helpers';

const SHOP = `${ROOT}/fixtures/examples/shop`;
const LINE = /^[^:]+:\d+:\d+: (?:error|warning|info): .+ \[[a-z-]+\]$/;

/** util-linux's script gives the command a terminal. */
const hasScript = spawnSync('script', ['--version'], { encoding: 'utf8' }).stdout?.includes('util-linux');
const onTerminal = (cwd, args, env = {}) =>
  spawnSync('script', ['-qec', `"${process.execPath}" "${BIN}" ${args}`, '/dev/null'], {
    cwd,
    env: cleanEnv({ TERM: 'xterm', ...env }),
    encoding: 'utf8',
  }).stdout.replaceAll('\r', '');

describe('lint', () => {
  test('the bundled example shows the four headline warnings, with no flags', () => {
    const { status, stdout } = cli(ROOT, ['fixtures/examples/headline.conf']);
    expect(status).toBe(1);
    expect([...stdout.matchAll(/: warning: .*\[(.*)\]$/gm)].map(([, rule]) => rule)).toEqual([
      'unused-name-virtual-host',
      'shadowed-ip-vhost',
      'shadowed-server-path',
      'dns-name-in-vhost',
    ]);
  });

  test('piped output is one line a finding, and the summary goes to standard error', () => {
    const { stdout, stderr } = cli(SHOP, ['.']);
    expect(stdout.trimEnd()).toMatch(LINE);
    expect(stderr).toBe('1 warning in 3 files and 2 vhosts, read as Apache 2.4 (from Require all).\n');
  });

  test('a clean run says what it checked, and an empty file says that it is empty', () => {
    const cwd = tree({ 'site.conf': vhost('*:80', 'a'), 'httpd.conf': '' });
    expect(cli(cwd, ['site.conf'])).toEqual({
      status: 0,
      stderr: '',
      stdout: 'No findings in 1 file and 1 vhost, read as Apache 2.4 (by default), as a fragment.\n',
    });
    expect(cli(cwd, ['httpd.conf'])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('There are no directives in it.'),
    });
  });

  test.each([
    [[], 1],
    [['--fail-on', 'info'], 1],
    [['--fail-on', 'error'], 0],
    [['--fail-on', 'never'], 0],
  ])('a warning with %j exits with %i', (flags, status) => {
    expect(cli(SHOP, ['httpd.conf', ...flags]).status).toBe(status);
  });

  test('--quiet prints only what fails the run', () => {
    const cwd = tree({ 'httpd.conf': vhost('*:80', '') });
    expect(cli(cwd, ['-q', 'httpd.conf'])).toEqual({ status: 0, stdout: '', stderr: '' });
    expect(cli(cwd, ['-q', '--fail-on', 'info', 'httpd.conf'])).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('[missing-server-name]'),
      stderr: '',
    });
  });

  test('JSON is what the library returns', () => {
    const result = JSON.parse(cli(SHOP, ['httpd.conf', '--format', 'json']).stdout);
    expect(result).toEqual(lint('httpd.conf', { cwd: SHOP }));
    expect(result).toMatchObject({
      findings: [
        {
          rule: 'shadowed-name',
          severity: 'warning',
          file: 'sites/shop.conf',
          line: 2,
          column: 16,
          endLine: 2,
          endColumn: 32,
          related: [{ file: 'sites/blog.conf', line: 3 }],
          witness: { port: 80, host: 'shop.example.com', target: '/' },
        },
      ],
      summary: { apache: '2.4', files: 3, vhosts: 2 },
    });
  });

  test('standard input is linted in the place that it is named for', () => {
    expect(
      cli(SHOP, ['-', '--stdin-filename', 'sites/new.conf'], { input: vhost('*:80', 'example.com') }).stdout,
    ).toMatch(/^sites\/new.conf:2:12: .*sites\/blog.conf:2/);
    expect(cli(SHOP, ['-'], { input: 'KeepAlive Yes' }).stdout).toMatch(/^\(stdin\):1:11: error/);
  });

  test('the reading flags arrive', () => {
    const text =
      '<IfDefine A>\n<IfModule x_module>\n<IfVersion = 2.4.6>\nInclude /srv/${B}/${C}\n</IfVersion>\n</IfModule>\n</IfDefine>\nLoadModule dir_module x';
    const cwd = tree({ main: text, 'copy/b/c': vhost('a.test:80', 'a'), vars: 'C=c', hosts: '192.0.2.7 a.test' });
    const flags =
      '-DA --module x --apache 2.4.6 --env B=b --env-file vars --path-map /srv=copy --hosts hosts --as whole -d . -f json';
    expect(JSON.parse(cli(cwd, ['map', 'main', ...flags.split(' ')]).stdout).vhosts).toMatchObject([
      { addresses: [{ ip: '192.0.2.7', port: 80 }] },
    ]);
  });
});

describe('what cannot be run gets one clear line and status 2', () => {
  test.each([
    ['', 'no file to check'],
    ['gone.conf', 'cannot read gone.conf: there is no such file or folder'],
    ['empty', 'there is no Apache configuration in the folder empty'],
    ['a.conf --fromat json', "unknown option '--fromat' (Did you mean --format?)"],
    ['a.conf --apache 2.0', '"2.0" is not a version of Apache'],
    ['a.conf --env A', 'It needs a "="'],
    ['a.conf --hosts a.conf', 'a.conf:1: expected an IP address'],
    ['a.conf --env-file a.conf', 'a.conf:1: expected NAME=VALUE'],
    ['a.conf -d gone', 'the server root gone is not a folder'],
    ['a.conf --dry-run', '--dry-run goes with --fix'],
    ['rules shadowed-nam', 'did you mean "shadowed-name"?'],
    ['map nginx.conf', 'nginx.conf:1: this is nginx configuration'],
    ['--format sarif map a.conf', 'map has no format "sarif"'],
    ['route a.conf', 'route needs a URL'],
    ['route a.conf ftp://a/', 'is not an http or https URL'],
    ['route a.conf http://a:b/', 'is not an http or https URL'],
    ['route a.conf http://a/ --ip nope', '"nope" is not an IP address'],
    ['route a.conf --requests a.conf', 'a.conf:1: this line is not a JSON object'],
    ['route a.conf --requests bad.jsonl', 'bad.jsonl:2: "port" must be a number'],
    ['diff a.conf', 'diff takes two files'],
  ])('vhost-lint %s', (args, message) => {
    const cwd = tree({
      'a.conf': 'Timeout 1',
      'empty/x': '',
      'nginx.conf': 'server {\nlisten 80;\n}',
      'bad.jsonl': '\n{"ip":"::1","port":"80","host":null}',
    });
    const { status, stdout, stderr } = cli(cwd, args.split(' ').filter(Boolean));
    expect(stderr).toMatch(/^vhost-lint: .*\n$/);
    expect(stderr).toContain(message);
    expect([status, stdout]).toEqual([2, '']);
  });

  test('an nginx file is a finding, so that the other files are still linted', () => {
    const { status, stdout } = cli(tree({ 'a.conf': 'server {\nlisten 80;\n}', 'b.conf': 'KeepAlive Yes' }), [
      'a.conf',
      'b.conf',
      '--fail-on',
      'never',
    ]);
    expect([status, stdout.match(/\[.*\]/g)]).toEqual([2, ['[not-apache-config]', '[invalid-arguments]']]);
  });

  test('an unreadable entry stops the run, and an unreadable include is said to be unchecked', () => {
    const cwd = tree({ 'httpd.conf': 'Include secret.conf', 'secret.conf': '' });
    // Root reads anything, so the command runs as nobody, from a copy that nobody can reach.
    for (const folder of ['bin', 'dist']) cpSync(`${ROOT}/${folder}`, `${cwd}/${folder}`, { recursive: true });
    chmodSync(cwd, 0o755);
    chmodSync(`${cwd}/secret.conf`, 0);
    const dropRoot = 'data:text/javascript,if(process.getuid()===0)process.setuid(65534)';
    const run = (file) =>
      spawnSync(process.execPath, ['--import', dropRoot, 'bin/vhost-lint.js', file], {
        cwd,
        env: cleanEnv(),
        encoding: 'utf8',
      });
    expect(run('secret.conf')).toMatchObject({
      status: 2,
      stderr: 'vhost-lint: cannot read secret.conf: permission is denied\n',
    });
    expect(run('httpd.conf')).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/permission is denied.*\[unread-include\]/),
    });
  });
});

describe.runIf(hasScript)('on a terminal', () => {
  test('a finding shows both sides, and the command that proves it works', () => {
    const output = onTerminal(SHOP, 'httpd.conf -D X', { NO_COLOR: '1' });
    expect(output.split('\n').slice(1, 7)).toEqual([
      '     2 |     ServerName shop.example.com',
      '       |                ^^^^^^^^^^^^^^^^',
      '       : sites/blog.conf',
      '     3 |     ServerAlias *.example.com',
      '       |                 ------------- this takes the request',
      '       = see it: vhost-lint route httpd.conf http://shop.example.com/ --define X',
    ]);
    expect(cli(SHOP, /see it: vhost-lint (.*)/.exec(output)[1].split(' ')).stdout).toContain('-> sites/blog.conf:1');
  });

  test('the command names the address where vhosts differ by it', () => {
    const sites = ['*', '*', '192.0.2.1'].map((ip) => `<VirtualHost ${ip}:80>\nServerName a.test\n</VirtualHost>\n`);
    const output = onTerminal(tree({ 'a.conf': sites.join('') }), 'a.conf --no-color');
    expect(output).toContain('see it: vhost-lint route a.conf http://a.test/ --ip 203.0.113.1');
  });

  test('there is colour, unless NO_COLOR is set', () => {
    expect(onTerminal(SHOP, 'httpd.conf')).toContain('\x1b[33mwarning:');
    expect(onTerminal(SHOP, 'httpd.conf', { NO_COLOR: '1' })).not.toContain('\x1b');
  });

  test("a file's escape sequences are spelt out in its source lines", () => {
    expect(onTerminal(tree({ 'a.conf': 'KeepAlive \x1b[2J' }), 'a.conf --no-color')).toContain(
      '| KeepAlive \\x1b[2J\n       |           ^^^^^^^\n',
    );
  });

  test('a run that has lasted a second shows its progress, and wipes it', () => {
    const cwd = tree({ 'clock.cjs': 'let now = 0; Date.now = () => (now += 600);' });
    const output = onTerminal(SHOP, 'httpd.conf', { NODE_OPTIONS: `--require ${cwd}/clock.cjs`, NO_COLOR: '1' });
    expect(output).toContain('vhost-lint: checking shadowed-name...\x1b[K');
  });
});

describe('route', () => {
  const sites = `Listen 80\nListen 443\n${vhost('*:80', 'a.test')}${vhost('192.0.2.1:80', 'b.test')}${vhost('*:443', 'c.test', TLS, 'ServerPath /c')}`;
  const route = (...args) =>
    cli(tree({ 'httpd.conf': sites }), ['route', 'httpd.conf', '--apache', '2.4', ...args]).stdout;
  const winners = (output) =>
    [...output.matchAll(/^(\S.* ->).*\n(?: .*\n)*? +(\S+) +the vhost "\S+" answers/gm)].map(
      ([, title, place]) => `${title} ${place}`,
    );

  test('shows each answer where the address decides, and why the wanted site was not tried', () => {
    const output = route('http://a.test/');
    expect(winners(output)).toEqual([
      'http://a.test/ on 192.0.2.1 -> httpd.conf:6',
      'http://a.test/ on any other address -> httpd.conf:3',
    ]);
    expect(output).toContain(
      'note: the vhost "a.test" would also match, but is on *:80, which this connection does not go to',
    );
  });

  test('takes --ip, --host and --no-host', () => {
    expect(winners(route('a.test', '--ip', '192.0.2.1', '--host', 'x'))).toEqual([
      'a.test with Host x on 192.0.2.1 -> httpd.conf:6',
    ]);
    expect(JSON.parse(route('https://x/c', '--no-host', '--format', 'json'))).toMatchObject({
      outcome: 'vhost',
      line: 9,
      request: { host: null, port: 443, target: '/c' },
    });
  });

  test('sends a name with accents as a browser would', () => {
    expect(JSON.parse(route('https://bücher.test/', '--format', 'json')).request.host).toBe('xn--bcher-kva.test');
  });

  test('says when nothing listens', () => {
    expect(route('http://a.test:81/')).toContain('-> refused\n');
  });

  test('--requests answers a line with a line', () => {
    const input = [80, 81]
      .map((port) => JSON.stringify({ ip: '192.0.2.1', port, host: 'a.test', target: '/' }))
      .join('\r\n');
    const { stdout } = cli(tree({ 'httpd.conf': sites }), ['route', 'httpd.conf', '--requests', '-'], { input });
    expect(
      stdout
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line)),
    ).toMatchObject([{ outcome: 'vhost', file: 'httpd.conf', line: 6, proxy: false }, { outcome: 'refused' }]);
  });

  test('warns when the configuration was not read in full', () => {
    expect(cli(tree({ 'httpd.conf': 'Include gone' }), ['route', 'httpd.conf', 'a']).stderr).toMatch(
      /^vhost-lint: note: httpd.conf:1: "gone" does not exist/,
    );
  });
});

test('map marks what is unreachable, in the tree and in the drawing', () => {
  expect(cli(SHOP, ['map', '.']).stdout).toContain(
    '└─ shop.example.com  sites/shop.conf:1  unreachable\n     DocumentRoot  /srv/shop  (sites/shop.conf:3)\n',
  );
  const drawing = cli(SHOP, ['map', '.', '--format', 'mermaid'])
    .stdout.split('\n')
    .map((line) => line.trim());
  expect(drawing).toEqual(
    expect.arrayContaining([
      'flowchart LR',
      'listen1 --> address1',
      'listen2 --> main',
      'address1 -->|default| site1',
      'address1 -.-> site2',
      'site2["shop.example.com<br>sites/shop.conf:1<br>unreachable"]:::unreachable',
    ]),
  );
});

test('rules lists and explains, and --help has examples', () => {
  expect(cli(ROOT, ['rules']).stdout).toMatch(/^ {2}shadowed-name +warning +An earlier name/m);
  expect(cli(ROOT, ['rules', 'duplicate-listen']).stdout).toContain(
    'Wrong:\n    Listen 80\n    Listen 192.0.2.1:80\n\nRight:\n    Listen 80\n',
  );
  expect(cli(ROOT, ['--help'])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('Examples:\n  vhost-lint httpd.conf\n'),
  });
});
