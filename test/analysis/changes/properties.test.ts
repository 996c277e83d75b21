import { expect, test } from 'vitest';
import { diff } from '../../../src';
import { editAtRandom } from '../../support/edits';
import { loadOf, seeded } from '../../support/helpers';
import { randomFrom } from '../../support/random';
import { generateSite, TREE } from '../../support/sites';

const SERVED = Object.fromEntries(TREE.map((name) => [name, '']));
const open = (files) => loadOf({ ...files, ...SERVED }, { apache: '2.4', pathMap: { '/srv': 'srv' } });

/** An edit moves the lines that an unknown response names. */
const placeless = (response) => JSON.stringify(response).replace(/:\d+\)/g, ')');

/** Random sites with a random edit, of those for which one of the random requests gets another response. */
function* changedSites(seed, count) {
  for (let at = seed * 100_000, left = count; left > 0; at++) {
    const { files, requests } = generateSite(at, 40);
    const edit = editAtRandom(randomFrom(at + 1), files);
    const [before, after] = [open(files), open(edit.files)];
    const differs = (request) => placeless(before.route(request).response) !== placeless(after.route(request).response);
    if (!requests.some(differs)) continue;
    left--;
    yield { before, after, requests, moved: requests.filter(differs), name: edit.name, what: `${at}: ${edit.what}` };
  }
}

test('an edit that changes a random response is reported, with its file, and each example replays', () => {
  const { seed, numRuns } = seeded(4);
  for (const { before, after, name, what } of changedSites(seed, numRuns)) {
    const { responses = [] } = diff(before, after, { responses: true });
    expect(
      responses.flatMap(({ lines }) => lines.map(({ file }) => file)),
      what,
    ).toContain(name);
    for (const example of responses.flatMap((change) => [change, ...change.others])) {
      expect(before.route(example.request).response, what).toEqual(example.before);
      expect(after.route(example.request).response, what).toEqual(example.after);
      expect((example.supposing ?? example).before, what).not.toEqual((example.supposing ?? example).after);
    }
  }
}, 600_000);

test('of given requests, just those whose response differs are counted', () => {
  const { seed, numRuns } = seeded(5);
  for (const { before, after, requests, moved, what } of changedSites(seed, numRuns)) {
    const isKnown = (request) => !before.route(request).response.unknown && !after.route(request).response.unknown;
    const { responses = [], compared } = diff(before, after, { requests: requests.filter(isKnown) });
    expect(compared).toBe(requests.filter(isKnown).length);
    expect(
      responses.reduce((sum, { count = 0 }) => sum + count, 0),
      what,
    ).toBe(moved.filter(isKnown).length);
  }
}, 600_000);
