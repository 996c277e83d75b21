import { basename } from 'node:path';
import { describe, expect, test } from 'vitest';
import { lintPaths } from '../../src/lint/lint';
import { Workspace } from '../../src/project/workspace';
import { lintJson } from '../../src/report/lint/json';
import { brief, NOWHERE, seeded, tree, vhost } from '../support/helpers';
import { generateHosting, hosting, plain } from '../support/hosting';

function run(files, options = {}, paths = ['httpd.conf']) {
  const done = lintPaths(new Workspace({ cwd: NOWHERE, files, ...options }), paths);
  const likenesses = done.jobs.flatMap(({ opened }) => opened.lookAlikes?.likenessesOn() ?? []);
  return {
    result: lintJson(done),
    leftOut: likenesses.flatMap(({ others }) => others).map((path) => basename(path, '.conf')),
  };
}

/** With a hosts file, even an empty one, every site is read. */
function checked(files, options = {}, paths = undefined) {
  const sampled = run(files, options, paths);
  const whole = run({ ...files, hosts: '' }, { ...options, hosts: 'hosts' }, paths);
  expect(whole.leftOut).toEqual([]);
  expect(sampled.result).toEqual(whole.result);
  return { ...sampled.result, briefs: sampled.result.findings.map(brief), leftOut: sampled.leftOut };
}

test('samples stand for sites that differ in one word, and all are counted', () => {
  const siteOf = (label) =>
    `# Made for ${label.slice(1)}\n${plain(label, '<IfDefine X>', 'KeepAlive On', '</IfDefine>')}`;
  const { briefs, leftOut, summary } = checked(hosting(siteOf));
  expect(briefs).toEqual([]);
  expect(leftOut).toHaveLength(115);
  expect(summary).toMatchObject({ files: 121, vhosts: 120, skippedSections: 120 });
});

test('a site may have two files', () => {
  const files = hosting();
  for (const label of Object.keys(files).flatMap((path) => /s\d+/.exec(path) ?? []))
    files[`sites/${label}-ssl.conf`] =
      vhost('*:8080', `${label}.example.com`) + vhost('*:8081', `${label}.example.com`);
  files['httpd.conf'] += 'Listen 8080\nListen 8081\n';
  const { leftOut, summary } = checked(files);
  expect([leftOut.length, summary.vhosts]).toEqual([230, 360]);
});

test('a file that was left out is still known to be included', () => {
  const { summary, leftOut } = checked(hosting(), {}, ['sites/s150.conf']);
  expect(leftOut).toContain('s150');
  expect(summary.configurations).toMatchObject([{ entry: 'httpd.conf', as: 'whole' }]);
});

test('a mistake that they share is reported in each that was asked about, and holds up no other file', () => {
  const files = hosting((label) => plain(label, 'KeepAlive Yes'), { 'sites/a.conf': plain('a') });
  expect(checked(files, {}, ['sites/s150.conf']).briefs).toEqual(['invalid-arguments@sites/s150.conf:3 error']);
  expect(checked(files, {}, ['sites/a.conf']).leftOut).toHaveLength(115);
  const greedy = { ...files, 'sites/a.conf': plain('a', 'ServerAlias *.example.com') };
  expect(checked(greedy, {}, ['sites/a.conf']).briefs.length).toBeGreaterThanOrEqual(120);
});

describe('the rest stay out when one site is singled out', () => {
  const denied = '<Directory /srv/s150>\nRequire all denied\n</Directory>';
  const rooted = (label) => plain(label, `DocumentRoot /srv/${label}`);
  const macro = '<Macro Close $n>\n<Directory /srv/s1$n>\nRequire all denied\n</Directory>\n</Macro>\nUse Close 50';
  test.each([
    ['its own mistake', hosting(undefined, { 'sites/s150.conf': plain('s150', 'KeepAlive Yes') }), 'invalid-arguments'],
    [
      'an alias elsewhere',
      hosting(undefined, { 'sites/a.conf': plain('a', 'ServerAlias S150.example.com') }),
      'shadowed-name',
    ],
    ['a second file with its name', hosting(undefined, { 'sites/s101x.conf': plain('s150') }), 'shadowed-name'],
    ["the main server's section", hosting(rooted, { main: denied }), 'document-root-denied'],
    ['a name that a macro puts together', hosting(rooted, { main: macro }), 'document-root-denied'],
    [
      'a comment that swallows a line',
      hosting((label) => plain(label, label === 's150' ? '# a\\' : '# a', 'KeepAlive On')),
      'continued-comment',
    ],
    [
      'a suppression',
      hosting((label) => `# ${label === 's150' ? 'vhost-lint-disable' : 'a'}\n${plain(label)}`),
      'unused-suppression',
    ],
    [
      'what looks like a comment',
      hosting((label) => plain(label, 'ServerAdmin \\', label === 's150' ? '#a b' : '#a')),
      'invalid-arguments',
    ],
  ])('by %s', (_, files, rule) => {
    const { findings, leftOut } = checked(files);
    expect(findings).toContainEqual(expect.objectContaining({ rule, file: 'sites/s150.conf' }));
    expect(leftOut.length).toBeGreaterThan(100);
  });
});

