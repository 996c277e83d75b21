import type { State } from './state';

export interface Example {
  readonly title: string;
  /** The rules that it is there to show. */
  readonly shows: readonly string[];
  readonly state: State;
}

function stateOf(url: string, files: Record<string, string>, served: readonly string[] = []): State {
  return {
    files: Object.entries(files).map(([name, text]) => ({ name, text })),
    served: served.join('\n'),
    apache: '',
    request: { url },
  };
}

const DEAD_LINES = `# Apache says "Syntax OK" to this, yet three lines can never work.
# Click a finding to see the request that proves it.
<VirtualHost *:80>
    ServerName www.example.com
    DocumentRoot /srv/www

    Redirect permanent /docs https://docs.example.com
    Redirect permanent /docs/api https://api.example.com/reference

    ProxyPass /app/ http://127.0.0.1:3000/
    ProxyPass /app/socket ws://127.0.0.1:3001/

    RewriteEngine On
    RewriteRule ^shop/(.*)$ https://shop.example.com/$1 [R=301,L]

    <Directory /srv/www>
        Require all granted
    </Directory>
</VirtualHost>
`;

const FRONT_CONTROLLER = `# Nothing is wrong here. Route /css/site.css, then take it off
# the served files below.
RewriteEngine On

RewriteCond %{HTTP_HOST} ^www\\.(.+)$ [NC]
RewriteRule ^ https://%1%{REQUEST_URI} [R=301,L]

RewriteRule ^blog/(\\d{4})/([^/]+)$ /posts/$2 [R=301,L]

RewriteCond %{REQUEST_FILENAME} !-f
RewriteCond %{REQUEST_FILENAME} !-d
RewriteRule ^(.*)$ index.php?page=$1 [QSA,L]
`;

const LOOP = `# [L] ends one pass, and the new URL comes round again.
# Try [END] in its place.
RewriteEngine On
RewriteRule ^(.*)$ app/$1 [L]
`;

const OPEN_DOOR = `<VirtualHost *:80>
    ServerName www.example.com
    DocumentRoot /srv/www

    # Only the office may come in here.
    <Directory /srv/www/admin>
        Require ip 192.0.2.0/24
    </Directory>

    # Added a year later, to cure a 403 somewhere else.
    <Location />
        Require all granted
    </Location>
</VirtualHost>
`;

const MAIN = `# The blog's file is read first, and nobody can reach the shop.
ServerName server.example.net
Listen 80

<Directory /srv>
    Require all granted
</Directory>

IncludeOptional sites/*.conf
`;

const BLOG = `<VirtualHost *:80>
    ServerName example.com
    ServerAlias *.example.com
    DocumentRoot /srv/blog
</VirtualHost>
`;

const SHOP = `<VirtualHost *:80>
    ServerName shop.example.com
    DocumentRoot /srv/shop
</VirtualHost>
`;

export const EXAMPLES: readonly Example[] = [
  {
    title: 'Lines that never work',
    shows: ['shadowed-directive', 'never-matches'],
    state: stateOf('http://www.example.com/docs/api', { 'site.conf': DEAD_LINES }, ['/srv/www/index.html']),
  },
  {
    title: 'An .htaccess, step by step',
    shows: [],
    state: stateOf('https://www.example.com/blog/2024/hello', { '.htaccess': FRONT_CONTROLLER }, [
      'index.php',
      'css/site.css',
    ]),
  },
  {
    title: 'A rewrite loop',
    shows: ['rewrite-loop'],
    state: stateOf('http://example.com/about', { '.htaccess': LOOP }, ['app/index.php']),
  },
  {
    title: 'A lock that keeps nobody out',
    shows: ['access-undone'],
    state: stateOf('http://www.example.com/admin/users.php', { 'site.conf': OPEN_DOOR }, [
      '/srv/www/index.html',
      '/srv/www/admin/users.php',
    ]),
  },
  {
    title: 'The wrong site answers',
    shows: ['shadowed-name'],
    state: stateOf(
      'http://shop.example.com/',
      { 'httpd.conf': MAIN, 'sites/blog.conf': BLOG, 'sites/shop.conf': SHOP },
      ['/srv/blog/index.html', '/srv/shop/index.html'],
    ),
  },
  { title: 'An empty configuration', shows: [], state: stateOf('', { 'site.conf': '' }) },
  { title: 'An empty .htaccess', shows: [], state: stateOf('', { '.htaccess': '' }) },
];
