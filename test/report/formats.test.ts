import { readFileSync } from 'node:fs';
import Ajv from 'ajv-draft-04';
import addFormats from 'ajv-formats';
import { describe, expect, test } from 'vitest';
import { cli, ROOT, tree, vhost, writeTree } from '../support/helpers';

const linked = (padding = '') => ({
  'httpd.conf': 'IncludeOptional enabled/*.conf',
  'available/a.conf': vhost('*:80', 'a', 'ServerAlias *'),
  'available/b c.conf': `${padding}${vhost('*:80', 'b', 'KeepAlive Yes', 'KeepAlive Yes')}`,
  'enabled/a.conf': { link: '../available/a.conf' },
  'enabled/b.conf': { link: '../available/b c.conf' },
});
const report = (cwd, format) => cli(cwd, ['httpd.conf', '--format', format]).stdout;

function expectValidSarif(sarif) {
  const schema = JSON.parse(
    readFileSync(`${ROOT}/node_modules/@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json`, 'utf8'),
  );
  const validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(schema);
  expect(validate(sarif) ? [] : validate.errors).toEqual([]);
  expect(validate({ ...sarif, version: '1' })).toBe(false);
}

test('SARIF fits its schema, follows links and links to related places', () => {
  const sarif = JSON.parse(report(tree(linked()), 'sarif'));
  const [{ results, tool }] = sarif.runs;
  expectValidSarif(sarif);
  expect(results[0]).toMatchObject({
    ruleId: 'shadowed-name',
    level: 'warning',
    message: { text: expect.stringMatching(/\]\(1\)\)$/) },
    locations: [
      {
        physicalLocation: {
          artifactLocation: { uri: 'available/b%20c.conf' },
          region: { startLine: 2, startColumn: 12, endLine: 2, endColumn: 13 },
        },
      },
    ],
    relatedLocations: [{ id: 1, physicalLocation: { artifactLocation: { uri: 'available/a.conf' } } }],
  });
  expect(tool.driver.rules[results[0].ruleIndex].id).toBe('shadowed-name');
});

test('GitHub gets one command a finding', () => {
  expect(report(tree(linked()), 'github').split('\n')[1]).toBe(
    '::error file=available/b c.conf,line=3,endLine=3,col=11,endColumn=14,title=invalid-arguments::KeepAlive takes On or Off, not "Yes"; write one of them',
  );
});

test('GitLab gets the fields that it needs', () => {
  expect(JSON.parse(report(tree(linked()), 'gitlab'))[0]).toMatchObject({
    check_name: 'shadowed-name',
    severity: 'major',
    description: expect.any(String),
    location: { path: 'available/b c.conf', lines: { begin: 2 } },
  });
});

test.each([
  ['gitlab', (json) => json.map(({ fingerprint }) => fingerprint)],
  [
    'sarif',
    (json) => json.runs[0].results.map(({ partialFingerprints }) => partialFingerprints['vhostLintIdentity/v1']),
  ],
])('%s fingerprints survive moved lines, and differ for findings that look alike', (format, fingerprintsIn) => {
  const [before, after] = ['', '# moved\n\n\t'].map((padding) =>
    fingerprintsIn(JSON.parse(report(tree(linked(padding)), format))),
  );
  expect(after).toEqual(before);
  expect(new Set(before).size).toBe(3);
});

describe("a user's text stays text", () => {
  const NAME = '::error::%0A,"\'`<b>|]\x1b[2J##[error]\u202e';
  const FILE = `${NAME}\n::x.conf`;
  const hostile = () =>
    tree({
      'httpd.conf': 'Listen 80\nInclude *x.conf',
      [FILE]: vhost('*:80', 'a', `ServerAlias ${NAME}`, `DocumentRoot ${NAME}`),
      'old/httpd.conf': 'Listen 80',
    });
  const expectInert = (output) => {
    expect(output).not.toMatch(/[\x1b\u202e]|##\[|^\s*::/m);
    expect(output).toContain('x.conf');
  };

  test.each(['httpd.conf', 'map httpd.conf', 'route httpd.conf a', 'diff old/httpd.conf httpd.conf'])(
    'in the text of %s',
    (args) => {
      const { stdout, stderr } = cli(hostile(), args.split(' '));
      expectInert(stdout + stderr);
    },
  );

  test('a finding is still one line', () => {
    expect(report(hostile(), 'text').split('\n')).toHaveLength(2);
  });

  test.each([
    ['json', (json) => json.findings[0].file],
    ['gitlab', (json) => json[0].location.path],
    ['sarif', (json) => decodeURIComponent(json.runs[0].results[0].locations[0].physicalLocation.artifactLocation.uri)],
  ])('in %s', (format, fileIn) => {
    const output = report(hostile(), format);
    expectInert(output);
    expect(fileIn(JSON.parse(output))).toBe(FILE);
    if (format === 'sarif') expectValidSarif(JSON.parse(output));
  });

  test('in GitHub commands', () => {
    const { stdout, stderr } = cli(hostile(), ['httpd.conf', '--format', 'github']);
    const [, properties, message] = /^::warning (.*?)::(.*)\n$/.exec(stdout);
    expect(properties.split(',').map((property) => property.split('=')[0])).toEqual([
      'file',
      'line',
      'endLine',
      'col',
      'endColumn',
      'title',
    ]);
    expect(properties).toContain('file=%3A%3Aerror%3A%3A%250A%2C');
    expect(message).toContain('"::error::%250A,');
    expect(stdout).not.toContain('\x1b');
    expectInert(stderr);
  });

  test('in Mermaid and Markdown', () => {
    const cwd = hostile();
    const drawing = cli(cwd, ['map', 'httpd.conf', '--format', 'mermaid']).stdout;
    const table = cli(cwd, ['diff', 'old/httpd.conf', 'httpd.conf', '--format', 'markdown']).stdout;
    expect(drawing).toMatch(/^ {2}site1\["[\w .:/#;-]*<br>[\w .:/#;-]*x\.conf:1"\]$/m);
    for (const row of table.match(/^\| <code>.*/gm))
      expect(row.replace(/<\/?code>/g, '')).toMatch(/^(?:\| [^|<>`[\]*]* ){5}\|$/);
    expectInert(drawing + table);
  });

  test('in messages about the run', () => {
    const cwd = tree();
    writeTree(cwd, { '.vhost-lint.json': JSON.stringify({ [FILE]: 1 }), 'a.conf': '' });
    expectInert(cli(cwd, ['a.conf']).stderr);
    expectInert(cli(cwd, ['--no-settings', '--', FILE]).stderr);
  });
});
