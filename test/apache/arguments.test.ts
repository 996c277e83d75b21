import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { checkOf, TABLES } from '../../src/apache/arguments/tables';
import { factsOf } from '../../src/apache/directives';
import { configOf, SEEDS } from '../support/directives';
import { findingsOf, ROOT } from '../support/helpers';

const DYNAMIC = ['mpm_event', 'authz_core', 'filter', 'proxy', 'auth_basic', 'rewrite']
  .map((module) => `LoadModule ${module}_module m.so\n`)
  .join('');
const within = (tag, ...lines) => configOf({ before: [tag], line: lines.join('\n') });
const inDirectory = (...lines) => within('<Directory /srv>', ...lines);

const faultsIn = (input, options = {}) =>
  findingsOf(typeof input === 'string' ? { 'site.conf': input } : input, { apache: '2.4', ...options }).filter(
    ({ rule }) => rule === 'invalid-arguments',
  );

test('every name in a table is a directive of that module, and stands there once', () => {
  for (const [module, build] of Object.entries(TABLES)) {
    const names = Object.keys(build()).flatMap((key) => key.split(/\s+/));
    expect(names.filter((name) => factsOf(name)?.name !== name || factsOf(name)?.modules[0] !== module)).toEqual([]);
    expect(new Set(names).size).toBe(names.length);
  }
});

test("a module's table is built once, when one of its directives is met", async () => {
  // The query makes a copy that no other test has used.
  const fresh = await import(join(ROOT, 'src/apache/arguments/tables.ts?fresh'));
  const [ssl, proxy] = [vi.spyOn(fresh.TABLES, 'ssl'), vi.spyOn(fresh.TABLES, 'proxy')];
  expect(fresh.checkOf).not.toBe(checkOf);
  for (const name of ['SSLEngine', 'SSLProtocol', 'Options']) expect(fresh.checkOf(factsOf(name))).toBeDefined();
  expect([ssl.mock.calls.length, proxy.mock.calls.length]).toEqual([1, 0]);
});

test('the lines that Apache accepts get no finding', () => {
  expect(faultsIn(SEEDS.map(configOf).join(''))).toEqual([]);
});

/** The text between « and » is what the finding points at. */
test.each([
  ['RewriteRule ^/(a|«*»b) /c', 'is not a regular expression'],
  ['RewriteRule "^/a b" /c [L,«noescap»]', 'did you mean "noescape"?'],
  ['RewriteRule a b [«301»,L]', 'did you mean "R=301"?'],
  ['RewriteRule a \\\n  b [NC,«R=499»]', 'not an HTTP status'],
  ['RewriteCond %{HTTPS} on [«L»]', 'use one of NC OR NV'],
  [`RewriteCond expr "%{«HTTP_HOSTS»} == 'a'"`, 'did you mean "HTTP_HOST"?'],
  ['RewriteMap m int:«tolowr»', 'did you mean "tolower"?'],
  ['RewriteOptions «inherits»', 'did you mean "Inherit"?'],
  ['Header set A "\\"b\\" 50«% »c"', 'write "%%"'],
  ['Header set A "expr=%{«NOPE»}"', 'is not a valid expression'],
  ['RequestHeader «echo» A', 'has no action'],
  ['ProxyPass / http://a/ «timout»=5', 'did you mean "timeout"?'],
  ['ProxyPass / http://a/ keepalive=«yes»', 'use On or Off'],
  ['ProxyPass / balancer://a/ «retry»=5', 'has no parameter'],
  ['ProxyPass / «localhost:3000»', 'not an absolute URL'],
  [within('<Location /a>', 'ProxyPass «/a» http://a/'), 'takes its path from the section'],
  [within('<Proxy balancer://a>', 'ProxySet lbmethod=«byrequest»'), 'did you mean "byrequests"?'],
  [within('<Location /a>', 'Alias «/a» /b'), 'takes its path from the section'],
  [within('<Proxy *>', '«BalancerMember http://a»'), 'balancer://NAME'],
  ['RewriteMap m «text»:/a', 'did you mean "txt"?'],
  ['SSLProtocol all -«TLS1.1»', 'did you mean "TLSv1.1"?'],
  ['«SSLProtocol -SSLv3»', 'leaves no protocol'],
  ['SSLSessionCache «shmcb:/run/a(512)»', '8192'],
  ['LogFormat "%h «%{Referer} »%u" a', 'right after the "}"'],
  ['LogLevel «mod_rewrite»:trace3', 'did you mean "rewrite"?'],
  ['ErrorLogFormat «"%t"»', 'has no "%M"'],
  ['ExpiresDefault "access plus 1 «mnth»"', 'did you mean "months"?'],
  ['AddOutputFilterByType «DEFALTE» text/html', 'did you mean "DEFLATE"?'],
  ['Substitute s/a/http:/«/b/»', 'use a delimiter that is not in the text'],
  [inDirectory('Require ip 0.0.0.0«/0»'), 'from 1 to 32'],
  [inDirectory('Require method «get»'), 'did you mean "GET"?'],
  [inDirectory('«Require not ip 10.0.0.1»'), 'put it in <RequireAll>'],
  [inDirectory('«<RequireAll>»', 'Require not ip 10.0.0.1', '</RequireAll>'), 'only lines that refuse'],
  [inDirectory('«<RequireAny>»', 'AuthType None', '</RequireAny>'), 'holds no Require line'],
  [inDirectory('<Limit GET «TRACE»>', '</Limit>'), 'TraceEnable'],
])('%j: %s', (marked, remedy) => {
  const text = marked.replace(/[«»]/g, '');
  const before = marked.slice(0, marked.indexOf('«')).split('\n');
  const column = before[before.length - 1].length + 1;
  const endColumn = column + marked.indexOf('»') - marked.indexOf('«') - 1;
  expect(faultsIn(text)).toMatchObject([
    { severity: 'error', line: before.length, column, endColumn, message: expect.stringContaining(remedy) },
  ]);
});

