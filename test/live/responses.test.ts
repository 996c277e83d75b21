import { expect, test } from 'vitest';
import { load } from '../../src';
import { seeded } from '../support/helpers';
import { generateSite, TREE } from '../support/sites';
import { agrees, Lab } from './lab';

// Each run is one configuration and 100 requests, so RUNS=1000 is the long one.
test('a real Apache gives every response that we say', { timeout: 0 }, async () => {
  const { seed, numRuns } = seeded(40);
  const lab = await Lab.open(TREE);
  const wrong = [];
  let [asked, unknown] = [0, 0];
  try {
    for (let run = 0; run < numRuns; run++) {
      const site = seed * 1_000_000 + run;
      const { files, requests } = generateSite(site);
      lab.write(files);
      const model = load(lab.entry, lab.options);
      const answers = await lab.serve(() => lab.askAll(requests));
      for (const [index, request] of requests.entries()) {
        const [ours, apache] = [model.route(lab.local(request)).response, answers[index]];
        asked++;
        if (ours.unknown !== undefined) unknown++;
        if (!agrees(ours, apache)) wrong.push({ site, request, ours, apache });
      }
    }
  } finally {
    lab.close();
  }
  console.log(`seed ${seed}: ${asked} requests, ${wrong.length} wrong, ${unknown} unknown`);
  expect(wrong.slice(0, 5)).toEqual([]);
  expect(unknown / asked).toBeLessThan(0.03);
});
