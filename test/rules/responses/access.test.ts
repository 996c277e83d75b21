import { ruleCases } from '../cases';
import { directory, htaccess, http, LOGIN, lines, mapped, rewrite, section, site, UNREAD, whole } from './shapes';

const CLOSED = directory('/', 'Require all denied');
const rooted = (...more) => http('a', 'DocumentRoot /srv/a', ...more);
ruleCases('document-root-denied', {
  fires: {
    'a grant for the wrong folder': [CLOSED + rooted(directory('/srv/ab', 'Require all granted')), 6],
    "2.2's grant under 2.4's denial": [CLOSED + rooted(directory('/srv/a', 'Order allow,deny', 'Allow from all')), 6],
    'on 2.2': [
      directory('/', 'AllowOverride None', 'Order deny,allow', 'Deny from all') + rooted(),
      8,
      { apache: '2.2' },
    ],
    'a longer path wins over a later one': [
      directory('/srv', 'Require all denied') + directory('/', 'Require all granted') + rooted(),
      9,
    ],
    'only info where .htaccess may open it': [CLOSED + rooted(directory('/srv/a', 'AllowOverride All')), '6 info'],
    '2.2 reads .htaccess files unless told not to': [
      directory('/', 'Deny from all') + rooted(),
      '6 info',
      { apache: '2.2' },
    ],
    'beside a rule for another path': [CLOSED + rooted(rewrite('RewriteRule ^/old$ /new [R,L]')), 6],
    'beside a status page': [
      CLOSED + rooted(section('Location /status', 'SetHandler server-status', 'Require local')),
      6,
    ],
  },
  quiet: {
    'some file types are open': CLOSED + rooted(section('FilesMatch \\.html$', 'Require all granted')),
    'a path in it is open': CLOSED + rooted(section('Location /reports', 'Require all granted')),
    'an AliasMatch takes every path':
      CLOSED + rooted('AliasMatch ^/(.*) /srv/b/$1', directory('/srv/b', 'Require all granted')),
    'some addresses get in': CLOSED + rooted(directory('/srv/a', 'Require ip 10.1')),
    'a wildcard grant': CLOSED + directory('/srv/*', 'Require all granted') + rooted(),
    'a login': CLOSED + rooted(directory('/srv/a/', 'Require valid-user')),
    'a <Location> opens it': CLOSED + rooted('<Location />', 'Require all granted', '</Location>'),
    'a pattern may open it': `${CLOSED}<DirectoryMatch ^/srv>\nRequire all granted\n</DirectoryMatch>\n${rooted()}`,
    'it only proxies': CLOSED + rooted('ProxyPass / http://127.0.0.1:3000/'),
    'it only redirects': CLOSED + rooted('Redirect permanent / https://a/'),
    'a deliberate deny-all default site': rooted(directory('/srv/a', 'Require all denied')) + http('b'),
    'an unread include may open it': CLOSED + rooted(UNREAD),
  },
});

const ALIAS = 'Alias /theme/ /srv/theme/';
ruleCases('alias-denied', {
  fires: {
    'outside what is granted': [whole(ALIAS) + CLOSED, 4],
    'a grant for another path does not help': [
      whole(ALIAS, section('Location /other', 'Require all granted')) + CLOSED,
      4,
    ],
    "the main server's, in every vhost": [`${ALIAS}\n${whole()}${CLOSED}`, 1],
    AliasMatch: [whole('AliasMatch ^/i/(.*) /opt/i/$1') + CLOSED, 4],
  },
  quiet: {
    'a part of what an AliasMatch leads to is open':
      whole('AliasMatch ^/i/(.*) /opt/i/$1', directory('/opt/i/a', 'Require all granted')) + CLOSED,
    'a <Location> opens it': whole(ALIAS, section('Location /theme', 'Require all granted')) + CLOSED,
    'one vhost opens it': `${ALIAS}\n${whole()}${http('b.test', directory('/srv/theme', 'Require all granted'))}${CLOSED}`,
    'it is closed by its own name': whole(ALIAS, directory('/srv/theme', 'Require all denied')),
    'an unread include may open it': whole(ALIAS) + CLOSED + UNREAD,
  },
});

