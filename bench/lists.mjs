// Long lists, as sites that moved keep them, and trees with many files. Each list has one mistake, on its last line.
import { headWith, times } from './inputs.mjs';

export const SERVER = `${headWith('authz_host', 'dir', 'rewrite', 'proxy', 'proxy_http')}DocumentRoot /srv/www
<Directory /srv/www>
  AllowOverride All
  Require all granted
</Directory>
RewriteEngine On
`;

const inServer = (line, mistake) => (count) => ({ 'httpd.conf': `${SERVER}${times(count, line)}${mistake}\n` });
const inHtaccess = (line, mistake) => (count) => ({
  '.htaccess': `RewriteEngine On\n${times(count, line)}${mistake}\n`,
});

const NEGOTIATION = (n) => `RewriteEngine On
RewriteCond %{HTTP_ACCEPT} json
RewriteRule ^(.*)$ https://data.example.org/${n}/$1 [R=303,L]
RewriteRule ^/?v1/(.*)$ https://example.org/$1 [R,L]
`;

const folders = (textOf) => (count) => ({
  'httpd.conf': SERVER,
  ...Object.fromEntries(Array.from({ length: count }, (_, n) => [`srv/www/${n}/.htaccess`, textOf(n)])),
  'srv/www/last/.htaccess': textOf(0).replace('/?', '/'),
});

export const LISTS = {
  redirects: inServer((n) => `Redirect 301 /old/${n}/ /new/${n}/\n`, 'Redirect 301 /again/ /again/'),
  'rewrite rules': inServer(
    (n) => `RewriteRule ^/post/${n}/(\\d+)/?$ /article/${n}?page=$1 [R=301,L]\n`,
    'RewriteRule ^/post/7/(\\d\\d)$ /other/$1 [R=301,L]',
  ),
  proxies: inServer(
    (n) => `ProxyPass /service/${n}/ http://127.0.0.1:9001/${n}/\n`,
    'ProxyPass /service/7/admin/ http://127.0.0.1:9002/',
  ),
  'unanchored patterns': inServer(
    (n) => `RedirectMatch 301 /story-${n}\\.html$ /stories/${n}\n`,
    'RedirectMatch 301 /old/story-7\\.html$ /other',
  ),
  'patterns with ^/? in an .htaccess': inHtaccess(
    (n) => `RewriteRule ^/?item-${n}/?$ /items/${n} [R=301,NC,L]\n`,
    'RewriteRule ^item-7$ /other [R=301,L]',
  ),
  'one pattern under different conditions': inHtaccess(
    (n) => `RewriteCond %{QUERY_STRING} ^id=${n}$\nRewriteRule ^show\\.php$ /shows/${n}? [R=301,L]\n`,
    'RewriteCond %{QUERY_STRING} ^id=7$\nRewriteRule ^show\\.php$ /other? [R=301,L]',
  ),
  'a condition for each host': inServer(
    (n) => `RewriteCond %{HTTP_HOST} ^shop${n}\\.example$ [NC]\nRewriteRule ^/(.*)$ /shops/${n}/$1 [L]\n`,
    'RewriteRule ^/again$ /again [R=301,L]',
  ),
  duplicates: inHtaccess(
    (n) => `RewriteRule ^page-${n % 100}\\.html$ /pages/${n % 100} [R=301,L]\n`,
    'RewriteRule ^page-7\\.html$ /other [R=301,L]',
  ),
  'equal .htaccess files': folders(() => NEGOTIATION(0)),
  'different .htaccess files': folders(NEGOTIATION),
};

export const WORDPRESS = `# BEGIN WordPress
<IfModule mod_rewrite.c>
RewriteEngine On
RewriteRule .* - [E=HTTP_AUTHORIZATION:%{HTTP:Authorization}]
RewriteBase /
RewriteRule ^index\\.php$ - [L]
RewriteCond %{REQUEST_FILENAME} !-f
RewriteCond %{REQUEST_FILENAME} !-d
RewriteRule . /index.php [L]
</IfModule>
# END WordPress
`;

const OTHERS = ['js', 'css', 'php', 'png', 'json', 'md', 'html', 'py', 'yml', 'conf'];

/** A repository with one Apache file. A tenth of the rest end in .conf, so they have to be read. */
export function foreignFiles(count) {
  const files = { '.htaccess': WORDPRESS };
  for (let n = 0; n < count; n++)
    files[`src/${n >> 10}/${n >> 5}/file${n}.${OTHERS[n % 10]}`] = `[section]\nkey = ${n}\n`;
  return files;
}