test.each([
  ['its folder', '<Directory /srv/s150>\nRequire all denied\n</Directory>', 'document-root-denied'],
  ['a folder above it', '<Directory /srv/closed>\nRequire all denied\n</Directory>', 'document-root-denied'],
])('in one file too, a site is checked if the main server names %s', (_, main, rule) => {
  const folderOf = (label) => (label === 's150' && main.includes('closed') ? 'closed/one' : label);
  const { 'httpd.conf': head, ...sites } = hosting(
    (label) => plain(label, `DocumentRoot /srv/${folderOf(label)}/www`),
    { main },
  );
  const { briefs } = checked({ 'httpd.conf': head.replace(/Include.*/, Object.values(sites).join('')) });
  expect(briefs).toEqual([`${rule}@211`]);
});

test('sites with a main-server section each are told apart by what it says, and none is left unchecked', () => {
  const siteOf = (n) =>
    `<Directory /srv/s${n}>\nRequire all ${n === 900 ? 'denied' : 'granted'}\n</Directory>\n${plain(`s${n}`, `DocumentRoot /srv/s${n}`)}`;
  const text = `Listen 80\n${Array.from({ length: 1_000 }, (_, n) => siteOf(n)).join('')}`;
  expect(run({ 'httpd.conf': text }).result.findings.map(brief)).toEqual([`document-root-denied@${1 + 900 * 7 + 6}`]);
});

test('the default site, which may be closed on purpose, does not stand for the others', () => {
  const main = 'DocumentRoot /var/www\n<Directory />\nRequire all denied\n</Directory>';
  const { findings } = checked(hosting(undefined, { main }));
  expect(findings).toMatchObject([{ rule: 'document-root-denied', witness: { host: 's101.example.com' } }]);
});

test('nor does a site that no request reaches', () => {
  const looping = (label) => plain(label, 'Redirect /a /a/b');
  const { findings } = checked(hosting(looping, { 'sites/a.conf': plain('a', 'ServerAlias s100.example.com') }));
  expect(findings.filter(({ rule }) => rule === 'redirect-loop').length).toBeGreaterThanOrEqual(119);
});

test("sites that the main server's conditions name are told apart by those conditions' rules", () => {
  const rule = (label, target) =>
    `RewriteCond %{HTTP_HOST} ^${label}\\.example\\.com$\nRewriteRule ^/a$ ${target} [R,L]\n`;
  const inheriting = (label) => plain(label, 'RewriteEngine On', 'RewriteOptions Inherit');
  const { findings } = checked(hosting(inheriting, { main: rule('s140', '/b') + rule('s150', '/a') }));
  expect(findings).toMatchObject([{ rule: 'redirect-loop', witness: { host: 's150.example.com' } }]);
});

