import { vhost } from '../../support/helpers';
import { ruleCases } from '../cases';
import { htaccess, http, https, mapped, rewrite, section, site } from './shapes';

ruleCases('redirect-loop', {
  fires: {
    'across two vhosts, once': [http('a', 'Redirect / https://a/') + https('a', 'Redirect / http://a/'), 3],
    'inherited from the main server': [`Redirect / https://a/\n${http('a')}${https('a')}`, 1],
    'a path that grows': [http('a', 'Redirect /app /app/new'), 3],
    RedirectMatch: [http('a', 'RedirectMatch ^/(.*)$ http://a/$1'), 3],
    'a RedirectMatch that its target fits': [http('a', 'RedirectMatch shop /shop/'), 3],
    RewriteRule: [https('a', rewrite('RewriteRule ^ https://%{HTTP_HOST}%{REQUEST_URI} [R=301,L]')), 6],
    'by way of the default site': [`${http('a') + https('b', 'Redirect / https://a/')}Listen 443`, 8],
    'one vhost on both ports': [vhost('*:80', 'a', 'Redirect /x /y', 'Redirect /y /x'), 3],
    'through a condition': [site(rewrite('RewriteCond %{QUERY_STRING} id=', 'RewriteRule ^/p$ /p [R]')), 6],
    'through DirectoryIndex': [site('Redirect 301 /index.html /'), 4],
    'against DirectorySlash': [
      htaccess(rewrite('RewriteRule ^(.+)/$ /$1 [R=301,L]'), 'guide/index.html'),
      'public/.htaccess:2',
    ],
    'in a <Location>': [site(section('Location /a', 'Redirect /a/b')), 5],
    'an ErrorDocument that is itself denied': [
      site(section('Location /', 'Require all denied'), 'ErrorDocument 403 http://a.test/no'),
      7,
    ],
    'a lone file under its RewriteBase': [
      { '.htaccess': rewrite('RewriteBase /', 'RewriteRule (.*) /new/$1 [R]'), 'new/index.html': '' },
      '.htaccess:3',
    ],
    'to HTTPS with no condition': [
      { '.htaccess': rewrite('RewriteRule ^ https://%{HTTP_HOST}%{REQUEST_URI} [R]') },
      '.htaccess:2',
    ],
    'at the end of a long list': [
      site(
        rewrite(
          ...Array.from({ length: 600 }, (_, n) => `RewriteRule ^/?old/${n}$ /new/${n} [R,L]`),
          'RewriteRule ^/loop$ /loop [R,L]',
        ),
      ),
      605,
    ],
    "in certbot's HTTPS file": [
      vhost(
        '*:443',
        'a',
        'Redirect / https://a/',
        'SSLCertificateFile /a.pem',
        'Include /etc/letsencrypt/options-ssl-apache.conf',
      ),
      3,
    ],
  },
  quiet: {
    'a default site that unread text may replace': http('a') + https('b', 'Redirect / https://a/'),
    "a proxy's header ends it": htaccess(
      rewrite('RewriteCond %{HTTP:X-Forwarded-Proto} !https', 'RewriteRule ^ https://%{HTTP_HOST}%{REQUEST_URI} [R]'),
    ),
    'a variable of the server ends it': htaccess(
      rewrite('RewriteCond %{ENV:HTTPS} !on', 'RewriteRule ^ https://%{HTTP_HOST}%{REQUEST_URI} [R]'),
    ),
    'a cookie ends it': site(rewrite('RewriteCond %{HTTP_COOKIE} !seen', 'RewriteRule ^/$ / [R,CO=seen:1:a.test]')),
    'a 303 ends a POST': site(rewrite('RewriteCond %{REQUEST_METHOD} POST', 'RewriteRule ^/$ / [R=303]')),
    'whether it is a folder is not known': site(rewrite('RewriteRule ^/(.+)/$ /$1 [R=301,L]')),
    'a <Location> takes the target': site('Redirect / /app/', section('Location /app/', 'Redirect https://b.test/')),
    'the clock decides': site(rewrite('RewriteCond %{TIME_HOUR} <06', 'RewriteRule ^ /night [R]')),
    'the usual HTTP to HTTPS': http('a', 'Redirect / https://a/') + https('a'),
    'TLS ends at a proxy': `Listen 80\n${http('a', 'Redirect / https://a/')}`,
    'HTTPS is in another file': {
      'a.conf': http('a', rewrite('RewriteRule ^ https://%{SERVER_NAME}%{REQUEST_URI} [END,R]')),
    },
    'to a host that is elsewhere': http('a', 'ServerAlias *', 'Redirect / http://other.test/'),
    'a condition': https('a', rewrite('RewriteCond %{HTTPS} off', 'RewriteRule ^ https://a/ [R]')),
    'an .htaccess may be in another folder': {
      '.htaccess': rewrite('RewriteRule (.*) /new/$1 [R]', 'Redirect / /new/'),
    },
    'the engine is off': http('a', 'RewriteRule ^ http://a/ [R]'),
    'an anchored pattern': http('a', 'RedirectMatch ^/$ /app/'),
    'the target is proxied': http('a', 'Redirect / /app/', 'ProxyPass /app/ http://127.0.0.1:3000/'),
    'an internal rewrite': http('a', rewrite('RewriteRule ^/(.*) /index.php/$1 [L]')),
    'inside <If>': http('a', '<If "%{HTTP_HOST} != \'a\'">', 'Redirect / http://a/', '</If>'),
  },
});

