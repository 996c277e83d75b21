import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { loadOf, NOWHERE, ROOT } from '../support/helpers';

const read = (name) => readFileSync(`${ROOT}/fixtures/recorded/responses/${name}`, 'utf8');
const linesOf = (name) => read(name).trim().split('\n');

const PROBES = linesOf('probes.jsonl').map((line) => JSON.parse(line));
const TREE = Object.fromEntries(linesOf('tree.txt').map((name) => [name, '']));
const MODULES = read('modules.conf');

test.each(['paths', 'rewrite', 'access', 'mixed'])('every recorded response in the set "%s"', (set) => {
  const cases = linesOf(`${set}.jsonl`).map((line) => JSON.parse(line));
  const wrong = cases.flatMap(({ id, files: { 'httpd.conf': entry, ...others }, responses }) => {
    const server = loadOf(
      { 'httpd.conf': MODULES + entry, ...TREE, ...others },
      { apache: '2.4', pathMap: { '/srv': `${NOWHERE}/srv` } },
    );
    return PROBES.map((request, index) => ({
      id,
      request,
      ours: server.route(request).response,
      apache: responses[index],
    })).filter(({ ours, apache }) => ['unknown', ...Object.keys(apache)].some((key) => ours[key] !== apache[key]));
  });
  expect(cases.length * PROBES.length).toBeGreaterThan(10_000);
  expect(wrong.slice(0, 3)).toEqual([]);
});
