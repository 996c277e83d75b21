// Seeded configurations of one or two sites, with requests for them. They are written for /srv and the ports 80 and 443.
import { randomFrom } from './random';
import { LINES } from './site-lines';

export const TREE =
  `www/index.html www/index.php www/about.html www/run.cgi www/.env www/old/page.html www/docs/guide.html
www/docs/api/index.html www/docs/a_b.html www/admin/index.php www/admin/users.html www/blog/index.php www/blog/run.cgi
app/index.php app/api/index.html files/index.html files/report.pdf cgi-bin/tool cgi-bin/index.html`
    .split(/\s+/)
    .map((name) => `srv/${name.replace('_', ' ')}`);

const MAP =
  '# old new\nfirst about.html\nfirst ignored\nsecond\tdocs/guide.html  # a note\nold docs/\n indented x\npage.html index.php?from=map\n';

const MAPS = [
  'pages txt:/srv/map.txt',
  'lower int:tolower',
  'upper int:toupper',
  'escape int:escape',
  'unescape int:unescape',
]
  .map((map) => `RewriteMap ${map}`)
  .join('\n');

const HEAD = `Listen 80
Listen 443
ServerName main.example.net
DocumentRoot /srv/www
DirectoryIndex index.html index.php
<Directory />
AllowOverride None
Require all denied
</Directory>
<Directory /srv>
Require all granted
</Directory>
<Files .ht*>
Require all denied
</Files>
«<FilesMatch \\.php$>
SetHandler "proxy:unix:/srv/fpm.sock|fcgi://localhost"
</FilesMatch>¦AddHandler cgi-script .php .cgi
Options +ExecCGI»`;

const VHOSTS = `<VirtualHost *:80>
Include site.conf
</VirtualHost>
<VirtualHost *:443>
SSLEngine on
SSLCertificateFile /srv/tls.pem
«¦¦¦¦SSLStrictSNIVHostCheck on»
Include site.conf
</VirtualHost>
«¦<VirtualHost *:443>
ServerName second.example.com
SSLEngine on
SSLCertificateFile /srv/«tls¦other».pem
«¦¦SSLProtocol TLSv1.2 +TLSv1.3¦SSLCipherSuite HIGH¦SSLStrictSNIVHostCheck on»
DocumentRoot /srv/app
</VirtualHost>»`;

/** `root` is what a rule's pattern starts with: a slash in a server, and nothing in a folder. */
function expand(random, template, root = '/') {
  let text = random.fill(template);
  const part = (whole, name) => (random.lines[name] ? random.fill(random.pick(...random.lines[name])) : whole);
  for (let before = ''; before !== text; ) [before, text] = [text, text.replace(/@([A-Z_]+)@/g, part)];
  return text.replaceAll('@ROOT@', root).replace(/<(Files|Limit)(\w*)( [\s\S]*?<\/\1)@SAME@/g, '<$1$2$3$2');
}

function body(random, kind, most) {
  const hasRules = random.chance(0.6);
  const lines = [
    ...(hasRules && random.chance(0.95) ? ['RewriteEngine On'] : []),
    ...random.some(0, most, () => `@${kind}@`),
    ...(hasRules ? random.some(1, 4, () => random.pick('@RULE@', '@RULE@', '@OTHER_RULE@')) : []),
  ];
  return lines.map((line) => expand(random, line, kind === 'IN_SERVER' ? '/' : '')).join('\n');
}

function requestFrom(random) {
  const { pick, chance } = random;
  const port = pick(80, 80, 80, 443);
  const odd = [
    'www.example.com',
    'www.example.com',
    'example.com:8080',
    'example.com:80',
    'example.com:443',
    'EXAMPLE.com.',
    'second.example.com',
    'stranger.test',
    null,
  ];
  const query = expand(random, '«¦¦¦¦¦?x=1¦?x=1¦?¦?q=a%20b&x=%2F¦?a=b?c¦?x=a+b&»');
  return {
    ip: '192.0.2.1',
    port,
    host: chance(0.75) ? 'example.com' : pick(...odd),
    target: expand(random, '@PATH@') + query,
    ...(chance(0.15) && { method: pick('POST', 'POST', 'HEAD', 'PUT', 'DELETE', 'OPTIONS', 'TRACE', 'BREW') }),
    ...(chance(0.15) && { client: pick('10.1.2.3', '10.9.9.9', '127.0.0.1') }),
    ...(chance(0.15) && {
      headers: pick({ 'X-Mode': 'beta' }, { 'User-Agent': 'SomeBot/1' }, { 'x-mode': 'a b', Cookie: 'beta=1' }),
    }),
    ...(port === 443 && chance(0.2) && { sni: pick(null, 'example.com', 'second.example.com', 'stranger.test') }),
  };
}

/** The files by their paths, where `srv/` is `/srv`, and `count` requests. */
export function generateSite(seed, count = 100) {
  const dice = randomFrom(seed);
  // With few words to a site, its lines and requests meet often.
  const random = { ...dice, lines: { ...LINES, WORD: dice.some(3, 3, () => dice.pick(...LINES.WORD)) } };
  const sections = random.some(
    0,
    2,
    () => `${expand(random, '<Directory @FOLDER@>')}\n${body(random, 'IN_FOLDER', 2)}\n</Directory>`,
  );
  const folders = random.some(0, 2, () => expand(random, '@FOLDER@'));
  const site = [
    expand(
      random,
      'ServerName «example.com¦example.com¦example.com¦example.com:8080¦https://example.com¦example.com:80»',
    ),
    'ServerAlias www.example.com',
    ...(random.chance(0.8) ? [MAPS] : []),
    ...(folders.length > 0 ? [expand(random, '<Directory /srv/*>\nAllowOverride @OVERRIDE@\n</Directory>')] : []),
    body(random, 'IN_SERVER', 5),
    ...sections,
  ];
  const main = random.chance(0.3) ? `${MAPS}\n${body(random, 'IN_SERVER', 2)}` : '';
  const files = {
    'httpd.conf': `${expand(random, HEAD)}\n${main}\n${expand(random, VHOSTS)}\n`,
    'site.conf': `${site.join('\n')}\n`,
    'srv/map.txt': MAP,
    ...Object.fromEntries(
      folders.map((folder) => [`${folder.slice(1)}/.htaccess`, `${body(random, 'IN_FOLDER', 2)}\n`]),
    ),
  };
  return { files, requests: random.some(count, count, () => requestFrom(random)) };
}
