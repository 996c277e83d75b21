import { describe, expect, test } from 'vitest';
import { HARD_TO_CHECK } from '../../../bench/hostile-inputs.mjs';
import { times } from '../../../bench/inputs.mjs';
import { LISTS, SERVER } from '../../../bench/lists.mjs';
import { cli, findingsOf, loadOf, tree } from '../../support/helpers';

/** Under a 1 GB heap. How long each takes is for the benchmark to say. */
function findingsIn(files) {
  const cwd = tree(files);
  const entry = 'httpd.conf' in files ? 'httpd.conf' : '.htaccess';
  const map = Object.keys(files).length > 1 ? ['--path-map', `/srv=${cwd}/srv`] : [];
  return JSON.parse(cli(cwd, [entry, ...map, '--format', 'json'], { node: ['--max-old-space-size=1024'] }).stdout)
    .findings;
}

describe('a long list is checked to its last line', () => {
  test.each(Object.entries(LISTS))('%s', (_, make) => {
    const files = make(600);
    const [file, text] = Object.entries<string>(files).at(-1) as [string, string];
    expect(findingsIn(files)).toMatchObject([{ file, line: text.split('\n').length - 1, severity: 'warning' }]);
  });
});

describe('what takes too many steps is said to be unchecked, once by each rule', () => {
  test.each(HARD_TO_CHECK.filter(([, rule]) => rule))('%s', (_, rule, make) => {
    const left = findingsIn(make()).filter(({ message }) => /too many|too long/.test(message));
    expect(left.map((each) => each.rule)).toContain(rule);
    for (const each of left)
      expect(each).toMatchObject({ severity: 'info', message: expect.stringContaining('not checked') });
    expect(new Set(left.map(({ message }) => message)).size).toBe(left.length);
  });
});

test('the search for hidden lines goes on after many proofs that fail', () => {
  const pairs = times(600, (n) => `RewriteRule ^/${n}/[a-y]+$ - [F]\nRewriteRule ^/${n}/[a-z]+$ - [G]\n`);
  const findings = findingsOf(`${SERVER}${pairs}RewriteRule ^/7/[a-c]+$ - [G]\n`);
  expect(findings.map(({ message }) => message)).toEqual([expect.stringContaining('"^/7/[a-c]+$" never acts')]);
});

test('the index on conditions passes over no rule that applies', () => {
  const rules = times(30, (n) => `RewriteCond %{QUERY_STRING} (^|&)id=${n}$ [NC]\nRewriteRule ^/a$ /to/${n}? [R,L]\n`);
  const either =
    'RewriteCond %{QUERY_STRING} ^p$ [OR]\nRewriteCond %{QUERY_STRING} ^q$\nRewriteRule ^/a$ /either? [R,L]\n';
  const negated = 'RewriteCond %{QUERY_STRING} !^id=\nRewriteRule ^/a$ /other? [R,L]\n';
  const server = loadOf(SERVER + rules + either + negated);
  const locationFor = (query) =>
    server.route({ ip: '192.0.2.1', port: 80, host: 'a.example', target: `/a?${query}` }).response.location;
  expect(['id=3', 'x&ID=29', 'q', 'z'].map(locationFor)).toEqual(
    ['to/3', 'to/29', 'either', 'other'].map((path) => `http://a.example/${path}`),
  );
});