const FRONT = ['RewriteCond %{REQUEST_FILENAME} !-f', 'RewriteRule ^(.*)$ index.php/$1 [L]'];
ruleCases('rewrite-loop', {
  fires: {
    'a rule that matches its own result': [
      htaccess(rewrite('RewriteRule ^(.*)$ index.php/$1 [L]')),
      'public/.htaccess:2',
    ],
    'into a folder that is here': [
      htaccess(rewrite('RewriteRule ^(.*)$ app/$1 [L]'), 'app/index.html'),
      'public/.htaccess:2',
    ],
    'two rules, once': [
      htaccess(rewrite('RewriteRule ^a.html$ b.html [L]', 'RewriteRule ^b.html$ a.html [L]')),
      'public/.htaccess:2',
    ],
    'the script is missing from a mapped folder': [mapped({ '.htaccess': rewrite(...FRONT) }), 'www/.htaccess:3'],
    'only under a condition': [
      htaccess(rewrite('RewriteCond %{HTTP_ACCEPT} json', 'RewriteRule (.*) api.php/$1 [L]')),
      'public/.htaccess:3',
    ],
    '[N]': [site(rewrite('RewriteRule ^/a /a [N]')), 5],
    'a missing FallbackResource': [mapped({ 'a.html': '' }, 'None', 'FallbackResource /index.php'), 7],
  },
  quiet: {
    '[END]': htaccess(rewrite('RewriteRule ^(.*)$ index.php/$1 [END]')),
    'the same file again': htaccess(rewrite('RewriteRule ^ index.php [L]')),
    'the script may be built later': htaccess(rewrite(...FRONT)),
    'the folder may come with rules of its own': htaccess(rewrite('RewriteRule ^(.*)$ app/$1 [L]')),
    'the folder that it matches may be made later': htaccess(rewrite('RewriteRule ^(\\.well-known/.*)$ $1 [L]')),
    'it has rules of its own': {
      ...htaccess(rewrite('RewriteRule ^(.*)$ app/$1 [L]')),
      'public/app/.htaccess': rewrite(),
    },
    'a server has one pass': site(rewrite('RewriteRule ^/(.*) /index.php/$1 [L]')),
    'the files are not known': site(section('Directory /srv/www', rewrite(...FRONT))),
    'only on the first pass': htaccess(
      rewrite('RewriteCond %{ENV:REDIRECT_STATUS} ^$', 'RewriteRule (.*) index.php/$1 [L]'),
    ),
    'the file may stand in a subfolder': { '.htaccess': rewrite('RewriteRule ^(.*)$ /index.php/$1 [L]') },
  },
});