const FORBIDDING = { '.htaccess': rewrite('RewriteRule \\.ini$ - [F]') };
const OPEN = section('Location /', 'Require all granted');
ruleCases('access-undone', {
  fires: {
    'a grant beside a login': [htaccess(lines('Require all granted', LOGIN)), 'public/.htaccess:5'],
    'a grant beside a limit': [
      htaccess(lines('Require all granted', section('LimitExcept GET', 'Require all denied'))),
      'public/.htaccess:3',
    ],
    'Satisfy Any with no denial': [htaccess(lines(LOGIN, 'Satisfy Any')), 'public/.htaccess:4'],
    'Allow is last in the order': [
      htaccess('Order deny,allow\nDeny from 192.0.2.9\nAllow from all'),
      'public/.htaccess:2',
    ],
    'a <Location> over a <Directory>': [site(section('Directory /srv/www/staff', 'Require ip 10.1'), OPEN), 5],
    'a wider <Location> after a narrower': [site(section('Location /admin', 'Require ip 10.1'), OPEN), 5],
    'a <Location> over <Files>': [site(section('Files .env', 'Require all denied'), OPEN), 5],
    "a subfolder's rules": [mapped({ ...FORBIDDING, 'a/.htaccess': rewrite(), 'a/x.ini': '' }), 'www/a/.htaccess:1'],
    'only info where one section says all both ways': [
      htaccess('Require all denied\nRequire all granted'),
      'public/.htaccess:1 info',
    ],
    'a pattern for every path': [
      site(section('Location /admin', 'Require ip 10.1'), section('LocationMatch ^/', 'Require all granted')),
      5,
    ],
    'a pattern for every name': [
      htaccess(lines(section('Files a.txt', 'Require all denied'), section('FilesMatch .*', 'Require all granted'))),
      'public/.htaccess:2',
    ],
  },
  quiet: {
    'an address or a password': htaccess(lines('Require ip 10.1', LOGIN)),
    'both are needed': htaccess(section('RequireAll', 'Require all granted', 'Require not ip 10.1')),
    'a grant for reading only': htaccess(
      lines(section('Limit GET', 'Require all granted'), section('LimitExcept GET', LOGIN)),
    ),
    'Satisfy Any with a denial': htaccess(lines(LOGIN, 'Deny from all', 'Allow from 10.1', 'Satisfy Any')),
    'a narrower path is opened': site(section('Location /', LOGIN), section('Location /health', 'Require all granted')),
    'the grant comes first': site(OPEN, section('Location /admin', 'Require ip 10.1')),
    'the later section adds to it': site(
      section('Directory /srv/www', LOGIN),
      section('Location /', 'AuthMerging And', 'Require all granted'),
    ),
    'the whole disk is closed': CLOSED + whole(OPEN),
    "a vhost overrules the main server's section":
      directory('/srv/www', 'Require all denied') + whole(directory('/srv/www', 'Require all granted')),
    'it holds in another vhost': `${section('Files .env', 'Require all denied')}\n${whole(OPEN)}${http('b.test', 'DocumentRoot /srv/b')}`,
    'the requests are proxied': site('ProxyPass / http://127.0.0.1:3000/', section('Directory /srv/www', LOGIN), OPEN),
    'the subfolder has no such file': mapped({ ...FORBIDDING, 'a/.htaccess': rewrite(), 'a/x.html': '' }),
    'the subfolder inherits': mapped({
      ...FORBIDDING,
      'a/.htaccess': rewrite('RewriteOptions InheritBefore'),
      'a/x.ini': '',
    }),
  },
});

