import { describe, expect, test } from 'vitest';
import { briefly } from '../../src/report/route/brief';
import { cli, loadOf, TLS, tree, vhost } from '../support/helpers';

const WORDPRESS = `RewriteEngine On
RewriteRule ^index\\.php$ - [L]
RewriteCond %{REQUEST_FILENAME} !-f
RewriteRule . /index.php [L]
RewriteRule ^old$ /new [R=301,L]
`;

const site = (...lines) =>
  `Listen 80\nServerName main.test\n${vhost('*:80', 'a.test', 'DocumentRoot /srv/www', ...lines)}`;
const route = (files, ...args) => cli(tree(files), ['route', Object.keys(files)[0], ...args]);
const traced = (input, url, options) => loadOf(input, { apache: '2.4' }).trace(url, options)[0];
const stepsOf = (...args) =>
  briefly(traced(...args).trace).flatMap(({ pass, line, text }) => (pass ? `${line ?? ''} ${text}` : []));

test('a lone .htaccess needs no flag, and its trace names the rule that is never reached', () => {
  expect(route({ 'public/.htaccess': WORDPRESS, 'public/index.php': '' }, 'https://example.com/old')).toEqual({
    status: 0,
    stderr: '',
    stdout: `https://example.com/old -> 200 public/index.php
  public/.htaccess:4  RewriteRule . matches "old" and makes it "/index.php"
  public/.htaccess:5  RewriteRule ^old$ would match too, but the [L] above ends the run before it
                      pass 2 starts again with "/index.php"
  public/.htaccess:2  RewriteRule ^index\\.php$ matches "index.php" and leaves it as it is; [L] skips the rules after it
                      PHP runs public/index.php

Taken for granted: public is the document root; the server has "AllowOverride All", the usual modules, PHP and "DirectoryIndex index.html index.php".
`,
  });
});

test('a yes or a no that the files leave open shows both outcomes', () => {
  const { stdout } = route({ 'httpd.conf': site() }, 'http://a.test/a.css');
  expect(stdout.match(/^.* -> .*/gm)).toEqual([
    'http://a.test/a.css -> httpd.conf:3, then unknown: whether /srv/www/a.css is a file; map its folder with --path-map',
    '  if /srv/www/a.css is a file -> 200 /srv/www/a.css',
    '  if /srv/www/a.css does not exist -> 404 Not Found',
  ]);
});

test('the flags set the request, and --verbose shows every rule', () => {
  const lines =
    'RewriteEngine On\nRewriteRule ^/other -\nRewriteRule ^ /%{REQUEST_METHOD}/%{REMOTE_ADDR}/%{HTTP:X-A} [R]';
  const flags = ['--method', 'PUT', '--client', '10.1.2.3', '--header', 'X-A: b', '--header', 'x-a:c', '--verbose'];
  const { stdout } = route({ 'httpd.conf': site(lines) }, 'http://a.test/?q#top', ...flags);
  expect(stdout).toContain('-> 302 http://a.test/PUT/10.1.2.3/b,%20c?q\n');
  expect(stdout).toContain('RewriteRule ^/other does not match "/"');
});

test('text from a file or a request stays text', () => {
  const files = { '.htaccess': 'RewriteEngine On\nRewriteRule ^(.*)$ "/\x1b[31m##[x]" [F]\nRewriteRule \x1b -' };
  for (const format of ['text', 'json'])
    expect(route(files, 'http://a.test/%1b%0a::x##[y]', '--verbose', '--format', format).stdout).not.toMatch(
      /\x1b|##\[|^\s*::/m,
    );
});

