import { ruleCases } from '../cases';
import { directory, htaccess, http, https, lines, mapped, rewrite, section, site, UNREAD, whole } from './shapes';

const ALL = 'ProxyPass / http://127.0.0.1:3000/';
const API = 'ProxyPass /api/ http://127.0.0.1:4000/';
const to = (pattern, path, flags = 'R,L') => `RewriteRule ${pattern} https://b.test/${path} [${flags}]`;
const HOST = 'RewriteCond %{HTTP_HOST} ^a\\.test$';
const FRONT = [
  'RewriteCond %{REQUEST_FILENAME} !-f',
  'RewriteCond %{REQUEST_FILENAME} !-d',
  'RewriteRule . /index.php [L]',
];
const IN_FILE = (line) => `public/.htaccess:${line}`;

ruleCases('shadowed-directive', {
  fires: {
    'an Alias before a ProxyPass': [site('Alias /a /srv/a', ALL), 4],
    'an exclusion that comes too late': [site(ALL, 'ProxyPass /a !'), 5],
    'an exclusion for another path': [site('ProxyPass /b !', ALL, 'Alias /a /srv/a'), 6],
    'a longer Redirect after a shorter': [site('Redirect /a https://b.test/x', 'Redirect /a/b https://b.test/y'), 5],
    'a ProxyPass in a <Location>': [site(API, section('Location /', 'ProxyPass http://127.0.0.1:3000/')), 4],
    "the main server's ProxyPass": [lines(ALL, whole(API)), 5],
    'a narrower pattern': [htaccess(rewrite(to('^p/(\\d+)/?$', '1'), to('^p/(\\d\\d)$', '2'))), IN_FILE(3)],
    'two rules together': [htaccess(rewrite(to('^a$', '1'), to('^b$', '2'), to('^[ab]$', '3'))), IN_FILE(4)],
    'the same condition': [site(rewrite(HOST, to('^/', '1'), HOST, to('^/a', '2'))), 8],
    'a rule before an Alias': [site('Alias /a /srv/a', rewrite(to('^/(.*)', '$1'))), 4],
    'one line that hides three is one finding': [site(ALL, 'Alias /a /srv/a', 'Alias /b /srv/b', API), 7],
    'only info behind a redirect to an HTTPS site that is not here': [
      site('Redirect / https://a.test/', 'Alias /a /srv/a'),
      '5 info',
    ],
    'a later <Location>': [
      site(section('Location /api', 'ProxyPass http://a/'), section('Location /', 'ProxyPass http://b/')),
      5,
    ],
    'a Redirect in a <Location>': [site(section('Location /', 'Redirect https://b.test/'), 'Alias /a /srv/a'), 7],
    'an Alias whose files are not known': [site('Alias /a /srv/a', 'Alias /a/b /srv/b'), 5],
    'the HTTPS site lacks it': [
      site('Alias /a /srv/a', 'Redirect / https://a.test/') + https('a.test', 'DocumentRoot /srv/www'),
      4,
    ],
    'a redirect after the front controller': [htaccess(rewrite(...FRONT, to('^old$', '')), 'index.php'), IN_FILE(5)],
  },
  quiet: {
    'an earlier <Location>': site(
      section('Location /', 'ProxyPass http://b/'),
      section('Location /api', 'ProxyPass http://a/'),
    ),
    'a <Location> excludes it': site(ALL, section('Location /a', 'ProxyPass !'), 'Alias /a /srv/a'),
    'a file gets past the front controller': htaccess(rewrite(...FRONT, to('^old', '')), 'old.html'),
    'a folder that a checkout may lack': htaccess(rewrite(...FRONT, 'RewriteRule ^uploads/ - [F]')),
    'a denial behind a denial': htaccess(rewrite('RewriteRule ^a - [F]', 'RewriteRule ^ab - [F]')),
    'the longer path first': site(API, ALL),
    'an exclusion': site('ProxyPass /a !', ALL, 'Alias /a /srv/a'),
    'an exclusion for a part of it': site('ProxyPass /a/css !', ALL, 'Alias /a /srv/a'),
    'prefixes go by whole segments': site('Redirect /a /x', 'Redirect /ab /y'),
    'the same response': site('ProxyPass / http://127.0.0.1:4000/', 'ProxyPass /api/ http://127.0.0.1:4000/api/'),
    'the same response after the redirect':
      http('a', 'Redirect / https://a/', 'Alias /a /srv/a') + https('a', 'Alias /a /srv/a'),
    'a fallback': site(section('IfModule rewrite_module', rewrite('RewriteRule ^/a - [F]')), 'RedirectMatch 404 ^/a'),
    'a last catch-all': htaccess(rewrite(to('^$', '1'), to('.', '2'), to('^', '3'))),
    'another condition': site(rewrite(HOST, to('^/', '1'), to('^/a', '2'))),
    'letter case': htaccess(rewrite(to('^a$', '1'), to('^a$', '2', 'R,L,NC'))),
    'no [L]': htaccess(rewrite('RewriteRule ^ - [E=A:1]', to('^a$', '2'))),
    'a skip jumps over it': htaccess(rewrite(HOST, 'RewriteRule ^ - [S=1]', to('^', '1'), to('^a$', '2'))),
    'a rule between makes its path': htaccess(rewrite(to('^a$', '1'), 'RewriteRule ^b$ a', to('^a$', '2'))),
    'a subrequest gets past a redirect': htaccess(
      rewrite('RewriteRule ^index.html$ /x [R,L]', 'RewriteRule ^index.html$ app.php [L]'),
    ),
    'a look-ahead is not decided': site(
      'RedirectMatch ^/(?!keep) https://b.test/',
      'Alias /a /srv/a',
      'Alias /keep /srv/k',
    ),
    'it acts in another vhost': {
      'httpd.conf': lines('Listen 80', http('a', ALL, 'Include a.conf'), http('b', 'Include a.conf')),
      'a.conf': 'Alias /a /srv/a',
    },
    "a vhost overrules the main server's Alias": lines('Alias /a /srv/a', whole('Alias /a /srv/b')),
  },
});

