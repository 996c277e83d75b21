import { rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { cli, git, repository, tree, vhost, writeTree } from '../support/helpers';

const entry = (folder) => `Listen 80\nServerName m\nIncludeOptional ${folder}/*.conf\n`;
const WEB = {
  'web/httpd.conf': entry('sites'),
  'web/sites/a.conf': vhost('*:80', 'a.test'),
  'web/sites/b.conf': vhost('*:80', 'b.test'),
};
const THEFT = { 'web/sites/a.conf': vhost('*:80', 'a.test', 'ServerAlias b.test') };

/** The changes, or the message if it could not run. */
function diff(cwd, file = 'web/httpd.conf', { base = 'HEAD', env = {} } = {}) {
  const { status, stdout, stderr } = cli(cwd, ['diff', '--base', base, '--format', 'json', file], { env });
  return status === 2 ? stderr : JSON.parse(stdout).changes.map(({ kind, description }) => `${kind} ${description}`);
}
const TAKEN = ['taken b.test on *:80'];

function commit(cwd) {
  git(cwd, 'add', '-A');
  git(cwd, 'commit', '-qm', 'next');
}

test("a hook's variables do not move the top of a linked work tree", () => {
  const [main, linked] = [repository(WEB), `${tree()}/linked`];
  git(main, 'worktree', 'add', '-q', linked);
  writeTree(linked, THEFT);
  const env = { GIT_DIR: `${main}/.git/worktrees/linked`, GIT_INDEX_FILE: 'index' };
  expect([diff(linked, undefined, { env }), diff(`${linked}/web`, 'httpd.conf', { env })]).toEqual([TAKEN, TAKEN]);
});

test('a repository that only the variables name is used', () => {
  const [store, cwd] = [repository(WEB), tree({ ...WEB, ...THEFT })];
  expect(diff(cwd, undefined, { env: { GIT_DIR: `${store}/.git`, GIT_WORK_TREE: '.' } })).toEqual(TAKEN);
});

test("a refusal comes in git's words", () => {
  const env = { GIT_TEST_ASSUME_DIFFERENT_OWNER: '1', GIT_CONFIG_GLOBAL: '/dev/null', GIT_CONFIG_SYSTEM: '/dev/null' };
  expect(diff(repository(WEB), undefined, { env })).toContain('safe.directory');
});

test('a file that git ignores is no change', () => {
  const cwd = repository({ ...WEB, '.gitignore': '*.local.conf\n' });
  writeTree(cwd, { 'web/sites/0.local.conf': vhost('*:80', 'mine.test'), ...THEFT });
  expect(diff(cwd)).toEqual(TAKEN);
});

test('what a sparse checkout leaves out has not been deleted', () => {
  const cwd = repository({ ...WEB, 'top/httpd.conf': entry('../web/sites') });
  git(cwd, 'sparse-checkout', 'set', 'top');
  expect(diff(cwd, 'top/httpd.conf')).toContain('"web/sites/a.conf" is left out of this sparse checkout');
});

describe('a submodule', () => {
  function superproject() {
    const cwd = repository({ 'httpd.conf': entry('sub/web/sites') });
    git(cwd, '-c', 'protocol.file.allow=always', 'submodule', '-q', 'add', repository(WEB), 'sub');
    commit(cwd);
    return cwd;
  }

  test('is read at the commit that the revision records', () => {
    const cwd = superproject();
    expect(diff(cwd, 'httpd.conf')).toEqual([]);
    writeTree(`${cwd}/sub`, THEFT);
    commit(`${cwd}/sub`);
    expect([diff(cwd, 'httpd.conf'), diff(cwd, 'sub/web/httpd.conf'), diff(`${cwd}/sub`)]).toEqual([TAKEN, TAKEN, []]);
  });

  test('that was removed takes its sites with it', () => {
    const cwd = superproject();
    git(cwd, 'rm', '-q', 'sub');
    expect(diff(cwd, 'httpd.conf')).toContain('removed b.test on *:80');
  });

  test('that is not checked out is no change, and cannot be compared once it has moved', () => {
    const cwd = superproject();
    writeTree(`${cwd}/sub`, THEFT);
    commit(`${cwd}/sub`);
    commit(cwd);
    const clone = tree();
    git(clone, 'clone', '-q', cwd, '.');
    expect(diff(clone, 'httpd.conf')).toEqual([]);
    expect(diff(clone, 'httpd.conf', { base: 'HEAD~' })).toContain('run "git submodule update --init"');
  });
});

describe('a filter', () => {
  function filtered() {
    const cwd = repository({ '.gitattributes': 'web/sites/* filter=hide\n' });
    for (const way of ['clean', 'smudge']) git(cwd, 'config', `filter.hide.${way}`, 'tr a-zA-Z n-za-mN-ZA-M');
    writeTree(cwd, WEB);
    commit(cwd);
    writeTree(cwd, THEFT);
    return cwd;
  }

  test('is applied to the old side', () => {
    expect(diff(filtered())).toEqual(TAKEN);
  });

  test('that fails stops the diff', () => {
    const cwd = filtered();
    git(cwd, 'config', 'filter.hide.smudge', 'false');
    expect(diff(cwd)).toMatch(/git cannot read "web\/sites\/a.conf": .*filter/);
  });

  test('that is no longer set up does too', () => {
    const cwd = repository({ ...WEB, 'web/sites/a.conf': '\0GITCRYPT\0secret' });
    writeTree(cwd, WEB);
    expect(diff(cwd)).toContain('only in encrypted or LFS form');
  });
});

test('a partial clone fetches the old files, or says why it cannot', () => {
  const origin = repository(WEB);
  writeTree(origin, THEFT);
  commit(origin);
  git(origin, 'config', 'uploadpack.allowFilter', 'true');
  const [online, offline] = [tree(), tree()];
  for (const cwd of [online, offline]) git(cwd, 'clone', '-q', '--filter=blob:none', `file://${origin}`, '.');
  const options = { base: 'HEAD~', env: { GIT_NO_LAZY_FETCH: '0' } };
  expect(diff(online, undefined, options)).toEqual(TAKEN);
  rmSync(`${origin}/.git`, { recursive: true });
  expect(diff(offline, undefined, options)).toMatch(/git cannot read "web\/sites\/a.conf": .*promisor/);
});
