// What the recordings lack. test/live holds the rest against a real server.
import { describe, expect, test } from 'vitest';
import { load } from '../../src';
import { loadOf, NOWHERE, TLS, tree, vhost } from '../support/helpers';

const GET = { ip: '192.0.2.1', port: 80, host: 'a.test' };
const PAGES = { 'www/index.html': '', 'www/a.html': '', 'www/docs/b.html': '' };
const site = (lines) => `Listen 80\nServerName main.test\n${vhost('*:80', 'a.test', 'DocumentRoot /srv/www', lines)}`;

const respond = (lines, target, { files = {}, request = {}, ...options } = {}) =>
  loadOf(
    { 'httpd.conf': site(lines), ...PAGES, ...files },
    { apache: '2.4', pathMap: { '/srv': NOWHERE }, ...options },
  ).route({
    ...GET,
    target,
    ...request,
  }).response;

const rules = (...lines) => ['RewriteEngine On', ...lines].join('\n');

test("RemoveHandler does nothing among the main server's own lines", () => {
  const lines = 'Options +ExecCGI\nAddHandler cgi-script .html\nRemoveHandler .html';
  expect(respond(lines, '/a.html')).toEqual({ status: 200, file: '/srv/www/a.html' });
  expect(respond('', '/a.html', { files: { 'httpd.conf': `${lines}\n${site('')}` } })).toHaveProperty('pathInfo');
});

test.each([
  ['in a section', '', '<Files a.html>\nRequire all denied\n</Files>'],
  ['and still replaces the rules before it', rules('RewriteRule ^ - [F]'), 'RewriteEngine On'],
  ['and still replaces the Deny before it', 'Deny from all', 'Deny from all'],
])('Nonfatal= skips a line %s', (_, lines, text) => {
  const folder = `<Directory /srv/www>\nAllowOverride Indexes Nonfatal=All\n${lines}\n</Directory>`;
  expect(respond(folder, '/a.html', { files: { 'www/.htaccess': text } }).status).toBe(200);
});

test('under NoDecode, a lone % cannot be proxied', () => {
  expect(respond('AllowEncodedSlashes NoDecode\nProxyPass / http://b.test/', '/a%25z')).toEqual({ status: 400 });
});