ruleCases('ignored-htaccess', {
  fires: {
    'in the root': [mapped({ '.htaccess': '# Settings\nOptions -Indexes' }, 'None'), 'www/.htaccess:2'],
    'further down': [mapped({ 'a/b/.htaccess': 'Require all denied' }, 'None'), 'www/a/b/.htaccess:1'],
  },
  quiet: {
    'it is allowed': mapped({ '.htaccess': 'Options -Indexes' }),
    'it has only comments': mapped({ '.htaccess': '# Nothing' }, 'None'),
    'a deeper section allows it': mapped(
      { 'a/.htaccess': 'Options -Indexes' },
      'None',
      directory('/srv/www/a', 'AllowOverride All'),
    ),
    'it is included': mapped(
      { '.htaccess': 'Options -Indexes' },
      'None',
      directory('/srv/www', 'Include /srv/www/.htaccess'),
    ),
    'no site serves its folder': mapped({ '../other/.htaccess': 'Options -Indexes' }, 'None'),
  },
});

ruleCases('override-not-allowed', {
  fires: {
    'the first line of a kind': [
      mapped({ '.htaccess': lines('Require all granted', rewrite('RewriteRule a b')) }, 'AuthConfig'),
      'www/.htaccess:2',
    ],
    'Options does not cover MultiViews': [
      mapped({ '.htaccess': 'Options -Indexes -MultiViews' }, 'Options'),
      'www/.htaccess:1',
    ],
    'inside a section': [mapped({ '.htaccess': section('Files a', 'Deny from all') }, 'FileInfo'), 'www/.htaccess:2'],
  },
  quiet: {
    'All covers MultiViews': mapped({ '.htaccess': 'Options -MultiViews' }),
    'AllowOverrideList names it': mapped({ '.htaccess': 'Redirect /a /b' }, 'None\nAllowOverrideList Redirect'),
    Nonfatal: mapped({ '.htaccess': 'Redirect /a /b' }, 'AuthConfig Nonfatal=Override'),
    'a lone file': htaccess('Options -MultiViews'),
  },
});

ruleCases('open-proxy', {
  fires: {
    ProxyRequests: [whole('ProxyRequests On'), 4],
    'a site file that lets everyone in': [site('ProxyRequests On', section('Proxy *', 'Require all granted')), 4],
    'only info where the rest is not here': [site('ProxyRequests On'), '4 info'],
    'a capture after the host': [site(rewrite('RewriteRule ^/api(.*) http://backend$1 [P]')), 5],
    'under a folder that is not here': [
      htaccess(rewrite('RewriteRule ^go/docs(.*) https://docs.test$1 [R]')),
      'public/.htaccess:2',
    ],
    "a folder's path has no slash": [
      htaccess(rewrite('RewriteRule ^(.*)$ https://b.test$1 [R]')),
      'public/.htaccess:2',
    ],
    'a URL from the query': [site(rewrite('RewriteCond %{QUERY_STRING} ^to=(.*)', 'RewriteRule ^/go$ %1 [R]')), 6],
    ProxyPassMatch: [site('ProxyPassMatch ^/to/(.*) http://$1'), 4],
  },
  quiet: {
    'the capture starts with a slash': htaccess(rewrite('RewriteRule ^go/docs(/.*) https://docs.test$1 [R]')),
    'it is limited': whole('ProxyRequests On', section('Proxy *', 'Require ip 10.1')),
    'it listens on loopback': 'Listen 127.0.0.1:3128\nProxyRequests On',
    "a server's path starts with a slash": site(rewrite('RewriteRule ^(.*)$ https://b.test$1 [R]')),
    'the capture has no dot': site(rewrite('RewriteRule ^/u/(\\w+)$ https://$1.b.test/ [R]')),
    'the domain comes after it': site(rewrite('RewriteRule ^/u/([^/]+)$ https://$1.b.test/ [R]')),
    'the host is the one asked for': site(
      rewrite('RewriteCond %{HTTP_HOST} ^www\\.(.+)', 'RewriteRule ^ http://%1%{REQUEST_URI} [R]'),
    ),
    'a login comes first': site('ProxyPassMatch ^/to/(.*) http://$1', section('Location /to', LOGIN)),
  },
});
