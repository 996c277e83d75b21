import { rmSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { lint } from '../../src';
import { seeded, tree, writeTree } from '../support/helpers';
import { mutants } from '../support/mutations';
import { loadLines, MODULES, refusalOf } from './server';

/** Refusals that we knowingly miss. docs/limits.md lists them. */
const NOT_JUDGED = [/$^/];

/** Apache would ask DNS about these, and the tests stay off the network. */
const needsDns = ({ rule, severity }) =>
  rule === 'dns-name-in-vhost' ||
  ((rule === 'missing-server-name' || rule === 'invalid-arguments') && severity === 'warning');

/** Apache's syntax check does not bind, and a false condition hides what we could not read. */
const isRefusal = ({ rule, severity }) => severity === 'error' && rule !== 'duplicate-listen';

test('we refuse a mutated fixture exactly when "apache2 -t" does', { timeout: 0 }, () => {
  const root = tree();
  const tally = { accepted: 0, refused: 0, skipped: 0, notJudged: 0 };
  const disagreements: string[] = [];
  const parameters = seeded(300);
  for (const files of fc.sample(mutants(2), parameters)) {
    const cwd = join(root, 'case');
    rmSync(cwd, { recursive: true, force: true });
    writeTree(cwd, {
      ...files,
      modules: { link: MODULES },
      'main.conf': `${loadLines('mpm_event')}ServerName main.example.net\nErrorLog /dev/null\nInclude httpd.conf\n`,
    });
    const { findings } = lint('main.conf', { cwd, apache: '2.4' });
    if (findings.some((finding) => needsDns(finding) || finding.rule === 'unread-include')) {
      tally.skipped++;
      continue;
    }
    const theirs = refusalOf(cwd, 'main.conf');
    const ours = findings.find(isRefusal);
    const isAboutListen =
      /multiple Listeners/.test(theirs ?? '') && findings.some(({ rule }) => rule === 'duplicate-listen');
    if (Boolean(theirs) === Boolean(ours) || isAboutListen) tally[theirs ? 'refused' : 'accepted']++;
    else if (theirs && NOT_JUDGED.some((pattern) => pattern.test(theirs))) tally.notJudged++;
    else {
      const line = ours?.line ?? Number(/.*line (\d+)/s.exec(theirs ?? '')?.[1]);
      const text = JSON.stringify(files['httpd.conf'].toString('latin1').split('\n')[line - 1]);
      disagreements.push(
        ours
          ? `only we refuse ${text}: ${ours.message}`
          : `only Apache refuses ${text}: ${theirs
              ?.trim()
              .split('\n')
              .at(-1)
              ?.replace(/.*line \d+ of \S+ /, '')}`,
      );
    }
  }
  console.log(
    `${parameters.numRuns} mutants (seed ${parameters.seed}): ${JSON.stringify(tally)}, ${disagreements.length} disagreements`,
  );
  expect(disagreements.sort().join('\n')).toBe('');
  expect(Math.min(tally.accepted, tally.refused)).toBeGreaterThan(parameters.numRuns / 10);
});
