import { execFileSync } from 'node:child_process';
import { truncateSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { PAST_A_LIMIT } from '../../bench/hostile-inputs.mjs';
import { times } from '../../bench/inputs.mjs';
import { BIN, cleanEnv, cli, tree, vhost } from '../support/helpers';

/** Under a 1 GB heap. How long each takes is for the benchmark to say. */
const run = (files, args: string[] = [], cwd = tree(typeof files === 'string' ? { 'httpd.conf': files } : files)) =>
  cli(cwd, [...args, 'httpd.conf'], { node: ['--max-old-space-size=1024'] });

describe('past a limit comes one refusal with its place', () => {
  test.each(PAST_A_LIMIT)('%s', (_, limit, make) => {
    const { status, stdout, stderr } = run(make());
    expect(stdout).toMatch(/^[\w.]+:\d+:\d+: error: .* \[limit-exceeded\]\n$/);
    expect(stdout).toContain(limit);
    expect([status, stderr]).toEqual([2, 'Nothing was checked.\n']);
  });

  test('a large file', () => {
    const cwd = tree({ 'httpd.conf': 'Timeout 1\nInclude big', big: '' });
    truncateSync(`${cwd}/big`, 65 * 2 ** 20);
    expect(run({}, [], cwd)).toMatchObject({
      status: 2,
      stdout: expect.stringMatching(/^httpd.conf:2:1: .*67,108,864 bytes in one file/),
    });
    expect(cli(cwd, ['big'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('67,108,864 bytes in one file'),
    });
  });

  test('in map too', () => {
    expect(
      run(
        times(600, () => '<A>\n'),
        ['map'],
      ),
    ).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(/^vhost-lint: httpd.conf:501: more than 500/),
    });
  });
});

describe('what Apache itself refuses is an ordinary error', () => {
  const chain = (length) => ({
    'httpd.conf': 'Include 1',
    ...Object.fromEntries(Array.from({ length }, (_, n) => [n + 1, n + 1 < length ? `Include ${n + 2}` : ''])),
  });

  test.each([
    ['an include cycle', 'leads back to this line', { 'httpd.conf': 'Include a', a: 'Include b', b: 'Include a' }],
    ['129 includes deep', 'more than 128 includes deep', chain(129)],
    ['a link to its own folder', 'a link back to a folder', { 'httpd.conf': 'Include d', 'd/loop': { link: '.' } }],
    ['links to each other', 'a link to nothing', { 'httpd.conf': 'Include a', a: { link: 'b' }, b: { link: 'a' } }],
    ['a device', 'a device, pipe or socket', 'Include /dev/zero'],
  ])('%s', (_, message, files) => {
    expect(run(files)).toMatchObject({ status: 1, stdout: expect.stringContaining(message) });
  });

  test('a named pipe', () => {
    const cwd = tree({ 'httpd.conf': 'Include d/*', 'd/a': '' });
    execFileSync('mkfifo', [`${cwd}/d/pipe`]);
    expect(run({}, [], cwd)).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('"pipe" in "d/*" is a device, pipe or socket'),
    });
    expect(cli(cwd, ['d/pipe'])).toMatchObject({
      status: 2,
      stderr: 'vhost-lint: cannot read d/pipe: it is a device, pipe or socket\n',
    });
  });

  test('but 128 deep and /dev/null are fine', () => {
    expect([run(chain(128)).status, run('Include /dev/null').status]).toEqual([0, 0]);
  });
});

test('aliases with dozens of * are still decided', () => {
  const stars = (count) => `${'*a'.repeat(count)}*b`;
  const text =
    vhost('*:80', 'x', `ServerAlias ${stars(40)}`) +
    vhost('*:80', 'a'.repeat(200), `ServerAlias ${stars(41)}`, `ServerAlias ${stars(39)}`);
  expect(run(text).stdout).toMatch(/^httpd.conf:7:13: .*\[shadowed-name\]\n$/);
});

test('a regular expression that backtracks without end is given up on, and said to be', () => {
  const version = run(`<IfVersion ~ ${'(.*)*'.repeat(60)}x>\nTimeout 1\n</IfVersion>`);
  expect(version).toMatchObject({ status: 0, stdout: expect.stringContaining('could not be run to its end') });
  const path = `/${'a'.repeat(60)}!`;
  const redirect = run(vhost('*:80', 'a', 'Redirect /x /x', `RedirectMatch ^/(a+)+$ ${path}`));
  expect(redirect.stdout).toMatch(
    /^httpd.conf:3:1: warning: .*\[redirect-loop\]\nhttpd.conf:4:1: info: .*not checked.*\n$/,
  );
});

test('a closed output pipe is no fault', () => {
  const cwd = tree({ 'httpd.conf': times(20_000, () => 'KeepAlive Yes\n') });
  const script = '"$0" "$1" httpd.conf --quiet 2>&1 | head -n 1; echo "${PIPESTATUS[0]}"';
  expect(
    execFileSync('bash', ['-c', script, process.execPath, BIN], { cwd, env: cleanEnv(), encoding: 'utf8' }),
  ).toMatch(/^httpd.conf:1:11: .*\n1\n$/);
});