test.each([
  ['LogLevel ssl:warn', 'mod_ssl is not loaded'],
  ['LogLevel frob:warn', 'name a loaded module'],
  ['AddOutputFilterByType DEFLATE text/html', 'needs mod_deflate'],
  ['ProxyPass / http://a/ hcmethod=GET', 'needs mod_proxy_hcheck'],
  ['RewriteMap m "dbd:select 1"', 'mod_dbd is not loaded'],
  [inDirectory('AuthBasicProvider PAM'), 'use file'],
  [inDirectory('Require method PURGE'), 'RegisterHttpMethod'],
])('%j is refused only where every module is known', (text, remedy) => {
  expect(faultsIn({ 'httpd.conf': `${DYNAMIC}Listen 80\n${text}` })).toMatchObject([
    { severity: 'error', message: expect.stringContaining(remedy) },
  ]);
  expect(faultsIn(text)).toEqual([]);
});

test.each([
  ["a third party's log field", 'LoadModule frob_module m.so\nLogFormat "%J" a'],
  ['one under its own guard', '<IfModule mod_frob.c>\nLogFormat "%J" a\n</IfModule>'],
  ["mod_security's log field", 'LogFormat "%{TX.score}M" a'],
  ["a protocol that depends on OpenSSL's build", 'SSLProtocol +SSLv3'],
  ['a value that earlier releases took', 'SSLEngine optional'],
  ['an unknown value', 'ProxyPass / ${BACKEND} timeout=${SECONDS}'],
  ['parameters that Apache skips', 'ProxyPass /a http://a/\nProxyPass /b http://a/b timout=5'],
  ['a value that a later one replaces', 'ProxyPass / http://a/ timeout=x timeout=5'],
  ['plain text that ends in a backslash', 'SetEnvIf User-Agent a\\.b\\ c'],
  ['a URL that Apache drops unread', 'ErrorDocument 401 http://a/%{NOPE}'],
  ['empty words that Apache takes', 'RedirectMatch 301 ^/a ""\nRedirect permanent "" /a\nProxyPassReverse / ""'],
  ['missing words that it gets past', 'Header unset\n<ProxyMatch>\n</ProxyMatch>'],
  ['a fragment for <Proxy>', 'BalancerMember http://a\nProxySet lbmethod=bytraffic'],
  ['a fragment for <RequireAll>', 'Require not ip 10.0.0.1'],
  [
    'a provider of its own',
    `<AuthnProviderAlias file file2>\n</AuthnProviderAlias>\n${inDirectory('AuthBasicProvider file2')}`,
  ],
  ['a method of its own', `RegisterHttpMethod get\n${inDirectory('Require method get')}`],
])('quiet: %s', (_, text) => {
  expect(faultsIn(text)).toEqual([]);
});

test.each(['1.3', '2.2'])("%s is not held to 2.4's patterns, statuses and formats", (apache) => {
  const text = 'RewriteRule ^/([\\w-.]+)$ /a [R=306]\nKeepAliveTimeout 5x\nCustomLog a "%J"';
  expect(faultsIn(text)).toHaveLength(3);
  expect(faultsIn(text, { apache })).toEqual([]);
  expect(faultsIn('RewriteRule ^/(a /b', { apache })).toHaveLength(1);
});

test('an .htaccess cannot teach Apache a method, and is not checked for lines that only refuse', () => {
  const limit = '<Limit GET,POST>\n</Limit>';
  expect(faultsIn({ '.htaccess': limit })).toHaveLength(1);
  expect(faultsIn(inDirectory(limit))).toEqual([]);
  expect(faultsIn({ '.htaccess': '<RequireAll>\nRequire not ip 10.0.0.1\n</RequireAll>' })).toEqual([]);
});

test('what Apache may get past is a warning, and what is past our limit is info', () => {
  expect(faultsIn(inDirectory('AllowOverride Options=Indexs'))).toMatchObject([{ severity: 'warning' }]);
  expect(faultsIn('RewriteCond "a b"')).toMatchObject([{ severity: 'warning' }]);
  const deep = `<If "${'('.repeat(200)}true${')'.repeat(200)}">\n</If>`;
  expect(faultsIn(deep)).toMatchObject([{ severity: 'info', message: expect.stringContaining('was not checked') }]);
});
