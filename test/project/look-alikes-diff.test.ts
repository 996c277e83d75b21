import { expect, test } from 'vitest';
import { openBothSampled } from '../../src/project/look-alikes/for-diff';
import { open } from '../../src/project/open';
import { Workspace } from '../../src/project/workspace';
import { diffJson } from '../../src/report/diff/json';
import { cli, NOWHERE, repository, seeded, writeTree } from '../support/helpers';
import { generateHosting, hosting, plain } from '../support/hosting';

/** Less the steps of the routes, which only JSON shows. */
const reportOn = (pair) =>
  JSON.parse(JSON.stringify(diffJson(...pair, { responses: true })), (key, value) =>
    key === 'steps' ? undefined : value,
  );

function compared(before, after) {
  const under = (folder, files) => Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]);
  const files = Object.fromEntries([...under('old', before), ...under('new', after)]);
  const workspace = new Workspace({ cwd: NOWHERE, files, apache: '2.4' });
  const paths = ['old', 'new'].map((side) => `${NOWHERE}/${side}/httpd.conf`);
  const openBoth = (leftOutOf = []) => paths.map((path, side) => open(workspace, path, { leftOutOf: leftOutOf[side] }));
  const pair = openBothSampled(workspace, paths, false, openBoth);
  return {
    leftOut: pair.map(({ config }) => config.leftOut),
    sampled: () => reportOn(pair),
    whole: () => reportOn(openBoth()),
  };
}

const redirecting = (status) => (label) => plain(label, `Redirect ${status} /old /new`);
const catchAll = { 'sites/s200x.conf': plain('a', 'ServerAlias *') };

test.each([
  ['one site is edited', hosting(), hosting(undefined, { 'sites/s150.conf': redirecting(301)('s150') }), 114],
  ['one site is removed', hosting(), hosting(undefined, { 'sites/s150.conf': '' }), 114],
  [
    'one takes the name of another',
    hosting(),
    hosting(undefined, { 'sites/a.conf': plain('a', 'ServerAlias s150.example.com') }),
    114,
  ],
  ['the main server is edited', hosting(), hosting(undefined, { main: 'Redirect gone /old' }), 115],
  ['a few hundred at most are edited', hosting(redirecting(301)), hosting(redirecting(302)), 0],
  ['a wildcard takes the last ones', hosting(), hosting(undefined, catchAll), 0],
  [
    'one moves to the front',
    hosting(),
    hosting(undefined, { 'sites/s150.conf': '', 'sites/a.conf': plain('s150') }),
    0,
  ],
  ['the old side has too few', hosting(undefined, { count: 90 }), hosting(), 0],
  ['the new side has too few', hosting(), hosting(undefined, { count: 90 }), 0],
  [
    'a wildcard moves among them',
    hosting(undefined, catchAll),
    hosting(undefined, { 'sites/s201x.conf': catchAll['sites/s200x.conf'] }),
    0,
  ],
])('the report is that of reading all when %s', (_, before, after, count) => {
  const { leftOut, sampled, whole } = compared(before, after);
  const report = whole();
  expect(report.changes.length + report.responses.length).toBeGreaterThan(0);
  expect(sampled()).toEqual(report);
  expect(leftOut).toEqual([count, count]);
});

test('hundreds of sites with the same edit are counted with a sample', () => {
  const [before, after] = [301, 302].map((status) => hosting(redirecting(status), { count: 400 }));
  const { responses, caveats } = compared(before, after).sampled();
  expect(responses.map(({ sites }) => sites)).toEqual([1, 1, 1, 1, 396]);
  expect(caveats).toContainEqual(expect.stringMatching(/^395 more vhosts with the same lines and edit/));
});

test('against a revision, with given requests and in JSON, no site is overlooked', () => {
  const folder = repository(hosting());
  writeTree(folder, hosting(undefined, { main: 'Redirect gone /old', requests: 'http://s150.example.com/old\n' }));
  const diff = (...more) => cli(folder, ['diff', '--base', 'HEAD', '--responses', ...more, 'httpd.conf']).stdout;
  expect(diff()).toContain('(120 vhosts)');
  expect(diff('--requests', 'requests')).toContain('http://s150.example.com/old');
  writeTree(folder, { 'sites/s150.conf': '' });
  expect(diff('--format', 'json')).toContain('with 119 vhosts to try');
});

test('random edits get the report that reading all gives', { timeout: 3_600_000 }, () => {
  const { seed, numRuns } = seeded(20);
  let count = 0;
  for (let each = 0; each < numRuns; each++) {
    const { leftOut, sampled, whole } = compared(
      ...[false, true].map((isEdited) => generateHosting(seed * 100_000 + each, isEdited)),
    );
    const report = leftOut[1] > 0 && whole();
    // With all the sites to search, the steps may run out.
    if (!report || /were not tried|take too long/.test([...report.caveats, ...report.uncompared].join())) continue;
    count++;
    expect(sampled(), `configuration ${each}`).toEqual(report);
  }
  expect(count).toBeGreaterThan(numRuns / 10);
});
