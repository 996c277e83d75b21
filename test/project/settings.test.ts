import { readFileSync } from 'node:fs';
import Ajv from 'ajv';
import { describe, expect, test } from 'vitest';
import { lint } from '../../src';
import { brief, briefsOf, cli, findingsOf, lintOf, NOWHERE, ROOT, tree, vhost, writeTree } from '../support/helpers';

const withSettings = (settings, files = { 'httpd.conf': '' }) => ({
  ...files,
  '.vhost-lint.json': typeof settings === 'string' ? settings : JSON.stringify(settings, null, 1),
});
const fitsSchema = (settings) =>
  new Ajv().validate(JSON.parse(readFileSync(`${ROOT}/integrations/vhost-lint.schema.json`, 'utf8')), settings);

describe('.vhost-lint.json', () => {
  test('is found upward, its paths count from its own folder, and flags override it', () => {
    const files = withSettings(
      { apache: '2.2', hosts: 'hosts', env: { A: 'a.test' } },
      { 'etc/httpd.conf': `Listen 192.0.2.2:80\n${vhost('${A}:80', 'a')}`, hosts: '192.0.2.1 a.test' },
    );
    expect(briefsOf(files)).toEqual(['dns-name-in-vhost@etc/httpd.conf:2', 'port-not-listened@etc/httpd.conf:2']);
    expect(
      [{}, { apache: '1.3' }, { settings: false }].map((options) => lintOf(files, options).summary.apache),
    ).toEqual(['2.2', '1.3', '2.4']);
  });

  test('entries are linted when no path is given, as whole configurations', () => {
    const files = withSettings({ entries: ['main'] }, { main: `Listen 81\n${vhost('*:80', 'a')}` });
    expect(lint([], { cwd: NOWHERE, files }).findings.map(brief)).toEqual(['port-not-listened@main:2']);
  });

  test('sets levels, and a rule that is off leaves no other finding in its place', () => {
    const files = { 'httpd.conf': vhost('*:80', 'a') + vhost('*:80', 'a') };
    expect(briefsOf(withSettings({ rules: { 'shadowed-name': 'error' } }, files))).toEqual(['shadowed-name@5 error']);
    expect(briefsOf(withSettings({ rules: { 'shadowed-name': 'off' } }, files))).toEqual([]);
  });

  test('an ignored file is still read, and a run that checks nothing says so', () => {
    const files = withSettings(
      { ignore: ['vendor/'] },
      {
        'httpd.conf': `Include vendor/a.conf\n${vhost('*:80', 'a')}`,
        'vendor/a.conf': `KeepAlive Yes\n${vhost('*:80', 'a')}`,
      },
    );
    expect(briefsOf(files)).toEqual(['shadowed-name@3']);
    expect(cli(tree(files), ['vendor/a.conf'])).toMatchObject({
      status: 0,
      stdout: 'Nothing was checked: 1 file ignored by the settings.\n',
    });
  });

  test.each([
    [{ entrys: [] }, '2:2: this file has no "entrys"; did you mean "entries"?'],
    [{ rules: { 'shadowed-names': 'off' } }, '3:3: "rules" has no "shadowed-names"; did you mean "shadowed-name"?'],
    [{ rules: { encoding: 'warn' } }, '3:15: "encoding" must be "off", "info", "warning" or "error"'],
    [{ apache: 2.4 }, '2:12: "apache" must be a string, such as "2.4"'],
    [{ apache: '3' }, '2:12: "apache" cannot be "3"'],
    [{ define: 'SSL' }, '2:12: "define" must be a list'],
    [{ routes: { 'http://a/': {} } }, '3:16: "http://a/" needs "site"'],
    [[], '1:1: this file must be an object'],
  ])('%j is refused with its place, and by the shipped schema', (settings, message) => {
    expect(() => lintOf(withSettings(settings))).toThrow(`.vhost-lint.json:${message}`);
    expect(fitsSchema(settings)).toBe(false);
  });

  test.each([
    ['{ "apache": "2.4", }', '1:20: this is not valid JSON'],
    ['', '1:1: this is not valid JSON'],
    ['{\n"routes": { "ftp://a": "a" } }', '2: "ftp://a" is not an http or https URL'],
    ['{ "as": "whole", "as": "whole" }', '1:18: "as" is given twice'],
  ])('%j is refused with its place', (text, message) => {
    expect(() => lintOf(withSettings(text))).toThrow(`.vhost-lint.json:${message}`);
  });

  test('may have comments and a byte-order mark', () => {
    expect(lintOf(withSettings('\ufeff// old server\n{ "apache": "2.2" }')).summary.apache).toBe('2.2');
  });
});