describe('all are read', () => {
  const staged = (label) => plain(label, '<IfDefine X>', 'KeepAlive Yes', '</IfDefine>');
  const variable = (label) => plain(label, `ErrorLog \${LOG_${label}}`);
  const allBut150 = Object.fromEntries(
    Array.from({ length: 120 }, (_, n) => [`LOG_s${n === 50 ? 0 : 100 + n}`, '/log']),
  );
  test.each([
    ['if they share a mistake', hosting((label) => plain(label, 'KeepAlive Yes')), {}],
    ['behind a wildcard', hosting(undefined, { 'sites/s149x.conf': plain('a', 'ServerAlias *.example.com') }), {}],
    ['if a wildcard takes some', hosting(undefined, { 'sites/a.conf': plain('a', 'ServerAlias *50.example.com') }), {}],
    [
      'if a variable changes among them',
      hosting(staged, { 'sites/s149x.conf': 'Define X\n', 'sites/s150x.conf': 'Undefine X\n' }),
      {},
    ],
    ['if the label names a variable', hosting(variable), { env: allBut150 }],
    ['if the label names a flag', hosting((label) => staged(label).replace(' X>', ` ${label}>`)), { define: ['s150'] }],
    [
      'if the label is in a longer word',
      hosting((label) => plain(label, `DocumentRoot /srv/u${label}`), {
        main: '<Directory /srv/us150>\nRequire all denied\n</Directory>',
      }),
      {},
    ],
    [
      'if only a hyphen trips a pattern',
      hosting((label) =>
        plain(
          label.replace(/^s1(5\d)/, 's-$1'),
          'RewriteEngine On',
          'RewriteCond %{HTTP_HOST} !^\\w+\\.example',
          'RewriteRule ^ http://%{HTTP_HOST}/ [R]',
        ),
      ),
      {},
    ],
  ])('%s', (_, files, options) => {
    const { findings, leftOut } = checked(files, options);
    expect(findings.map(({ file }) => file)).toContain('sites/s150.conf');
    expect(leftOut).toEqual([]);
  });

  test('if the label names an included file', () => {
    const files = hosting((label) => plain(label, `IncludeOptional extra/${label}.conf`), {
      'extra/s150.conf': 'KeepAlive Yes\n',
    });
    expect(checked(files).briefs).toEqual(['invalid-arguments@extra/s150.conf:1 error']);
  });

  test("if one site's alias may be another's name", () => {
    const siteOf = (label) => plain(label, `ServerAlias ${label}-test.example.com`);
    const { briefs } = checked(
      hosting((label) =>
        siteOf(label.replace(/^s15([01])/, (_, n) => (n === '1' ? 'a-b-test' : 'a-b')).replace(/^s110/, 'c-d')),
      ),
    );
    expect(briefs).toContain('shadowed-name@sites/s151.conf:2');
  });

  test('if they add to the main server', () => {
    const { leftOut } = checked(hosting((label) => `Alias /${label} /srv/${label}\n${plain(label)}`));
    expect(leftOut).toEqual([]);
  });

  test('if they are the lesser part of the text', () => {
    expect(run(hosting(undefined, { main: 'KeepAlive On\n'.repeat(1_000) })).leftOut).toEqual([]);
  });

  test("if each site's folder is looked at", () => {
    const cwd = tree(hosting());
    for (const options of [{ complete: true }, { checkPaths: true }, { pathMap: { '/srv': 'sites' } }])
      expect(run({}, { cwd, ...options }).leftOut).toEqual([]);
    expect(run({}, { cwd }).leftOut).toHaveLength(115);
  });
});

test('a witness names no site that was left out', () => {
  const lost = vhost('*:80', 'x.test', 'ServerAlias *.example.com');
  const files = hosting(undefined, {
    'sites/s140.conf': plain('other'),
    'sites/s150.conf': plain('any'),
    'sites/x.conf': lost + lost.replace('x.', 'y.'),
  });
  expect(checked(files).findings).toMatchObject([{ rule: 'shadowed-name', winner: { file: 'sites/s150.conf' } }]);
});

test('a file that was left out is not taken for the one that a missing include meant', () => {
  const files = hosting((label) => plain(label.replace('s', 'site')), {
    'sites/s150-longname.conf': plain('site150'),
    'sites/s150.conf': '',
  });
  files['httpd.conf'] += 'Include sites/s150-longnme.conf\n';
  const { findings, leftOut } = checked(files);
  expect(leftOut.length).toBeGreaterThan(100);
  expect(JSON.stringify(findings)).not.toContain('did you mean');
});

test('random hosting configurations get what they would if every site were read', { timeout: 3_600_000 }, () => {
  const { seed, numRuns } = seeded(40);
  let sampled = 0;
  for (let each = 0; each < numRuns; each++) {
    const files = generateHosting(seed * 100_000 + each);
    const { result, leftOut } = run(files);
    if (leftOut.length === 0) continue;
    sampled++;
    expect(result, `configuration ${each}`).toEqual(run({ ...files, hosts: '' }, { hosts: 'hosts' }).result);
  }
  expect(sampled).toBeGreaterThan(numRuns / 10);
});
