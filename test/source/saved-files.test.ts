import { writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { lint } from '../../src';
import { brief, briefsOf, findingsOf, tree, vhost } from '../support/helpers';

const CLEAN = `Listen 80
# Café
<VirtualHost *:80>
    ServerName example.com
    ServerAlias *.example.com
    DocumentRoot "/srv/my site"
</VirtualHost>
<VirtualHost *:80>
    ServerName shop.example.com
</VirtualHost>
`;
const SHADOWED = 'shadowed-name@9';
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe('what Apache accepts gives the findings of the clean file', () => {
  let line = 0;
  test.each(
    Object.entries({
      CRLF: CLEAN.replaceAll('\n', '\r\n'),
      'mixed line ends': CLEAN.replace(/\n/g, () => (line++ % 2 ? '\n' : '\r\n')),
      'no final newline': CLEAN.trimEnd(),
      'Latin-1': Buffer.from(CLEAN, 'latin1'),
      'Windows-1252': Buffer.from(CLEAN.replace('Café', '\x93Caf\xe9\x94 \x80'), 'latin1'),
      tabs: CLEAN.replaceAll('    ', '\t').replace(/(Name|Alias) /g, '$1\t'),
      'upper case': CLEAN.toUpperCase(),
      'lower case': CLEAN.toLowerCase(),
      'a no-break space in a comment and in quotes': CLEAN.replace('# ', '#\u00a0').replace('my site', 'my\u00a0site'),
      "a no-break space in a folder's name": CLEAN.replace('"/srv/my site"', '/srv/my\u00a0site'),
      'typographic quotes inside quotes': CLEAN.replace('my site', 'my “own” site’s'),
      'a Windows path': CLEAN.replace('/srv/my site', 'C:\\Web Sites\\shop'),
    }),
  )('%s', (_, content) => {
    expect(briefsOf(content)).toEqual([SHADOWED]);
  });
});

describe('what Apache refuses or misreads gets one finding that names the cause, and the rest is linted', () => {
  test.each([
    ['byte-order mark', `\ufeff${CLEAN}`, 'encoding@1 error'],
    ['UTF-16', utf16(`\ufeff${CLEAN}`), 'encoding@1 error'],
    ['UTF-16', utf16(`\ufeff${CLEAN.replaceAll('\n', '\r\n')}`).swap16(), 'encoding@1 error'],
    ['UTF-16', utf16(CLEAN), 'encoding@1 error'],
    ['carriage return', CLEAN.replaceAll('\n', '\r'), 'encoding@1 error'],
    ['carriage return', CLEAN.replace('Listen 80', '# All one comment').replaceAll('\n', '\r'), 'encoding@1'],
    ['no-break space', CLEAN.replaceAll('    ', '\u00a0 \u00a0 '), 'encoding@4 error'],
    ['no-break space', Buffer.from(CLEAN.replace('Name example', 'Name\u00a0example'), 'latin1'), 'encoding@4 error'],
    ['no-break space', CLEAN.replace('*.example.com', 'x.test\u00a0*.example.com'), 'encoding@5'],
    ['no-break space', CLEAN.replace('Listen 80\n# Café', '<IfVersion > 2>\u00a0\n</IfVersion>'), 'encoding@1 error'],
    ['typographic quote', CLEAN.replace('"/srv/my site"', '“/srv/my site”'), 'encoding@6 error'],
    ['typographic quote', Buffer.from(CLEAN.replace('"/srv/my site"', '\x93/srv\x94'), 'latin1'), 'encoding@6'],
    ['typographic quote', CLEAN.replace('"/srv/my site"', '‘/srv/my site’'), 'encoding@6 error'],
  ])('%s (%#)', (cause, content, expected) => {
    const findings = findingsOf(content);
    expect(findings.map(brief)).toEqual([expected, SHADOWED]);
    expect(findings[0].message).toContain(cause);
  });
});

test.each([
  ['UTF-8', 'Alias /é€ /a b', 14],
  ['Latin-1', Buffer.from('Alias /éé /a b', 'latin1'), 14],
  ['beyond the basic plane', 'Alias /😀 /a b', 14],
  ['a byte-order mark', '\ufeffAlias /éé /a b', 14],
])('columns are right after non-ASCII text: %s', (_, content, column) => {
  expect(findingsOf(content).at(-1)).toMatchObject({ rule: 'invalid-arguments', column, endColumn: column + 1 });
});

test('file names may have spaces, accents, brackets and bytes that are not UTF-8', () => {
  const cwd = tree({
    'my [é]/httpd.conf': 'Include "mes sites/*.conf"',
    'my [é]/mes sites/café 1.conf': vhost('*:80', 'a'),
  });
  writeFileSync(
    Buffer.concat([Buffer.from(`${cwd}/my [é]/mes sites/`), Buffer.from('th\xe9.conf', 'latin1')]),
    vhost('*:80', 'a'),
  );
  expect(lint('my [é]', { cwd }).findings).toMatchObject([
    { file: 'my [é]/mes sites/thé.conf', related: [{ file: 'my [é]/mes sites/café 1.conf' }] },
  ]);
});

test.each([
  ['nginx', 'server {\n  listen 80;\n  server_name a;\n}'],
  ['nginx', 'ssl_protocols TLSv1.3;\n'],
  ['Jinja', vhost('*:80', 'a', '{% if tls %}')],
  ['Jinja', '{% for a in b %}\nListen 80\n{% endfor %}'],
  ['ERB', '<% if @tls %>\nListen 443\n<% end %>'],
  ['binary', Buffer.from([0x7f, 0x45, 0x4c, 0x46, 0, 1, 0, 0])],
])('%s gets one message that says so', (kind, content) => {
  expect(findingsOf(content)).toMatchObject([{ rule: 'not-apache-config', message: expect.stringContaining(kind) }]);
});

test('braces and semicolons alone do not make a file foreign', () => {
  expect(
    briefsOf(
      '# {{ ansible_managed }}\nLogFormat "{{\\"a\\": %h}}" json\nHeader set A "b; c;"\nSubstitute "s/{{x}}/y/"',
    ),
  ).toEqual([]);
});
