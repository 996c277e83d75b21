// What the benchmark lints. Each function gives file names and their contents.

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('');

const MODULES = process.env.APACHE_MODULES ?? '/usr/lib/apache2/modules';
const HEAD = `${['mpm_event', 'authz_core', 'alias', 'macro'].map((name) => `LoadModule ${name}_module ${MODULES}/mod_${name}.so\n`).join('')}ServerName main.example.net
ErrorLog /dev/null
Listen 80
Listen 8080
`;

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

export function hosting(count) {
  const files = { 'httpd.conf': `${HEAD}Include sites/*.conf\n` };
  for (let n = 0; n < count; n++) files[`sites/site${n}.conf`] = site(n);
  return files;
}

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
