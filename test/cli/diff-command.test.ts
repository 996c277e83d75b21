import { expect, test } from 'vitest';
import { diff } from '../../src';
import { diffMarkdown } from '../../src/report/diff/markdown';
import { diffText } from '../../src/report/diff/text';
import { PLAIN } from '../../src/report/style';
import { cli, loadOf, repository, vhost, writeTree } from '../support/helpers';

const server = (...aliases) => `Listen 80\n${vhost('*:80', 'a', ...aliases)}${vhost('*:80', 'b')}`;

test('a folder with several configurations has each compared', () => {
  const cwd = repository({ 'one/httpd.conf': server(), 'two/httpd.conf': server() });
  writeTree(cwd, { 'two/httpd.conf': server('ServerAlias b'), 'new/httpd.conf': server() });
  expect(cli(cwd, ['diff', '--base', 'HEAD', '.'])).toEqual({
    status: 1,
    stdout: expect.stringMatching(/^one\/httpd.conf:\nNo request changes hands.\n\ntwo\/httpd.conf:\nRequests that/),
    stderr: 'vhost-lint: note: new/httpd.conf is not in revision "HEAD", so it was not compared\n',
  });
});

test('wildcards at opposite ends are compared without a search', () => {
  const site = (name, alias) => vhost('*:80', name, ...Array.from({ length: 40 }, (_, n) => `ServerAlias ${alias(n)}`));
  const [a, b] = [site('a.test', (n) => `s${n}.*`), site('b.test', (n) => `*.d${n}.test`)];
  const { changes, undecided } = diff(loadOf(a + b), loadOf(b + a));
  expect([changes.filter(({ kind }) => kind === 'taken').length, undecided]).toEqual([1_600, []]);
});

test('what could not be compared is counted past the first few', () => {
  const result = { changes: [], undecided: Array.from({ length: 5_000 }, (_, n) => `s${n}.* on *:80`) };
  for (const report of [diffText(result, PLAIN), diffMarkdown(result)]) {
    expect(report.match(/s\d+\./g)).toHaveLength(10);
    expect(report).toContain('And 4,990 more.');
  }
});
