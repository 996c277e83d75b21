import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { lint } from '../../src';
import { configOf, mutatedDirectives, SEEDS } from '../support/directives';
import { seeded, tree } from '../support/helpers';
import { loadLines, refusalOf } from './server';

const MODULES =
  `mpm_event access_compat actions alias allowmethods auth_basic auth_digest authn_core authn_file authz_core
  authz_groupfile authz_host authz_user autoindex deflate dir env expires filter headers mime negotiation proxy
  proxy_balancer proxy_connect proxy_fcgi proxy_hcheck lbmethod_byrequests lbmethod_bytraffic remoteip reqtimeout rewrite
  setenvif slotmem_shm socache_shmcb ssl substitute vhost_alias`.split(/\s+/);

const HEAD = `${loadLines(...MODULES)}ServerName main.example.net\nErrorLog /dev/null\nListen 8080\n`;

/** What only the machine can tell: its files, and its libraries. */
const ABOUT_THE_MACHINE =
  /file for map|file '.*' does not exist|source path|Cannot access directory|Invalid Mutex directory|dbm type|not supported by this version/;

function verdicts(cwd, text) {
  writeFileSync(join(cwd, 'httpd.conf'), HEAD + text);
  const { findings } = lint('httpd.conf', { cwd, apache: '2.4' });
  return {
    ours: findings.find(({ severity }) => severity === 'error')?.message,
    isWarned: findings.some(({ rule, severity }) => rule === 'invalid-arguments' && severity === 'warning'),
    theirs: refusalOf(cwd, 'httpd.conf')?.trim().replaceAll('\n', ' '),
  };
}

test('Apache accepts the seeds', () => {
  const cwd = tree();
  expect(verdicts(cwd, SEEDS.map(configOf).join('')).theirs).toBeUndefined();
});

test('we refuse no mutated directive that "apache2 -t" accepts, and miss under 1% of its refusals', {
  timeout: 0,
}, () => {
  const cwd = tree();
  expect(verdicts(cwd, '')).toMatchObject({ ours: undefined, theirs: undefined });
  const parameters = seeded(300);
  const tally = { accepted: 0, refused: 0, warned: 0, machine: 0 };
  const untrue: string[] = [];
  const missed: string[] = [];
  for (const mutant of fc.sample(mutatedDirectives, parameters)) {
    const { ours, theirs, isWarned } = verdicts(cwd, configOf(mutant));
    if (!ours === !theirs) tally[ours ? 'refused' : 'accepted']++;
    else if (ours) untrue.push(`${mutant.line}\n    ${ours}`);
    else if (isWarned) tally.warned++;
    else if (ABOUT_THE_MACHINE.test(theirs)) tally.machine++;
    else missed.push(`${mutant.line}\n    ${theirs}`);
  }
  const figures = JSON.stringify({ ...tally, untrue: untrue.length, missed: missed.length });
  console.log([`${parameters.numRuns} directives (seed ${parameters.seed}): ${figures}`, ...missed].join('\n'));
  expect(untrue.join('\n')).toBe('');
  expect(missed.length).toBeLessThan((tally.refused + missed.length) / 100);
  expect(Math.min(tally.accepted, tally.refused)).toBeGreaterThan(parameters.numRuns / 5);
});