describe('suppression comments', () => {
  const BAD = 'KeepAlive Yes';
  const left = (...lines) => briefsOf(`${lines.join('\n')}\n`).map((each) => each.replace(' error', ''));

  test('next-line covers the next directive alone, past comments and over continuations', () => {
    expect(
      left('# vhost-lint-disable-next-line invalid-arguments -- a reason', '# more', 'KeepAlive \\', 'Yes', BAD),
    ).toEqual(['invalid-arguments@5']);
  });

  test('a range ends at enable, or with its file', () => {
    expect(
      left(
        '# vhost-lint-disable encoding, invalid-arguments',
        BAD,
        '# vhost-lint-enable invalid-arguments',
        BAD,
        'Timeout\u00a01',
      ),
    ).toEqual(['invalid-arguments@4']);
    expect(briefsOf({ 'httpd.conf': `Include a\n${BAD}`, a: `# vhost-lint-disable\n${BAD}` })).toEqual([
      'invalid-arguments@2 error',
    ]);
  });

  test('one rule can be enabled again while the others stay off', () => {
    expect(left('# vhost-lint-disable', BAD, '# vhost-lint-enable invalid-arguments', BAD, 'Nonsense')).toEqual([
      'invalid-arguments@4',
    ]);
  });

  test("work at a macro's line and at its use", () => {
    const comment = '# vhost-lint-disable-next-line invalid-arguments';
    expect(left('<Macro M $a>', comment, 'KeepAlive $a', '</Macro>', 'Use M Yes')).toEqual([]);
    expect(left('<Macro M $a>', 'KeepAlive $a', '</Macro>', comment, 'Use M Yes', 'Use M No')).toEqual([
      'invalid-arguments@6',
    ]);
  });

  test.each([
    ['# vhost-lint-disable-next-line encoding', 'this comment suppresses no encoding finding'],
    ['# vhost-lint-disable', 'this comment suppresses no finding'],
    ['# vhost-lint-enable encoding', 'enables nothing'],
    ['# vhost-lint-disable encodng', 'did you mean "encoding"?'],
    ['# vhost-lint-disabel encoding', 'did you mean "vhost-lint-disable"?'],
  ])('%s is reported', (comment, message) => {
    expect(findingsOf(`${comment}\nTimeout 1`)).toMatchObject([
      { rule: 'unused-suppression', message: expect.stringContaining(message) },
    ]);
  });

  test('are left alone where they could not have been used', () => {
    expect(
      left(
        '<IfDefine X>',
        '# vhost-lint-disable-next-line encoding',
        BAD,
        '</IfDefine>',
        '# vhost-lint-disable missing-path',
      ),
    ).toEqual([]);
  });

  test('are counted in the summary', () => {
    expect(lintOf(`# vhost-lint-disable\n${BAD}`).summary.suppressed).toBe(1);
  });
});

describe('a baseline', () => {
  const site = (name, padding = '') => `${padding}${vhost('*:80', name, `${padding}KeepAlive Yes`)}`;
  const run = (cwd, ...flags) => cli(cwd, ['httpd.conf', '--baseline', 'known.json', ...flags]);

  function baselined() {
    const cwd = tree({ 'httpd.conf': site('a') });
    expect(run(cwd, '--write-baseline')).toMatchObject({ status: 0, stderr: 'Wrote 1 finding to known.json.\n' });
    return cwd;
  }

  test('survives moved lines and another working folder', () => {
    const cwd = baselined();
    writeTree(cwd, { 'httpd.conf': site('a', '\n\n\t'), 'sub/x': '' });
    expect(run(cwd)).toMatchObject({ status: 0, stdout: expect.stringContaining('1 in the baseline.') });
    expect(lint('../httpd.conf', { cwd: `${cwd}/sub`, baseline: '../known.json' }).findings).toEqual([]);
  });

  test('does not excuse a new mistake in place of a mended one, or a second copy', () => {
    const cwd = baselined();
    writeTree(cwd, { 'httpd.conf': site('b') });
    expect(run(cwd).status).toBe(1);
    writeTree(cwd, { 'httpd.conf': vhost('*:80', 'a', 'KeepAlive Yes', 'KeepAlive Yes') });
    expect(run(cwd).stdout).toMatch(/^httpd.conf:4:.*\n$/);
  });

  test.each([
    [undefined, 'there is no baseline known.json; make it with --write-baseline'],
    ['{ "version": 2, "other": [] }', 'known.json is a baseline of format 2, from a later vhost-lint'],
    ['{ "version": 1, "findings": [{}] }', 'known.json:1:30: each item of "findings" needs "rule"'],
  ])('%j is refused', (text, message) => {
    expect(run(tree({ 'httpd.conf': '', ...(text && { 'known.json': text }) }))).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });
});

test('what users stored in format 1 still opens whole', () => {
  const cwd = `${ROOT}/fixtures/stored/v1`;
  expect(lint([], { cwd })).toMatchObject({
    findings: [],
    summary: { apache: '2.4', vhosts: 3, suppressed: 2, baselined: 2 },
  });
  expect(fitsSchema(JSON.parse(readFileSync(`${cwd}/.vhost-lint.json`, 'utf8')))).toBe(true);
});
