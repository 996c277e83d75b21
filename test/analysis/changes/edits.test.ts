import { expect, test } from 'vitest';
import { diff } from '../../../src';
import { loadOf, vhost } from '../../support/helpers';

const site = (...lines) => vhost('*:80', 'example.com', 'DocumentRoot /srv/www', ...lines);
const LOGIN = ['<Location /admin>', 'AuthType Basic', 'AuthName x', 'Require valid-user', '</Location>'];
const SERVED = { 'www/index.html': '', 'www/admin/index.html': '', 'www/admin/users.html': '', 'www/a.php': '' };

function compare(before, after, options: object = { pathMap: { '/srv/www': 'www' } }) {
  const open = (input) =>
    loadOf({ ...(typeof input === 'string' ? { 'httpd.conf': input } : input), ...SERVED }, options);
  return diff(open(before), open(after), { responses: true }) as Required<ReturnType<typeof diff>>;
}

const briefs = ({ responses }) => responses.map(({ kind, lines: [{ how, line }] }) => `${kind} ${how} ${line}`);

test('each cause is one entry, and what is newly opened comes first', () => {
  const result = compare(site('Redirect /old /new', ...LOGIN), site('Redirect /old /newer'));
  expect(briefs(result)).toEqual(['opened removed 5', 'changed changed 4']);
  expect(result.responses[0]).toMatchObject({ before: { status: 401 }, after: { status: 200 } });
});

test.each([
  ['lines that moved', site('Redirect /a /x', 'Redirect /b /y'), site('Redirect /b /y', 'Redirect /a /x')],
  ['an include', site(...LOGIN), { 'httpd.conf': site('Include login.conf'), 'login.conf': LOGIN.join('\n') }],
  ['a RedirectMatch', site('Redirect 301 /old /new'), site('RedirectMatch permanent ^/old(/.*)?$ /new$1')],
])('%s can leave every response as it is', (_, before, after) => {
  expect(compare(before, after)).toMatchObject({ responses: [], uncompared: [] });
});

test('the order of lines counts where they overlap', () => {
  const lines = ['Redirect /a/b /x', 'Redirect /a /y'];
  expect(briefs(compare(site(...lines), site(...lines.toReversed())))).toEqual([
    expect.stringMatching(/^changed moved/),
  ]);
});

test.each([
  ['a prefix', 'Redirect /old/150/page /x'],
  ['a pattern', 'RedirectMatch ^/old/150/[a-z]+$ /x'],
])('in a long list that was sorted, the one line that %s overlaps is found', (_, line) => {
  const lines = [line, ...Array.from({ length: 300 }, (_, n) => `Redirect /old/${n} /new/${n}`)];
  const { responses, uncompared } = compare(site(...lines), site(...lines.toReversed()));
  expect(responses).toMatchObject([{ request: { target: expect.stringMatching(/^\/old\/150\/./) } }]);
  expect(uncompared).toEqual([]);
});

test('automata find what only one of two patterns takes', () => {
  const rule = (digits) => site(`RedirectMatch ^/item/\\d{1,${digits}}$ /shop`);
  expect(compare(rule(5), rule(6)).responses[0].request.target).toMatch(/^\/item\/\d{6}$/);
});

test('a condition on part of an address is met by a client in that range', () => {
  const only = (range) => site('<Location />', `Require ip ${range}`, '</Location>');
  expect(compare(only('10.1'), only('10.1 10.2')).responses).toMatchObject([
    { kind: 'opened', request: { client: '10.2.0.1' } },
  ]);
});

test("a script's source that is now sent counts as opened", () => {
  const main =
    'Listen 80\nLoadModule php_module php.so\nLoadModule mime_module mime.so\nLoadModule mpm_prefork_module m.so\n';
  const result = compare(main + site('AddHandler application/x-httpd-php .php'), main + site(), {
    pathMap: { '/srv/www': 'www' },
    complete: true,
  });
  expect(briefs(result)).toEqual(['opened removed 8']);
});

test('unknown files are supposed the same on both sides', () => {
  const front = (page) => site('RewriteEngine On', 'RewriteCond /srv/www/down -f', `RewriteRule ^ ${page} [R,L]`);
  const [change] = compare(front('/a'), front('/b'), {}).responses;
  expect(change.supposing).toMatchObject({
    when: ['/srv/www/down is a file'],
    after: { location: 'http://example.com/b' },
  });
});

test('an .htaccess file under a mapped folder, and a text map, are compared too', () => {
  const conf = site('<Directory /srv/www>', 'AllowOverride All', '</Directory>');
  const denied = { 'httpd.conf': conf, 'www/admin/.htaccess': 'Require all denied\n' };
  expect(compare(denied, conf).responses).toMatchObject([{ kind: 'opened', lines: [{ file: 'www/admin/.htaccess' }] }]);
  const mapped = (target) => ({
    'httpd.conf': site('RewriteEngine On', 'RewriteMap m txt:/srv/www/m.txt', `RewriteRule ^/go/(.*) \${m:$1|/} [R]`),
    'www/m.txt': `a /a\nzebra ${target}\n`,
  });
  expect(compare(mapped('/x'), mapped('/y')).responses).toMatchObject([{ request: { target: '/go/zebra' } }]);
});

test('an edit beyond the model is named as not compared', () => {
  const app = (script) => site(`WSGIScriptAlias / /srv/${script}.wsgi`);
  expect(compare(app('a'), app('b'))).toMatchObject({
    responses: [],
    uncompared: [expect.stringContaining('WSGIScriptAlias')],
  });
});

test('an edit of the main server is one entry for all its vhosts', () => {
  const sites = Array.from({ length: 60 }, (_, n) => vhost('*:80', `s${n}.example.com`, 'Redirect / /x')).join('');
  const result = compare(`Listen 80\n${sites}`, `Listen 80\nProxyPass /api http://127.0.0.1:9000\n${sites}`, {});
  expect(result.responses).toMatchObject([{ sites: 60, lines: [{ how: 'added', line: 2 }] }]);
});

test('an edited condition is met among hundreds of others', () => {
  const sections = (value) =>
    site(...Array.from({ length: 120 }, (_, n) => `<If "req('H${n}') == '${value}'">\nRequire all denied\n</If>`));
  expect(compare(sections('a'), sections('b')).responses[0]).toMatchObject({
    kind: 'opened',
    request: { headers: { H0: 'a' } },
  });
});

test('one of many like sites is searched if a condition of the main server names it', () => {
  const sites = Array.from({ length: 60 }, (_, n) => vhost('*:80', `s${n}.example.com`, 'DocumentRoot /srv')).join('');
  // The other is the default site, which gets any name that starts so.
  const closing = `<If "%{HTTP_HOST} =~ /^s41\\./">\nRequire all denied\n</If>\n`;
  expect(compare(sites, closing + sites, {}).responses).toMatchObject([{ kind: 'closed', sites: 2 }]);
});

test('the paths that a negated pattern spares are tried', () => {
  const rule = ['RewriteEngine On', 'RewriteRule !^/shop - [F]'];
  const { responses } = compare(site(...rule), site(...rule, 'ErrorDocument 404 https://other.test/'));
  expect(responses).toMatchObject([{ request: { target: '/shop' }, after: { status: 302 } }]);
});
