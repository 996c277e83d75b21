// What the benchmark lints. Each function gives file names and their contents.

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('');

const MODULES = process.env.APACHE_MODULES ?? '/usr/lib/apache2/modules';
export const headWith = (
  ...modules
) => `${['mpm_event', 'authz_core', 'alias', ...modules].map((name) => `LoadModule ${name}_module ${MODULES}/mod_${name}.so\n`).join('')}ServerName main.example.net
ErrorLog /dev/null
Listen 80
Listen 8080
`;
const HEAD = headWith('macro');

/** Two vhosts, as a hosting company has them: one redirects to the other. */
export function site(n, { name = `site${n}.example.com`, address = '*', wildcard = n % 10 === 0 } = {}) {
  const names = `    ServerName ${name}\n    ServerAlias www.${name}${wildcard ? ` *.users.${name}` : ''}`;
  return `# Site ${n}
<VirtualHost ${address}:80>
${names}
    Redirect permanent / http://${name}:8080/
</VirtualHost>
<VirtualHost ${address}:8080>
${names}
    ServerAdmin admin@${name}
    DocumentRoot "/tmp"
    <Directory "/tmp">
        Options -Indexes +FollowSymLinks
        AllowOverride None
        Require all granted
    </Directory>
</VirtualHost>
`;
}

export function hosting(count, siteOf = site, head = HEAD) {
  const files = { 'httpd.conf': `${head}Include sites/*.conf\n` };
  for (let n = 0; n < count; n++) files[`sites/site${n}.conf`] = siteOf(n);
  return files;
}

/** Each has an address of its own in ServerAdmin, so none can stand for another and all are read. */
export const unlikeHosting = (count) => hosting(count, (n) => site(n).replace('admin@', `user${n}@`));

/** A canonical host, a moved section, a back end, a denial and a front controller. */
const rewritingSite = (n) => String.raw`<VirtualHost *:80>
    ServerName site${n}.example.com
    ServerAlias www.site${n}.example.com
    DocumentRoot /srv/site${n}/public
    RewriteEngine On
    RewriteCond %{HTTP_HOST} ^www\.site${n}\.example\.com$ [NC]
    RewriteRule ^/(.*)$ http://site${n}.example.com/$1 [R=301,L]
    RewriteRule ^/blog/(\d{4})/([^/]+)/?$ /posts/$2 [R=301,L]
    RewriteRule \.(?:bak|sql)$ - [F]
    ProxyPass /api/ http://127.0.0.1:${10_000 + n}/
    <Directory /srv/site${n}/public>
        Require all granted
        RewriteEngine On
        RewriteCond %{REQUEST_FILENAME} !-f
        RewriteRule ^ index.php [END]
    </Directory>
</VirtualHost>
`;

export const rewriting = (count) => hosting(count, rewritingSite, headWith('dir', 'rewrite', 'proxy', 'proxy_http'));

const oneFile = (text) => ({ 'httpd.conf': HEAD + text });

export const SHAPES = {
  'one huge file': (count) => oneFile(times(count, (n) => site(n))),
  'one macro for every site': (count) =>
    oneFile(`<Macro Site $n>\n${site('$n')}</Macro>\n${times(count, (n) => `Use Site ${n}\n`)}`),
  'a wildcard alias on every site': (count) => oneFile(times(count, (n) => site(n, { wildcard: true }))),
  'an address for every site': (count) =>
    oneFile(times(count, (n) => site(n, { address: `10.0.${n >> 8}.${n & 255}` }))),
  'every site with the same name': (count) => oneFile(times(count, (n) => site(n, { name: 'example.com' }))),
};
