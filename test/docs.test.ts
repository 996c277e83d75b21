// `npm run docs` rewrites what is generated. Otherwise these fail where the docs and the product disagree.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { LIMITS } from '../src/limits';
import { settingsSchema } from '../src/project/settings-schema';
import { markdownProse, ruleMarkdown } from '../src/report/rule-pages';
import { RULE_GROUPS } from '../src/rules/engine/registry';
import { withCommas } from '../src/text';
import { cli, ROOT } from './support/helpers';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const PAGES = [
  'README.md',
  ...readdirSync(`${ROOT}/docs`)
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

test('the rules page comes from the rules', async () => {
  const row = ({ id, severity, summary, fixable }) =>
    `| [${id}](#${id}) | ${severity} | ${markdownProse(summary)} | ${fixable ? 'yes' : ''} |\n`;
  const tables = RULE_GROUPS.map(
    ({ title, rules }) =>
      `**${title}**\n\n| Rule | Level | Reports | \`--fix\` |\n| --- | --- | --- | --- |\n${rules.map(row).join('')}`,
  );
  const entries = RULE_GROUPS.flatMap(({ rules }) => rules).map((rule) => `## ${rule.id}\n\n${ruleMarkdown(rule)}`);
  const head = `<!-- Written by "npm run docs" from src/rules. -->

# Rules

An **error** means that Apache would not start, or refuses an \`.htaccess\` wherever it stands. A **warning** means that it
starts, and does not do what the file says. **Info** is advice, or something that could not be checked.
\`vhost-lint rules <id>\` prints the same as this page.
`;
  await expect([head, ...tables, ...entries].join('\n')).toMatchFileSnapshot(`${ROOT}/docs/rules.md`);
});

test('the JSON Schema comes from the checks on the settings', async () => {
  const schema = { $schema: 'http://json-schema.org/draft-07/schema#', title: '.vhost-lint.json', ...settingsSchema() };
  await expect(`${JSON.stringify(schema, null, 2)}\n`).toMatchFileSnapshot(
    `${ROOT}/integrations/vhost-lint.schema.json`,
  );
});

describe.each(PAGES)('%s', (page) => {
  const text = read(page);

  test('links to files that are there', () => {
    const targets = [...text.matchAll(/\]\((?!#|http)([^)#]+)/g)].map(([, target]) =>
      join(ROOT, dirname(page), target),
    );
    expect(targets.filter((target) => !existsSync(target))).toEqual([]);
  });

  test('links to headings that are there', () => {
    const anchorsOf = (path) =>
      [...read(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
    const broken = [...text.matchAll(/\]\(([\w/.]*)#([^)]+)/g)].filter(
      ([, target, anchor]) => !anchorsOf(target ? join(dirname(page), target) : page).includes(anchor),
    );
    expect(broken.map(([link]) => link)).toEqual([]);
  });

  test.each(
    [...text.matchAll(/```console\n\$ vhost-lint (.*)\n([^`]*)```/g)].map(([, args, output]) => [args, output]),
  )('shows the true output of %s', (args, output) => {
    const { stdout, stderr } = cli(
      `${ROOT}/fixtures/examples/${page === 'README.md' ? 'portal' : 'shop'}`,
      args.split(' '),
    );
    expect(stdout + stderr).toBe(output);
  });
});

test('every flag, setting and limit is in the manual', () => {
  const manual = PAGES.map(read).join('\n');
  const flags = ['', 'route', 'diff'].flatMap((command) =>
    cli(ROOT, [command, '--help'].filter(Boolean)).stdout.match(/--[a-z][a-z-]+/g),
  );
  expect(flags.filter((flag) => !manual.includes(flag))).toEqual([]);
  expect(
    Object.keys(settingsSchema().properties).filter((key) => !read('docs/settings.md').includes(`\`${key}\``)),
  ).toEqual([]);
  expect(Object.values(LIMITS).filter((limit) => !read('docs/limits.md').includes(withCommas(limit)))).toEqual([]);
});

test("each test that the manual's statements are mapped to exists", () => {
  const titles = [...read('docs/matching.md').matchAll(/^\|.*\| _(.+?)_/gm)].map(([, title]) => title);
  expect(titles.length).toBeGreaterThan(15);
  expect(titles.filter((title) => !read('test/routing/manual.test.ts').includes(title))).toEqual([]);
});
