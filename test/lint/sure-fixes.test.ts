import { expect, test } from 'vitest';
import { fixPaths } from '../../src/lint/fix';
import { Workspace } from '../../src/project/workspace';
import { briefsOf, NOWHERE, vhost } from '../support/helpers';

function fix(input, paths = ['httpd.conf'], apache = '2.4') {
  const files = typeof input === 'string' ? { 'httpd.conf': input } : input;
  const fixed = fixPaths(new Workspace({ cwd: NOWHERE, apache: apache || undefined, files }), paths);
  return { texts: fixed.files.map(({ after }) => after.toString()), left: fixed.run.findings.map(({ rule }) => rule) };
}

const macro = (body, ...uses) => `<Macro M $x>\n${body}\n</Macro>\n${uses.join('\n')}\n`;

test.each([
  ['a target that may be a page', 'redirect-missing-slash', 'Redirect 301 /old-page/ /new-page'],
  ['a page on another host', 'redirect-missing-slash', 'Redirect /old/ https://b.test/new'],
  ['a source from a macro', 'redirect-missing-slash', macro('Redirect $x https://b.test', 'Use M /a/', 'Use M /b')],
  ['a source from a variable', 'redirect-missing-slash', 'Define P /a/\nRedirect ${P} https://b.test'],
  ['a value that starts with a "#"', 'inline-comment', 'SetEnv CHANNEL #general # chat'],
  ['a "#" that a macro takes', 'inline-comment', '<Macro M $a $b $c>\n</Macro>\nUse M a # c\n'],
  ['a comment before a lone CR', 'inline-comment', 'Timeout 1 # one\rListen 80\r'],
  ['a line for older versions', 'obsolete-name-virtual-host', '<IfVersion >= 2.2>\nNameVirtualHost *:80\n</IfVersion>'],
  [
    'a line with a suppression',
    'obsolete-name-virtual-host',
    '# vhost-lint-disable-next-line encoding\nNameVirtualHost *:80\nListen 80',
  ],
  ['a name that another site has', 'invalid-host-name', vhost('*:80', 'a', 'ServerAlias b, c') + vhost('*:80', 'b')],
  [
    'a wildcard over another site',
    'invalid-host-name',
    vhost('*:80', 'a', 'ServerAlias *.b, c') + vhost('*:80', 'w.b'),
  ],
  ['a comma alone', 'invalid-host-name', vhost('*:80', 'a', 'ServerAlias ,')],
  [
    "a name that is contested in a macro's second use",
    'invalid-host-name',
    macro(vhost('*:$x', 'a', 'ServerAlias b, c'), 'Use M 80', 'Use M 81', vhost('*:81', 'b')),
  ],
  [
    "a name that is contested at a file's second Include",
    'invalid-host-name',
    {
      'httpd.conf': vhost('*:80', 'a', 'Include n') + vhost('*:81', 'a', 'Include n') + vhost('*:81', 'b'),
      n: 'ServerAlias b, c\n',
    },
  ],
  ["a no-break space in a user's name", 'encoding', '<Location />\nRequire user Jean\u00a0Dupont\n</Location>'],
  ['quotes inside a quoted value', 'encoding', 'AddDescription "the “big” file" a.txt'],
])('%s is reported and not fixed', (_, rule, input) => {
  expect(fix(input)).toEqual({ texts: [], left: expect.arrayContaining([rule]) });
});

test.each([
  ['Redirect /a/ https://b.test:8443', 'Redirect /a/ https://b.test:8443/'],
  ['AddType text/x .a # ours', '# ours\nAddType text/x .a'],
  ['DirectoryIndex\u00a0a.html \u00a0b.html', 'DirectoryIndex a.html  b.html'],
  [
    vhost('*:80', 'a', 'ServerAlias b, c') + vhost('*:81', 'b'),
    vhost('*:80', 'a', 'ServerAlias b c') + vhost('*:81', 'b'),
  ],
])('%j is certain', (before, after) => {
  expect(fix(before).texts).toEqual([after]);
});

test('a redirect that takes its own slash off is meant', () => {
  expect(briefsOf('Redirect 301 /about/ /about')).toEqual([]);
});

test('a file that two configurations share is fixed only where both agree', () => {
  const files = {
    'new/httpd.conf': 'Listen 80\n<Directory />\nRequire all denied\n</Directory>\nInclude ../shared.conf\n',
    'old/httpd.conf': 'Listen 80\nInclude ../shared.conf\n',
    'shared.conf': `NameVirtualHost *:80\nTimeout 1 # one\n${vhost('*:80', 'a')}`,
  };
  expect(fix(files, ['new/httpd.conf', 'old/httpd.conf'], '').texts).toEqual([
    `NameVirtualHost *:80\n# one\nTimeout 1\n${vhost('*:80', 'a')}`,
  ]);
});