describe('unknown', () => {
  test.each([
    ['the clock', rules('RewriteCond %{TIME_HOUR} <07', 'RewriteRule ^ - [F]'), /TIME_HOUR.*httpd.conf:7/],
    ['a program', rules('RewriteMap m prg:/bin/m', 'RewriteRule (.*) /${m:$1}'), /in the map m \(httpd.conf:8/],
    ['a map that is not here', rules('RewriteMap m txt:/opt/m', 'RewriteRule (.*) /${m:$1}'), /in the map m/],
    ["a third party's directive", 'WSGIScriptAlias / /srv/app.wsgi', /WSGIScriptAlias.*httpd.conf:6/],
    ['DNS', '<Location />\nRequire host example.org\n</Location>', /the client is in example.org/],
    ['an unread include', 'Include /opt/app/more.conf', /not read.*httpd.conf:6/],
    ['a folder that is not mapped', 'Alias /a.html /opt/a.html', /whether \/opt\/a.html is a file; map its folder/],
  ])('%s', (_, lines, unknown) => {
    expect(respond(lines, '/a.html')).toEqual({ unknown: expect.stringMatching(unknown) });
  });

  test('MultiViews, only where it has a file to choose', () => {
    expect(respond('Options +MultiViews', '/a').unknown).toContain('MultiViews');
    expect(respond('Options +MultiViews', '/b')).toEqual({ status: 404 });
  });

  test('a doubt that changes nothing is none', () => {
    const lines = rules('RewriteCond %{TIME_HOUR} <07', 'RewriteRule ^ - [E=night:1]');
    expect(respond(lines, '/a.html')).toEqual({ status: 200, file: '/srv/www/a.html' });
  });

  test('it keeps what holds either way', () => {
    const lines = rules('RewriteCond %{TIME_HOUR} <07', 'RewriteRule ^ /night [R,L]', 'RewriteRule ^ /day [R,L]');
    expect(respond(lines, '/')).toEqual({ status: 302, unknown: expect.any(String) });
  });
});

describe('as a real server showed', () => {
  const denied = '<Location /docs>\nRequire all denied\n</Location>\nErrorDocument 403 /a.html';
  test.each([
    ['an error page keeps the status', denied, '/docs/b.html', {}, { status: 403 }],
    ['so does one that is missing', `${denied}x`, '/docs/b.html', {}, { status: 403 }],
    [
      'a rule that redirects the error page does not',
      `${denied}\n${rules('RewriteRule ^/a /new [R=301]')}`,
      '/docs/b.html',
      {},
      { status: 301, location: 'http://a.test/new' },
    ],
    ['TRACE comes before access control', denied, '/docs/', { method: 'TRACE' }, { status: 200 }],
    [
      'TRACE keeps the status of a redirect that a later rule undid',
      rules('RewriteRule ^/a /b [R=301]', 'RewriteRule b$ /index.html'),
      '/a',
      { method: 'TRACE' },
      { status: 301 },
    ],
    ['a line break in a Location', 'RedirectMatch ^/a/(.*) http://b.test/?p=$1', '/a/x%0Ay', {}, { status: 500 }],
    [
      "AcceptPathInfo is the folder's, and not its index's",
      'DirectoryIndex /a.html/more\n<Files a.html>\nAcceptPathInfo On\n</Files>',
      '/docs/',
      {},
      { status: 404 },
    ],
    ['a Host that is no name', '', '/', { host: 'a..test' }, { status: 400 }],
    ['a path too long for the disk', '', '/a'.repeat(2_100), {}, { status: 403 }],
    ['the last status among the flags', rules('RewriteRule ^ - [F,G]'), '/', {}, { status: 410 }],
    [
      '[H] in a folder strands the new URL',
      `<Directory /srv/www>\n${rules('RewriteRule ^a /index.html [H=default-handler]')}\n</Directory>`,
      '/a.html',
      {},
      { status: 403 },
    ],
    [
      'a subrequest keeps its headers to itself',
      `DirectoryIndex none b.html\n<Files none>\nRequestHeader set A 1\n</Files>\n<If "req('A') == '1'">\nRequire all denied\n</If>`,
      '/docs/',
      {},
      { status: 200, file: '/srv/www/docs/b.html' },
    ],
    ['a space in the target', '', '/a b', {}, { status: 400 }],
    ['a name too long for the disk', '', `/${'a'.repeat(256)}`, {}, { status: 403 }],
    ['a request too long for Apache', '', `/${'a/'.repeat(4_100)}`, {}, { status: 414 }],
    ['TraceEnable Off refuses it', 'TraceEnable Off', '/', { method: 'TRACE' }, { status: 405 }],
    ['leading slashes are always merged', 'MergeSlashes Off\nRedirect 410 /a.html', '//a.html', {}, { status: 410 }],
    [
      'a server\'s rule that gives "/" means the top of the disk',
      `${rules('RewriteRule ^/old /')}\n<Directory />\nRequire all denied\n</Directory>\n<Directory /srv>\nRequire all granted\n</Directory>`,
      '/old',
      {},
      { status: 403 },
    ],
    [
      'a changed header is seen by what follows',
      `RequestHeader append X-A b early\n${rules('RewriteRule ^ /%{HTTP:X-A} [R]')}`,
      '/',
      { headers: { 'X-A': 'a' } },
      { status: 302, location: 'http://a.test/a,%20b' },
    ],
  ])('%s', (_, lines, target, request, response) => {
    expect(respond(lines, target, { request })).toEqual(response);
  });

  test('the handshake', () => {
    const other = TLS.replace('site.pem', 'other.pem');
    const server = loadOf(
      `Listen 443\nRedirect 410 /\n${vhost('*:443', 'a.test', TLS)}${vhost('*:443', 'b.test', other)}`,
      { apache: '2.4' },
    );
    const statusOf = (more) =>
      server.route({ ...GET, port: 443, host: 'b.test', target: '/', ...more }).response.status;
    expect(
      [{}, { sni: 'a.test' }, { sni: null }, { sni: 'a.test', host: null }, { scheme: 'http' }].map(statusOf),
    ).toEqual([410, 421, 421, 400, 400]);
  });
});

describe('a lone .htaccess', () => {
  const FRONT = rules('RewriteCond %{REQUEST_FILENAME} !-f', 'RewriteRule ^ index.php [L]');
  const files = { 'www/blog/.htaccess': FRONT, 'www/blog/index.php': '', 'www/blog/a.css': '' };
  const responseTo = (url, options = {}, more = {}) => loadOf({ ...files, ...more }, options).trace(url)[0].response;

  test('stands in its own document root', () => {
    expect(responseTo('https://a.test/a.css')).toEqual({ status: 200, file: `${NOWHERE}/www/blog/a.css` });
    expect(responseTo('https://a.test/x?y')).toMatchObject({ file: `${NOWHERE}/www/blog/index.php`, query: 'y' });
    expect(responseTo('https://a.test/.htaccess')).toEqual({ status: 403 });
  });

  test('is placed deeper by a mapped folder', () => {
    const options = { pathMap: { '/var/www': 'www' } };
    expect(responseTo('http://a.test/blog/x', options).file).toBe('/var/www/blog/index.php');
    expect(responseTo('http://a.test/x', options)).toEqual({ status: 404 });
  });

  test("is read in the settings' entry that serves its folder", () => {
    const more = (root) => ({
      'httpd.conf': site('<Directory /srv>\nAllowOverride AuthConfig\n</Directory>'),
      '.vhost-lint.json': JSON.stringify({ entries: ['httpd.conf'], apache: '2.4', pathMap: { '/srv/www': root } }),
    });
    expect(responseTo('http://a.test/blog/x', {}, more('www'))).toEqual({ status: 500 });
    expect(responseTo('http://a.test/x', {}, more('elsewhere')).status).toBe(200);
  });
});

test('--confine keeps maps, .htaccess files and served files outside it unread', () => {
  const lines = `<Directory /srv>\nAllowOverride All\n</Directory>\n${rules('RewriteMap m txt:/srv/map', 'RewriteRule ^/m/(.*) /${m:$1} [R]')}`;
  const cwd = tree({
    'conf/httpd.conf': site(lines),
    'conf/srv/www/linked/.htaccess': { link: '../../../../srv/www/.htaccess' },
    'srv/map': 'key secret\n',
    'srv/www/.htaccess': 'Redirect /x /secret\nRedirect /linked /secret\n',
  });
  const responses = (srv, confine, ...targets) => {
    const server = load('conf/httpd.conf', { cwd, apache: '2.4', pathMap: { '/srv': srv }, confine });
    return targets.map((target) => server.route({ ...GET, target }).response);
  };
  const unknown = { unknown: expect.not.stringContaining('secret') };
  expect(responses('srv', undefined, '/m/key', '/x').map(({ location }) => location)).toEqual(
    Array(2).fill('http://a.test/secret'),
  );
  expect(responses('srv', 'conf', '/m/key', '/x')).toEqual([unknown, unknown]);
  expect(responses('conf/srv', 'conf', '/linked/')).toEqual([unknown]);
});

test.each([
  ['Order allow,deny\nAllow from 10.1', [200, 403]],
  ['Order deny,allow\nDeny from 10.0.0.0/8', [403, 200]],
  ['Order allow,deny', [403, 403]],
  ['Order allow,deny\nAllow from 10.1\nAuthType Basic\nAuthName x\nRequire valid-user', [401, 403]],
  ['Order allow,deny\nAllow from 10.1\nAuthType Basic\nAuthName x\nRequire valid-user\nSatisfy Any', [200, 401]],
])('2.2 on %j', (lines, statuses) => {
  const statusFor = (client) =>
    respond(`<Directory /srv/www>\n${lines}\n</Directory>`, '/a.html', { apache: '2.2', request: { client } }).status;
  expect(['10.1.2.3', '203.0.113.9'].map(statusFor)).toEqual(statuses);
});

describe('limits', () => {
  test.each([
    ['[N] without end', rules('RewriteRule ^ /a.html [N]')],
    ['a URL that doubles', rules('RewriteRule (.*) $1$1 [N]')],
    ['passes without end', `<Directory /srv/www>\n${rules('RewriteRule (.*) x/$1')}\n</Directory>`],
    ['subrequests without end', 'FallbackResource /missing'],
  ])('%s is a 500', (_, lines) => {
    expect(respond(lines, '/x')).toEqual({ status: 500 });
  });

  test('a pattern that backtracks for too long is unknown', () => {
    expect(respond(rules('RewriteRule (a|aa){1,18}[bc] - [F]'), `/${'a'.repeat(8_000)}`).unknown).toContain(
      'simplify it',
    );
  });

  test('more doubts than can be tried are unknown', () => {
    const lines = Array.from({ length: 40 }, (_, n) => `RewriteCond %{TIME_SEC} =${n}\nRewriteRule ^ - [E=a:${n}]`);
    expect(respond(rules(...lines), '/a.html').unknown).toContain('TIME_SEC');
  });
});
