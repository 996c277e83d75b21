import { describe, expect, test } from 'vitest';
import { brief, findingsOf, vhost } from '../../support/helpers';

const SITE = `Listen 80
${vhost(
  '*:80',
  'example.com',
  'DocumentRoot /srv/www',
  'Redirect permanent /old /new',
  'ProxyPass /api/ http://127.0.0.1:9000/',
  '<Location /admin>',
  'Require ip 10.0.0.0/8',
  '</Location>',
)}`;

const FILES = { 'www/index.html': '', 'www/admin/index.html': '' };

const pinned = (
  routes,
  files: object = { 'httpd.conf': SITE, ...FILES },
  more: object = { pathMap: { '/srv/www': 'www' } },
) =>
  findingsOf({ ...files, '.vhost-lint.json': JSON.stringify({ routes, ...more }, null, 1) }).filter(
    ({ rule }) => rule === 'unexpected-route',
  );

describe('a pinned response', () => {
  test.each([
    ['/old/a', { status: 301, location: 'http://example.com/new/a' }],
    ['/old/a', { location: '/new/a', site: 'example.com' }],
    ['/api/users', { proxy: 'http://127.0.0.1:9000/users' }],
    ['/', { file: '/srv/www/index.html' }],
    ['/', { file: 'www/index.html', status: 200 }],
    ['/', { status: 405, method: 'PUT', headers: { Accept: 'text/html' }, host: null, sni: null }],
    ['/admin/', [{ status: 403 }, { status: 200, client: '10.1.2.3' }]],
  ])('holds for %s: %j', (path, pin) => {
    expect(pinned({ [`http://example.com${path}`]: pin })).toEqual([]);
  });

  test.each([
    ['/old/a', { status: 302 }, 5, 'must get 302 but gets 301 to "http://example.com/new/a"'],
    ['/old/a', { location: '/new/' }, 5, 'must get a redirect to "/new/" but'],
    ['/api/users', { proxy: 'http://127.0.0.1:9001/users' }, 6, 'back end "http://127.0.0.1:9000/users"'],
    ['/admin/', { status: 200 }, 8, 'but gets 403'],
    ['/admin/', { status: 403, client: '10.1.2.3', site: 'example.com' }, 8, 'but gets 200'],
    ['/gone', { file: '/srv/www/gone' }, 4, 'but gets 404'],
  ])('fails for %s: %j, on the line that decides', (path, pin, line, text) => {
    const findings = pinned({ [`http://example.com${path}`]: pin });
    expect(findings.map(brief)).toEqual([`unexpected-route@${line}`]);
    expect(findings[0]).toMatchObject({ message: expect.stringContaining(text), witness: { target: path } });
  });

  test('is info where the files leave it open, and a warning where no outcome meets it', () => {
    const unmapped = (pin) => pinned({ 'http://example.com/a.html': pin }, { 'httpd.conf': SITE }, {});
    expect(unmapped({ status: 200 })).toMatchObject([
      { severity: 'info', message: expect.stringContaining('--path-map') },
    ]);
    expect(unmapped({ status: 401 })).toMatchObject([{ severity: 'warning' }]);
  });

  test('holds a site file to its own names only', () => {
    const files = { 'site.conf': vhost('*:80', 'example.com', 'Redirect /a /b') };
    const routes = { 'http://example.com/a': { status: 301 }, 'http://other.test/a': { status: 301 } };
    expect(pinned(routes, files, {}).map(brief)).toEqual(['unexpected-route@site.conf:3']);
  });

  test('holds the .htaccess file at the top of the site, and no other', () => {
    const routes = { 'https://example.com/a': { status: 301 } };
    const found = (name) => pinned(routes, { [name]: 'Redirect /a /b\n' }, {}).map(brief);
    expect(found('.htaccess')).toEqual(['unexpected-route@.htaccess:1']);
    expect(found('public/.htaccess')).toEqual(['unexpected-route@public/.htaccess:1']);
    expect(found('uploads/.htaccess')).toEqual([]);
  });

  test.each([
    [{}, 'needs "site", "status"'],
    [{ status: 3010 }, '3010 is not an HTTP status'],
    [{ status: '301' }, 'must be a number'],
    [{ status: 200, proxy: 'http://a/' }, 'no response can meet'],
    [{ status: 200, client: 'me' }, 'not an IP address'],
  ])('refuses %j with its line', (pin, text) => {
    expect(() => pinned({ 'http://example.com/': pin })).toThrow(new RegExp(`^\\.vhost-lint\\.json:\\d.*${text}`));
  });
});
