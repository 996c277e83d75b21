import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { neverArrives, withoutDeadLines } from '../../support/claims';
import { findingsOf, loadOf, NOWHERE, ROOT, seeded } from '../../support/helpers';

const read = (name) => readFileSync(`${ROOT}/fixtures/recorded/responses/${name}`, 'utf8');
const linesOf = (name) => read(name).trim().split('\n');

const PROBES = linesOf('probes.jsonl').map((line) => JSON.parse(line));
const TREE = Object.fromEntries(linesOf('tree.txt').map((name) => [name, '']));
const OPTIONS = { apache: '2.4', pathMap: { '/srv': `${NOWHERE}/srv` } };

const urlOf = ({ port, host, target }) => `${port === 443 ? 'https' : 'http'}://${host}${target}`;

async function faultsIn({ files: { 'httpd.conf': entry, ...others }, responses }) {
  const files = { 'httpd.conf': read('modules.conf') + entry, ...TREE, ...others };
  const findings = findingsOf(files, OPTIONS).filter(({ severity }) => severity !== 'info');
  const of = (...rules) => findings.filter(({ rule }) => rules.includes(rule));
  const [server, pruned] = [loadOf(files, OPTIONS), loadOf(withoutDeadLines(files, findings), OPTIONS)];
  const ask = (request) => server.route(request).response;
  const arrivals = await Promise.all(of('redirect-loop').map(({ witness }) => neverArrives(witness, ask)));
  const checks = {
    'a 500 is missed': responses.some(({ status }) => status === 500) && !of('rewrite-loop', 'override-not-allowed')[0],
    'a loop is missed': PROBES.some((each, at) => responses[at].location === urlOf(each)) && !of('redirect-loop')[0],
    'a witness gets no 500': of('rewrite-loop').some(({ witness }) => ask(witness).status !== 500),
    'a witness arrives': arrivals.includes(false),
    'a dead line acts': PROBES.some((each, at) =>
      Object.entries(responses[at]).some(([key, value]) => pruned.route(each).response[key] !== value),
    ),
  };
  return Object.keys(checks).filter((fault) => checks[fault]);
}

// RUNS=200 takes them all.
test.each(['paths', 'rewrite', 'access', 'mixed'])('the findings fit what Apache did in the set "%s"', async (set) => {
  const faults = [];
  for (const line of linesOf(`${set}.jsonl`).slice(0, seeded(50).numRuns)) {
    const each = JSON.parse(line);
    faults.push(...(await faultsIn(each)).map((fault) => `case ${each.id}: ${fault}`));
  }
  expect(faults).toEqual([]);
});
