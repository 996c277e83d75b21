import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { cleanEnv, cli, ROOT, repository, tree, vhost, writeTree } from '../support/helpers';

const read = (path) => readFileSync(`${ROOT}/${path}`, 'utf8');

describe('problem matchers, on real output', () => {
  const FILE = 'my sites/a:1.conf';
  const files = { [FILE]: `KeepAlive [x]:1:2:\n${vhost('a.test:80', 'a')}${vhost('*:80', '')}` };

  function matches(matchers) {
    const { stdout, stderr } = cli(tree(files), [FILE]);
    return (stdout + stderr).split('\n').flatMap((line) =>
      matchers.flatMap(({ pattern, severity }) => {
        const { regexp, ...groups } = [pattern].flat()[0];
        const match = new RegExp(regexp).exec(line);
        return match
          ? [{ severity, ...Object.fromEntries(Object.entries(groups).map(([name, group]) => [name, match[group]])) }]
          : [];
      }),
    );
  }

  test.each([
    ['GitHub', JSON.parse(read('integrations/github/problem-matcher.json')).problemMatcher, 'notice'],
    ['VS Code', [JSON.parse(read('integrations/vscode/tasks.json')).tasks[0].problemMatcher], 'info'],
  ])('%s', (_, matchers, mildest) => {
    expect(matches(matchers)).toMatchObject([
      {
        file: FILE,
        line: '1',
        column: '11',
        severity: 'error',
        code: 'invalid-arguments',
        message: 'KeepAlive takes On or Off, not "[x]:1:2:"; write one of them',
      },
      { file: FILE, line: '2', severity: 'warning', code: 'dns-name-in-vhost' },
      { file: FILE, line: '5', severity: mildest, code: 'missing-server-name' },
    ]);
  });
});

describe('the pre-commit hook', () => {
  const [{ files, entry }] = parse(read('.pre-commit-hooks.yaml'));
  const takes = (path) => new RegExp(files.replace(/^\(\?x\)|\s/g, '')).test(path);
  const commit = (changed) => cli(tree(changed), [...entry.split(' ').slice(1), ...Object.keys(changed).filter(takes)]);

  test.each(
    'httpd.conf conf/httpd.conf apache2.conf ports.conf conf/extra/httpd-ssl.conf sites/shop.conf etc/sites-available/a.conf vhosts.d/a.conf mods-enabled/ssl.load conf.d/ssl.conf etc/httpd/conf.d/a.conf docker/apache/a.conf docker/vhost.conf public/.htaccess 000-default.conf docker/default-ssl.conf sites-available/example.com .vhost-lint.json'.split(
      ' ',
    ),
  )('takes %s', (path) => {
    expect(takes(path)).toBe(true);
  });

  test.each(['templates/httpd.conf.j2', 'apache/README.md'])('leaves %s', (path) => {
    expect(takes(path)).toBe(false);
  });

  const NGINX = 'server {\n  listen 80;\n  server_name a.test;\n}\n';
  const OTHERS = {
    'redis.conf': 'maxmemory 1gb\nappendonly yes\n',
    'nginx.conf': `events {}\nhttp {\n${NGINX}}\n`,
    'etc/nginx/sites-available/a.conf': NGINX,
    'docker/nginx-vhost.conf': NGINX,
    'websites/a.conf': NGINX,
    'etc/supervisor/conf.d/a.conf': '[program:web]\ncommand=apache2-foreground\n',
    'conf/logging.conf': '[loggers]\nkeys=root\n',
    'sites-enabled/gone.conf': { link: '/etc/elsewhere/gone.conf' },
  };

  test("passes over other programs' files and a dangling link", () => {
    expect(commit(OTHERS).status).toBe(0);
  });

  test('still checks what comes with them', () => {
    expect(commit({ ...OTHERS, 'docker/000-default.conf': vhost('*:80', 'a', 'KeepAlive Yes') })).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/^docker\/000-default.conf:3:11: error: .*\n$/),
    });
  });

  test('checks the settings', () => {
    expect(commit({ '.vhost-lint.json': '{}' }).status).toBe(0);
    expect(commit({ '.vhost-lint.json': '{ "apache": 2.4 }' })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('"apache" must be a string'),
    });
  });
});

