import { rmSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { lint } from '../../src';
import { seeded, tree, writeTree } from '../support/helpers';
import { mutants } from '../support/mutations';
import { loadLines, MODULES, refusalOf } from './server';

// docs/limits.md lists each kind of known difference.

/** A map's file is the machine's business. */
const NO_SUCH_FILE = /RewriteMap: file for map/;

/** With these we name the cause and read the line as it was meant, whatever Apache makes of it. */
const isCause = ({ rule, message }) =>
  rule === 'undefined-variable' || rule === 'encoding' || message.includes('follows a Use');

/** Broken lines that Apache gets past by accident: a ">" in a name, a tag in quotes, a NUL. */
const ACCIDENTS = /^\s*<\w+>.*>|^\s*\w+>|^\s*["']<\/|\r<$|\0/m;

/** Apache would ask DNS about these, and the tests stay off the network. */
const needsDns = ({ rule, severity }) =>
  rule === 'dns-name-in-vhost' ||
  (['missing-server-name', 'invalid-arguments'].includes(rule) && severity === 'warning');

function compare(cwd, text) {
  const { findings } = lint('main.conf', { cwd, apache: '2.4' });
  if (findings.some((finding) => needsDns(finding) || finding.rule === 'unread-include')) return 'skipped';
  const theirs = refusalOf(cwd, 'main.conf');
  // A syntax check does not bind, so it sees only the Listen lines that are exactly alike.
  const counts = ({ rule }) => rule !== 'duplicate-listen' || /multiple Listeners/.test(theirs ?? '');
  const ours = findings.find((finding) => finding.severity === 'error' && counts(finding));
  if (Boolean(theirs) === Boolean(ours)) return theirs ? 'refused' : 'accepted';
  if (findings.some(isCause) || (theirs ? NO_SUCH_FILE.test(theirs) : ACCIDENTS.test(text))) return 'known';
  return `${ours ? `only we refuse line ${ours.line}: ${ours.message}` : `only Apache refuses: ${theirs?.trim()}`}\n${text}`;
}

test('we refuse a mutated fixture exactly when "apache2 -t" does', { timeout: 0 }, () => {
  const cwd = join(tree(), 'case');
  const main = `${loadLines('mpm_event')}ServerName main.example.net\nErrorLog /dev/null\nInclude httpd.conf\n`;
  const tally = { accepted: 0, refused: 0, known: 0, skipped: 0 };
  const disagreements: string[] = [];
  const parameters = seeded(300);
  for (const files of fc.sample(mutants(2), parameters)) {
    rmSync(cwd, { recursive: true, force: true });
    writeTree(cwd, { ...files, modules: { link: MODULES }, 'main.conf': main });
    const outcome = compare(cwd, files['httpd.conf'].toString('latin1'));
    if (outcome in tally) tally[outcome]++;
    else disagreements.push(outcome);
  }
  console.log(
    `${parameters.numRuns} mutants (seed ${parameters.seed}): ${JSON.stringify(tally)}, ${disagreements.length} disagreements`,
  );
  expect(disagreements.join('\n----\n')).toBe('');
  expect(Math.min(tally.accepted, tally.refused)).toBeGreaterThan(parameters.numRuns / 10);
});
