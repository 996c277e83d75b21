// Configurations of many sites that look alike. The seeded ones have a few lines and files that single some of them out.
import { vhost } from './helpers';
import { randomFrom } from './random';

export const plain = (label, ...more) => vhost('*:80', `${label}.example.com`, ...more);

/** The sites are s100, s101 and so on. */
export function hosting(siteOf = (label) => plain(label), { main = '', count = 120, ...others } = {}) {
  const sites = Array.from({ length: count }, (_, n) => `s${100 + n}`).map((label) => [
    `sites/${label}.conf`,
    siteOf(label),
  ]);
  const head = `Listen 80\nServerName main.example.net\n<Directory /srv>\nRequire all granted\n</Directory>\n`;
  return { 'httpd.conf': `${head}${main}\nInclude sites/*.conf\n`, ...Object.fromEntries(sites), ...others };
}

const HEAD = `Listen 80
Listen 443
ServerName main.example.net
«¦NameVirtualHost *:80¦Define LOGS /var/log»
«¦DocumentRoot /srv/www¦RewriteEngine On»
<Directory />
«Require all denied¦Require all granted¦Require all granted¦Require all granted»
</Directory>
<Macro Canonical $name>
Redirect /home http://$name/index.html
</Macro>`;

const NAMES = `ServerName «@L@.example.com¦@L@.example.com¦www.@L@.com¦@L@.co.uk»
«¦ServerAlias www.@L@.example.org¦ServerAlias *.@L@.example.com¦ServerAlias @L@.preview.example.net¦ServerAlias @L@-test.example.com¦ServerAlias @L@.*»`;

const LINES = [
  'DocumentRoot /srv/@L@/public',
  'DocumentRoot /srv/@L@\n<Directory /srv/@L@>\nRequire all granted\n</Directory>',
  'ErrorLog /var/log/@L@-error.log',
  'ServerAdmin admin@@L@.example.com',
  'Redirect /old http://@L@.example.com/new',
  'Redirect /help http://@OTHER@.example.com/help',
  'Alias /static /srv/@L@/static',
  'ProxyPass /api/ http://@L@.internal/',
  'RewriteEngine On\nRewriteCond %{HTTP_HOST} ^www\\.@L@\\.\nRewriteRule ^/(.*)$ http://@L@.example.com/$1 [R=301,L]',
  '<IfModule mod_none.c>\nHeader set X-Site @L@\n</IfModule>',
  '<IfDefine STAGING>\n«Redirect / /¦ServerAlias staging.@L@.example.com»\n</IfDefine>',
  '<IfDefine @L@>\nKeepAlive Yes\n</IfDefine>',
  'Use Canonical @L@.example.com',
  'Include common.conf',
  'IncludeOptional extra/@L@.conf',
  'ServerPath /@L@',
  '# vhost-lint-disable-next-line\nKeepAlive Yes',
];

const IN_MAIN = [
  '<Directory /srv/@OTHER@>\nRequire all «granted¦denied»\n</Directory>',
  'Define @OTHER@',
  'Define STAGING',
  'Redirect /help http://@OTHER@.example.com/help',
  'ServerAdmin root@example.net',
  'ServerName @OTHER@.example.com«¦:8080»',
  'MDomain @OTHER@.example.com',
  'Include sites/@OTHER@.conf',
];

const odd = (lines) => `<VirtualHost «*:80¦*:80¦*:443¦*¦192.0.2.1:80»>\n${lines}\n</VirtualHost>`;
const ODD = [
  odd('ServerName «@OTHER@¦www.@OTHER@¦@OTHER@-test¦shop.@OTHER@».example.com'),
  odd(
    'ServerName odd.example.net\nServerAlias «*¦*.example.com¦*.com¦@OTHER@*¦*7.example.com¦www.*¦*.@OTHER@.example.com»',
  ),
  odd('ServerName odd.example.net\nRedirect /help http://@OTHER@.example.com/help'),
  odd('ServerName odd.example.net\nDefine STAGING'),
  odd(''),
  'Undefine STAGING',
  ...IN_MAIN,
];

/** With `isEdited`, the same configuration after one or two edits. */
export function generateHosting(seed, isEdited = false) {
  const { pick, chance, some, fill } = randomFrom(seed);
  const labels = Array.from({ length: 110 }, (_, n) => fill(`«site¦site¦shop¦my-shop»${n}`));
  const filled = (text) => fill(text).replace(/@OTHER@/g, () => pick(...labels));
  const vhostOn = (port, names) =>
    `<VirtualHost *:${port}>\n${names}\n${port === 443 ? 'SSLEngine on\nSSLCertificateFile /etc/ssl/@L@.pem\n' : ''}${some(0, 3, () => pick(...LINES)).join('\n')}\n</VirtualHost>\n`;
  const families = some(1, 2, () => {
    const names = fill(NAMES);
    const vhosts = [vhostOn(80, names), ...(chance(0.5) ? [vhostOn(443, names)] : [])].map(filled);
    return chance(0.5)
      ? vhosts
      : [vhosts.join('') + (chance(0.1) ? '<Directory /srv/@L@>\nRequire all granted\n</Directory>\n' : '')];
  });
  const around = () => some(0, 1, () => pick(...IN_MAIN)).join('\n');
  const files = {
    'httpd.conf': filled(`${HEAD}\n${around()}\nInclude sites/*.conf\n${around()}\n`),
    'common.conf': fill('«ServerSignature Off¦Redirect /a /b\nRedirect /a/c /d¦ServerAlias shared.example.com»\n'),
    [`extra/${pick(...labels)}.conf`]: 'KeepAlive Yes\n',
  };
  for (const [n, label] of labels.entries())
    for (const [index, text] of pick(...families).entries())
      files[`sites/${label}${index ? '-ssl' : ''}.conf`] = `# Site ${n}\n${text.replaceAll('@L@', label)}`;
  for (const text of some(0, 2, () => pick(...ODD))) files[`sites/${pick(...labels)}-odd.conf`] = filled(`${text}\n`);
  const anySite = () => `sites/${pick(...labels)}.conf`;
  const edits = [
    () => (files[`sites/${pick(...labels)}-new.conf`] = filled(`${pick(...ODD)}\n`)),
    () => (files['httpd.conf'] += filled(`${pick(...IN_MAIN, 'Redirect gone /old', 'Alias /static /srv/all')}\n`)),
    () => (files['common.conf'] += 'Redirect /c /d\n'),
    () => delete files[anySite()],
    (path = anySite()) => (files[path] &&= files[path].replace('</VirtualHost>', 'Redirect /x /y\n$&')),
    (path = anySite()) => Object.assign(files, { [`sites/${pick('0', 'z')}.conf`]: files[path] ?? '', [path]: '' }),
  ];
  for (const edit of isEdited ? some(1, 2, () => pick(...edits)) : []) edit();
  return files;
}
