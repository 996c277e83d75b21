import { expect, test } from 'vitest';
import { lintPaths } from '../../src/lint/lint';
import { Workspace } from '../../src/project/workspace';
import { sarifReport } from '../../src/report/lint/sarif';
import { NOWHERE } from '../support/helpers';

test("SARIF keeps to GitHub's limits, and leaves its fingerprint key to it", () => {
  const run = lintPaths(new Workspace({ cwd: NOWHERE, files: { 'httpd.conf': 'KeepAlive Yes' } }), ['httpd.conf']);
  const [error] = run.findings;
  const related = Array(1_001).fill({ place: error.place, message: 'here' });
  const findings = [
    ...Array.from({ length: 25_001 }, () => ({ ...error, severity: 'info' as const })),
    { ...error, related },
  ];
  const [{ results, invocations, tool }] = JSON.parse(sarifReport({ ...run, findings })).runs;
  expect([results.length, results.at(-1).level, results.at(-1).relatedLocations.length]).toEqual([
    25_000,
    'error',
    100,
  ]);
  expect(invocations[0].toolExecutionNotifications[0].message.text).toContain('2 milder findings left out');
  expect(Object.keys(results[0].partialFingerprints)).toEqual(['vhostLintIdentity/v1']);
  expect(tool.driver.rules.filter(({ fullDescription }) => fullDescription.text.length > 1_024)).toEqual([]);
});