ruleCases('never-matches', {
  fires: {
    'a slash in a folder': [htaccess(rewrite(to('^/a$', ''))), IN_FILE(2)],
    'no slash in a vhost': [site(rewrite(to('^(a|b)$', ''))), 5],
    'text after the end': [htaccess(rewrite(to('^a$/b', ''))), IN_FILE(2)],
    'a path in <Files>': [htaccess(section('Files admin/a.php', 'Require all denied')), IN_FILE(1)],
    'a Redirect with no slash': [htaccess('Redirect 301 old.html /new.html'), IN_FILE(1)],
    'a scheme in a host': [site(rewrite('RewriteCond %{HTTP_HOST} ^http://a', to('^', ''))), 5],
    'only info where it is negated': [site(rewrite('RewriteCond %{REQUEST_URI} !^a', to('^', ''))), '5 info'],
    'two hosts with no [OR]': [site(rewrite(HOST, 'RewriteCond %{HTTP_HOST} =b.test', to('^', ''))), 6],
    'HTTPS as a number': [site(rewrite('RewriteCond %{HTTPS} =1', to('^', ''))), 5],
    "a Redirect without its folder's path": [
      mapped({ 'blog/.htaccess': 'Redirect /old /new' }),
      'www/blog/.htaccess:1',
    ],
  },
  quiet: {
    'two hosts with [OR]': site(rewrite(`${HOST} [OR]`, 'RewriteCond %{HTTP_HOST} =b.test', to('^', ''))),
    'a start and an end': site(rewrite('RewriteCond %{HTTP_HOST} ^a', 'RewriteCond %{HTTP_HOST} test$', to('^', ''))),
    'an Alias gives the folder that path': mapped(
      { 'blog/.htaccess': 'Redirect /old/a /new' },
      'All',
      'Alias /old /srv/www/blog',
    ),
    'an optional slash': htaccess(rewrite(to('^/?a$', ''))),
    'one alternative can match': htaccess(rewrite(to('^(/a|b)$', ''))),
    'a rule before it gives a whole path': htaccess(rewrite('RewriteRule ^b$ /a', to('^/a$', ''))),
    'it is written for both contexts': htaccess(rewrite(to('^/a$', ''), to('^a$', ''))),
    'a snippet': { 'rules.conf': rewrite(to('^a$', ''), to('^/b$', '')) },
    'a snippet that is used in both': {
      'httpd.conf': whole('Include r.conf', directory('/srv/www', 'Include r.conf')),
      'r.conf': rewrite(to('^/a$', '')),
    },
    'in <If> a rule sees the file name': site(section('If true', rewrite(to('^/srv', '')))),
    'a forward proxy sees URLs': whole('ProxyRequests On', rewrite('RewriteRule ^proxy:http://b - [F]')),
  },
});

