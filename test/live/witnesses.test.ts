import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { lint, load } from '../../src';
import { RESPONSES } from '../../src/rules/responses';
import { DEAD_LINE_RULES, neverArrives, withoutDeadLines } from '../support/claims';
import { seeded } from '../support/helpers';
import { generateSite, TREE } from '../support/sites';
import { agrees, Lab } from './lab';

let lab: Lab;
beforeAll(async () => {
  lab = await Lab.open([...TREE, 'srv/www/staff/rota.html', 'srv/theme/site.css']);
});
afterAll(() => lab.close());

/** Beyond the response that `route` gives for the witness, which is checked for every rule. */
const CLAIMS = {
  'rewrite-loop': ({ status }) => status === 500,
  'override-not-allowed': ({ status }) => status === 500,
  'document-root-denied': ({ status }) => status === 403,
  'alias-denied': ({ status }) => status === 403,
  'access-undone': ({ status }) => status !== 401,
  'leaked-file-path': ({ location }) => location?.includes(lab.srv),
  'open-proxy': ({ location, proxy }) => /^\w+:\/\/[^/]*other\.example/.test(location ?? proxy),
  'redirect-loop': (_, witness) => neverArrives(witness, (request) => lab.ask(request)),
};

/** Lints the files, and gives the findings that were put to Apache and those that it did not bear out. */
async function holdAgainstApache(files, requests = []) {
  lab.write(files);
  const options = { ...lab.options, pathMap: { [lab.srv]: lab.srv } };
  const findings = lint(lab.entry, options).findings.filter(
    ({ rule, severity }) => severity !== 'info' && RESPONSES.rules.some(({ id }) => id === rule),
  );
  const model = load(lab.entry, options);
  const witnessed = findings.filter(({ witness }) => witness);
  const all = [...witnessed.map(({ witness }) => witness), ...requests];
  const untrue = [];
  if (findings.length === 0) return { findings, untrue };
  const answers = await lab.serve(async () => {
    for (const finding of witnessed) {
      const { rule, witness } = finding;
      const answer = await lab.ask(witness);
      const isSo = agrees(model.route(witness).response, answer) && (await (CLAIMS[rule]?.(answer, witness) ?? true));
      if (!isSo) untrue.push({ finding, answer });
    }
    return lab.askAll(all);
  });
  const dead = findings.filter(({ rule }) => DEAD_LINE_RULES.includes(rule));
  if (dead.length === 0) return { findings, untrue };
  // The lab puts its LoadModule lines first.
  const added = readFileSync(lab.entry, 'utf8').split('\n').length - files['httpd.conf'].split('\n').length;
  lab.write(withoutDeadLines(files, dead, (file) => (file === 'httpd.conf' ? added + 1 : 1)));
  const without = await lab.serve(() => lab.askAll(all));
  const moved = all.findIndex((_, index) => JSON.stringify(answers[index]) !== JSON.stringify(without[index]));
  if (moved >= 0) untrue.push({ dead, request: all[moved], with: answers[moved], without: without[moved] });
  return { findings, untrue };
}

test.each(RESPONSES.rules)("$id: Apache does with its example's witness what it claims", async (rule) => {
  const head = `ServerName main.example.net\nDocumentRoot /srv/www\n${rule.wrong.includes('Listen') ? '' : 'Listen 80\n'}`;
  const htaccess = rule.given?.files?.['www/.htaccess'];
  // The lab has no port 80 for a URL to name, and its mock stands for any host.
  const text = head + rule.wrong.replace('http://www.example.com/', '/').replace('127.0.0.1:3000', 'backend');
  const { findings, untrue } = await holdAgainstApache({
    'httpd.conf': text,
    ...(htaccess && { 'srv/www/.htaccess': htaccess }),
  });
  expect(findings).toContainEqual(expect.objectContaining({ rule: rule.id, witness: expect.anything() }));
  expect(untrue).toEqual([]);
});

test('and with the witnesses of random configurations', { timeout: 0 }, async () => {
  const { seed, numRuns } = seeded(40);
  const counts = {};
  const wrong = [];
  for (let run = 0; run < numRuns; run++) {
    const site = seed * 1_000_000 + run;
    const { files, requests } = generateSite(site);
    const { findings, untrue } = await holdAgainstApache(files, requests);
    for (const { rule } of findings) counts[rule] = (counts[rule] ?? 0) + 1;
    wrong.push(...untrue.map((each) => ({ site, ...each })));
  }
  console.log(`seed ${seed}: ${wrong.length} untrue of ${JSON.stringify(counts)}`);
  expect(wrong.slice(0, 5)).toEqual([]);
  expect(Object.keys(counts).length).toBeGreaterThan(3);
});
