import { readdirSync, readFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { EXAMPLES } from '../../playground/src/examples';
import { optionsFor, pathsFor } from '../../playground/src/worker/checkout';
import { RULES } from '../../src/rules/engine/registry';
import { cli, ROOT, tree, vhost } from '../support/helpers';
import { launch } from './chromium';
import { fragmentOf, open, settled, stateOf, texts } from './playground';

const browser = await launch();
afterAll(() => browser.close());

/** The entry first. */
const filesIn = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => `${entry.parentPath ?? entry.path}/${entry.name}`.slice(folder.length + 1))
      .sort((a, b) => Number(b === 'httpd.conf') - Number(a === 'httpd.conf'))
      .map((name) => [name, readFileSync(`${folder}/${name}`, 'utf8')]),
  );

const FIXTURES = readdirSync(`${ROOT}/fixtures/examples`, { withFileTypes: true }).map((entry) => {
  const path = `${ROOT}/fixtures/examples/${entry.name}`;
  return [entry.name, stateOf(entry.isFile() ? { [entry.name]: readFileSync(path, 'utf8') } : filesIn(path))];
});

const RULE_EXAMPLES = RULES.map(({ id, wrong, given = {} }) => [
  id,
  stateOf({ 'httpd.conf': wrong, ...given.files }, { apache: given.apache?.slice(0, 3) ?? '' }),
]);

/** They reach what the page has in place of Node's own modules. */
const BUILT_INS = [
  ['Unicode names', stateOf({ 'a.conf': vhost('*:80', 'bücher.example', 'ServerAlias *.bücher.example\u00a0') })],
  [
    'hashes',
    stateOf(
      { '.htaccess': `Redirect 301 /b /c\n<Files a>\nRedirect 302 "/%{md5:é}/%{sha1:é}/%{base64:é}"\n</Files>` },
      { request: { url: 'http://bücher.example/a' } },
    ),
  ],
];

/** The command names a flag, and the page its own list. */
const withoutRemedy = (summary) => summary.replace(/; (?:map its folder|list what is there).*/, '');

function commandOn(state) {
  const { files, pathMap, apache } = optionsFor(state);
  const folder = tree(files);
  const maps = Object.entries(pathMap).flatMap(([from, to]) => ['--path-map', `${from}=${to}`]);
  const flags = ['--format', 'json', ...maps, ...(apache ? ['--apache', apache] : [])];
  const run = (...args) => cli(folder, [...args, ...flags]).stdout.replaceAll(folder, '/site');
  const { url } = state.request;
  const { findings } = JSON.parse(run(...pathsFor(state)));
  const routes = url
    ? run('route', pathsFor(state)[0], url, '--follow')
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line))
    : [];
  return {
    findings: findings.map(({ severity, rule, file, line, column, message }) => [
      severity,
      rule,
      `${file}:${line}:${column}`,
      message,
    ]),
    outcomes: routes
      .flatMap((route) => [route, ...(route.followed ?? [])])
      .map(({ summary }) => withoutRemedy(summary)),
  };
}

async function pageOn(page, state) {
  await page.evaluate((fragment) => {
    document.getElementById('results').setAttribute('aria-busy', 'true');
    location.hash = fragment;
  }, fragmentOf(state));
  await settled(page);
  const findings = await page
    .locator('.finding')
    .evaluateAll((items) =>
      items.map((item) =>
        ['.severity', '.rule', '.place', '.message'].map((part) => item.querySelector(part).textContent),
      ),
    );
  expect(await texts(page, '#notice, .refusal')).toEqual(['']);
  return { findings, outcomes: (await texts(page, '.request > .outcome .summary')).map(withoutRemedy) };
}

test.each([
  ['the examples in fixtures', FIXTURES],
  ["the page's own examples", EXAMPLES.map(({ title, state }) => [title, state])],
  ["each rule's wrong example", RULE_EXAMPLES],
  ['names and hashes beyond ASCII', BUILT_INS],
])('the page agrees with the command on %s', async (_, cases) => {
  const page = await open(browser);
  let compared = 0;
  for (const [name, state] of cases) {
    const expected = commandOn(state);
    expect.soft(await pageOn(page, state), name).toEqual(expected);
    compared += expected.findings.length + expected.outcomes.length;
  }
  // A few are clean, or need a flag that the page has not. Agreeing on nothing would prove nothing.
  expect(compared).toBeGreaterThan(cases.length * 0.8);
});