ruleCases('misread-pattern', {
  fires: {
    'a query': [htaccess(rewrite(to('^a\\?id=(\\d+)$', '$1'))), IN_FILE(2)],
    'a query with a bare question mark': [htaccess(rewrite(to('^a.php?id=1$', ''))), IN_FILE(2)],
    'a query in a Redirect': [htaccess('Redirect 301 /a.php?id=1 /b'), IN_FILE(1)],
    'a host': [htaccess(rewrite(to('^http://www.a.test/(.*)', '$1'))), IN_FILE(2)],
    'a regular expression in a Redirect': [htaccess('Redirect 301 /a/(.*) /b/$1'), IN_FILE(1)],
    'one in <Files>': [htaccess(section('Files "\\.(ini|sql)$"', 'Require all denied')), IN_FILE(1)],
    'a test for a file in a vhost, once': [
      site(
        rewrite(
          'RewriteCond %{REQUEST_FILENAME} !-f',
          'RewriteCond %{REQUEST_FILENAME} !-d',
          'RewriteRule ^ /index.php',
        ),
      ),
      5,
    ],
    'an escape': [htaccess('Redirect 301 /my%20page /b'), IN_FILE(1)],
  },
  quiet: {
    'an escape is refused': htaccess(rewrite('RewriteRule %20 - [F]')),
    'an optional letter': htaccess(rewrite(to('^a\\.html?$', ''))),
    'an escaped question mark is refused': htaccess(rewrite('RewriteRule \\? - [F]')),
    'a query in THE_REQUEST': htaccess(rewrite('RewriteCond %{THE_REQUEST} a\\?id=1', to('^a$', ''))),
    wildcards: htaccess(section('Files ".ht*"', 'Require all denied')),
    'parentheses in a path': htaccess('Redirect 301 /wiki/Bar_(unit) /b'),
    'a test for a file in a folder': htaccess(
      rewrite('RewriteCond %{REQUEST_FILENAME} !-f', 'RewriteRule ^ index.php'),
    ),
    'a rule before it has made a file name': site(
      rewrite('RewriteRule ^/(.*) /srv/www/$1', 'RewriteCond %{REQUEST_FILENAME} !-f', 'RewriteRule ^ /index.php'),
    ),
    'a tilde': site(section('Location ~ ^/(a|b)', 'Require all denied')),
  },
});

ruleCases('ignored-rewrite', {
  fires: {
    'no engine, once': [whole(to('^/a', ''), to('^/b', '')), 4],
    'the engine is on only in a folder': [whole(to('^/a', ''), directory('/srv/www', rewrite())), 4],
    'in an .htaccess file': [mapped({ '.htaccess': to('^a', '') }), 'www/.htaccess:1'],
    'no vhost inherits it': [lines(rewrite(to('^/a', '')), whole()), 2],
    'a condition with no rule': [htaccess(rewrite(to('^a', ''), HOST)), IN_FILE(3)],
    'only info where unread text may switch it on': [whole(to('^/a', '')) + UNREAD, '4 info'],
    'only info in a lone file': [htaccess(to('^a', '')), `${IN_FILE(1)} info`],
  },
  quiet: {
    'its rule is misspelt': htaccess(rewrite(HOST, 'RewriteRul ^a b')),
    'it is switched off': whole('RewriteEngine Off', to('^/a', '')),
    "the main server's engine is on": lines(rewrite(), whole(to('^/a', ''))),
    "a parent folder's is": mapped({ '.htaccess': rewrite(), 'a/.htaccess': to('^a', '') }),
    "the vhost's unread text may switch it on": whole(to('^/a', ''), UNREAD),
    'a lone file under another': { ...htaccess(to('^a', '')), '.htaccess': rewrite() },
    'a vhost inherits it': lines(rewrite(to('^/a', '')), whole('RewriteOptions Inherit')),
    'the main server answers on another port': lines(rewrite(to('^/a', '')), whole(), 'Listen 81'),
    'a snippet of conditions': { 'bots.conf': HOST },
  },
});