describe('the trace', () => {
  test('of a proxy names the slash and the line that comes too late', () => {
    expect(stepsOf(site('ProxyPass /app http://b/', 'ProxyPass /app/health !'), 'http://a.test/app/health')).toEqual([
      '6 ProxyPass /app sends "/app/health" to http://b//health',
      '6 only one of "/app" and "http://b/" ends in a slash; end both in one, or neither',
      '7 ProxyPass /app/health would match too, but the first match wins',
    ]);
  });

  test('of a 403 names the section that decided, what it saw and what it replaced', () => {
    const lines = '<Directory /srv>\nRequire all granted\n</Directory>\n<Location />\nRequire ip 10\n</Location>';
    expect(stepsOf(site(lines), 'http://a.test/').slice(1)).toEqual([
      '7 "Require all granted" in <Directory /srv> is replaced by a later section',
      '10 "Require ip 10" in <Location /> keeps it out: the client is 198.51.100.7',
    ]);
  });

  test('folds a loop', () => {
    const steps = stepsOf({ '.htaccess': 'RewriteEngine On\nRewriteRule (.*) x/$1' }, 'http://a.test/');
    expect(steps).toHaveLength(6);
    expect(steps.slice(-2)).toEqual([
      ' ... and so on, up to pass 11',
      expect.stringMatching(/^2 .* gives up with 500/),
    ]);
  });

  test('is not flooded by thousands of rules', () => {
    const lines = Array.from({ length: 2_000 }, (_, n) => `RewriteCond %{HTTP_HOST} =${n}\nRewriteRule ^ /${n} [R]`);
    const steps = stepsOf(
      { '.htaccess': `RewriteEngine On\n${lines.join('\n')}\nRewriteRule ^ - [G]` },
      'http://a.test/',
    );
    expect(steps.slice(3)).toEqual([
      ' ... and 1,997 more lines that came as close',
      '4002 RewriteRule ^ matches "" and answers 410',
    ]);
  });
});

describe('a URL', () => {
  test('keeps its query and port, and is escaped as a browser would', () => {
    expect(traced('Listen 8080', 'http://a.test:8080/é b?x=http://c#top').request).toMatchObject({
      host: 'a.test:8080',
      target: '/%C3%A9%20b?x=http://c',
      scheme: 'http',
    });
  });

  test('names its own host in the handshake, whatever the header says', () => {
    const sites = `Listen 443\n${vhost('*:443', 'a.test', TLS)}${vhost('*:443', 'b.test', TLS.replace('site', 'b'))}`;
    for (const url of ['https://a.test/', 'https://192.0.2.1/'])
      expect(traced(sites, url, { host: 'b.test' }).response).toEqual({ status: 421 });
  });

  test('fails on a port without TLS', () => {
    expect(traced(`Listen 443\n${vhost('*:443', 'a.test')}`, 'https://a.test/').summary).toBe(
      'the TLS handshake fails',
    );
  });

  test.each([
    ['Redirect /a /b\nRedirect 410 /b', ['410 Gone'], undefined],
    ['Redirect /a /b\nRedirect /b /a', ['302 http://a.test/a'], 'loop'],
    ['Redirect /a http://elsewhere.test/', [], 'elsewhere'],
    ['Redirect /a /a/a', { length: 20 }, 'too-many'],
  ])('is followed through %j', (lines, summaries, stopped) => {
    const trace = traced(site(lines), 'http://a.test/a', { follow: true });
    const followed = trace.followed.map(({ summary }) => summary);
    expect(Array.isArray(summaries) ? followed : { length: followed.length }).toEqual(summaries);
    expect(trace.stopped).toBe(stopped);
  });
});

test.each([
  [{ client: 'me' }, 'the client "me" is not an IP address'],
  [{ method: 'GET /' }, '"GET /" is not a method'],
  [{ headers: ['a'] }, '"headers" must be an object'],
  [{ headers: { 'a b': '' } }, '"a b" is not the name of a header'],
  [{ headers: { a: 1 } }, 'the header "a" must be a string'],
  [{ headers: { HOST: 'a' } }, 'give the Host header as "host"'],
  [{ sni: 1 }, '"sni" must be a name'],
  [{ scheme: 'ftp' }, '"scheme" must be'],
])('%j is refused', (more, message) => {
  expect(() => loadOf(site()).route({ ip: '192.0.2.1', port: 80, host: 'a', target: '/', ...more })).toThrow(message);
});

test('--requests says so if the file is empty', () => {
  const { status, stdout, stderr } = route({ 'httpd.conf': site(), log: '' }, '--requests', 'log');
  expect([status, stdout, stderr]).toEqual([0, '', 'vhost-lint: note: there was no request to answer\n']);
});

test('--requests answers a log, and counts the lines that hold no request', () => {
  const line = (request) => `10.1.2.3 - - [10/Oct/2024:13:55:36 +0000] "${request}" 200 5\n`;
  const files = { 'httpd.conf': site('Redirect 410 /'), log: line('GET /a HTTP/1.1') + line('-') + line('\\x16\\x03') };
  const { status, stdout, stderr } = route(files, '--requests', 'log', '--host', 'a.test');
  expect([status, stderr]).toEqual([0, 'vhost-lint: note: log:2: skipped 2 lines with no request for a URL\n']);
  const answer = JSON.parse(stdout);
  expect(answer).toMatchObject({ line: 3, response: { status: 410 }, request: { host: 'a.test', target: '/a' } });
  expect(answer).not.toHaveProperty('trace');
});