describe('the GitHub Action', () => {
  const action = parse(read('action.yml'));

  /** Runs its last step as the runner would. */
  function runAction(cwd, inputs = {}) {
    const { env, run } = action.runs.steps.at(-1);
    const valueFor = (expression) => {
      const [, name] = /^\$\{\{ inputs\.(\S+) \}\}$/.exec(expression);
      return inputs[name] ?? action.inputs[name].default;
    };
    const summary = `${tree({ summary: '' })}/summary`;
    const variables = {
      ...Object.fromEntries(Object.entries(env).map(([name, value]) => [name, valueFor(value)])),
      GITHUB_ACTION_PATH: ROOT,
      GITHUB_WORKSPACE: cwd,
      GITHUB_STEP_SUMMARY: summary,
    };
    const { status, stdout, stderr } = spawnSync('bash', ['--noprofile', '--norc', '-eo', 'pipefail', '-c', run], {
      cwd,
      env: cleanEnv(variables),
      encoding: 'utf8',
    });
    return { status, stdout, stderr, summary: readFileSync(summary, 'utf8') };
  }

  test('annotates, fails, writes SARIF and puts the diff in the summary', () => {
    const cwd = repository({
      'my conf/httpd.conf': 'Include s/*',
      'my conf/s/1': vhost('*:80', 'a'),
      'my conf/s/3': vhost('*:80', 'b'),
    });
    expect(runAction(cwd)).toMatchObject({ status: 0, stdout: '', summary: '' });
    writeTree(cwd, { 'my conf/s/2': vhost('*:80', 'c', 'ServerAlias b') });
    const { status, stdout, summary } = runAction(cwd, {
      paths: 'my conf/httpd.conf\n',
      args: '--apache 2.4\n-D X',
      base: 'HEAD',
      'sarif-file': 'out.sarif',
    });
    expect([status, stdout]).toEqual([1, expect.stringMatching(/^::warning file=my conf\/s\/3,line=2,.*\n$/)]);
    expect(summary).toContain('taken by another site');
    expect(JSON.parse(readFileSync(`${cwd}/out.sarif`, 'utf8')).runs[0].results).toHaveLength(1);
    expect(runAction(cwd, { 'fail-on': 'error', base: 'nope' })).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('could not be compared'),
    });
  });

  test('makes the folder of its SARIF, and fails if it cannot write it', () => {
    const cwd = tree({ 'httpd.conf': 'Listen 80' });
    expect(runAction(cwd, { 'sarif-file': 'new/out.sarif' }).status).toBe(0);
    expect(JSON.parse(readFileSync(`${cwd}/new/out.sarif`, 'utf8')).version).toBe('2.1.0');
    expect(runAction(cwd, { 'sarif-file': 'new', 'fail-on': 'never' })).toMatchObject({
      status: 2,
      stdout: expect.stringContaining('::error title=vhost-lint::'),
    });
  });

  test('gives each of two configurations its own summary', () => {
    const cwd = repository({ 'a/httpd.conf': 'Listen 80', 'b/httpd.conf': 'Listen 80' });
    const { status, stdout, summary } = runAction(cwd, { base: 'HEAD' });
    expect([status, stdout, summary.match(/(?<=^## Apache routing: ).*/gm)]).toEqual([
      0,
      '',
      ['<code>a/httpd.conf</code>', '<code>b/httpd.conf</code>'],
    ]);
  });

  test('reads nothing outside the workspace, whatever its inputs say', () => {
    const cwd = `${tree({ secret: 'TOPSECRET', 'repo/httpd.conf': 'Include ../secret' })}/repo`;
    const { stdout, stderr } = runAction(cwd, { args: '--confine ..' });
    expect(stdout).toContain('title=unread-include');
    expect(stdout + stderr).not.toContain('TOPSECRET');
  });
});

test("the GitLab recipe's last command writes the report that it declares", () => {
  const [, recipe] = /```yaml\n(vhost-lint:\n.*?)```/s.exec(read('docs/ci.md'));
  const { script, artifacts } = parse(recipe)['vhost-lint'];
  const cwd = tree({ 'httpd.conf': 'KeepAlive Yes', 'bin/vhost-lint': { link: `${ROOT}/bin/vhost-lint.js` } });
  const { status } = spawnSync('sh', ['-c', script.at(-1)], {
    cwd,
    env: cleanEnv({ PATH: `${cwd}/bin:${process.env.PATH}`, CI_PROJECT_DIR: cwd }),
  });
  expect([status, JSON.parse(readFileSync(`${cwd}/${artifacts.reports.codequality}`, 'utf8')).length]).toEqual([1, 1]);
});
