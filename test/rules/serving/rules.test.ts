import { TLS, vhost } from '../../support/helpers';
import { ruleCases } from '../cases';

const UNREAD = 'Include /opt/elsewhere/x.conf';
const http = (name, ...more) => vhost('*:80', name, ...more);
const https = (name, ...more) => vhost('*:443', name, TLS, ...more);
const guarded = (module, text) => `<IfModule ${module}_module>\n${text}\n</IfModule>\n`;

ruleCases('shadowed-name', {
  fires: {
    'in another case': [http('a.test') + http('A.TEST'), 5],
    'by an inherited name': [`ServerName a.test\n${http('')}${http('a.test')}`, 5],
    'a wildcard inside a wildcard': [http('a', 'ServerAlias *.test') + http('b', 'ServerAlias *.b.test'), 7],
    'a wildcard that two others cover between them': [
      http('a', 'ServerAlias ?.test ??*.test') + http('b', 'ServerAlias *.test'),
      7,
    ],
    'on one of two addresses': [http('a.test') + vhost('*:80 *:81', 'a.test'), 5],
    'many names on a line are one finding': [http('a', 'ServerAlias *') + http('', 'ServerAlias b c d'), 6],
  },
  quiet: {
    'a specific name before a wildcard': http('a.test') + http('b', 'ServerAlias *.test'),
    'wildcards that only overlap': http('a', 'ServerAlias www.*') + http('b', 'ServerAlias *.test'),
    'the same name on two ports': http('a.test') + https('a.test'),
    'a name repeated in its own vhost': http('a') + http('b', 'ServerAlias b *'),
    'under modules that are only assumed': guarded('ssl', http('a')) + guarded('gnutls', http('a')),
    'unknown values': { 'a.conf': http('${A}') + http('${A}') },
  },
});

ruleCases('unreachable-vhost', {
  fires: {
    'every listened address has its own vhost': [`Listen 192.0.2.1:80\n${http('a')}${vhost('192.0.2.1:80', 'b')}`, 2],
    'two nameless vhosts, on 2.2': [`NameVirtualHost *:80\n${http('')}${http('')}`, 4],
  },
  quiet: {
    'another warning says why': http('a') + http('a'),
    'that warning is suppressed': `${http('a')}<VirtualHost *:80>\n# vhost-lint-disable-next-line shadowed-name\nServerName a\n</VirtualHost>`,
    'reached by its path': http('a') + http('a', 'ServerPath /b'),
    "reached by the machine's name": http('a') + http(''),
    'an unread include may name it': http('a') + http('', UNREAD),
  },
});

ruleCases('address-hides-wildcard', {
  fires: {
    'only info on loopback': [http('a') + vhost('127.0.0.1:80', 'b'), '4 info'],
    'only info with its own Listen': [
      `Listen 192.0.2.1:80\nListen 192.0.2.2:80\n${http('a')}${vhost('192.0.2.1:80', 'b')}`,
      '6 info',
    ],
    'for any port': [`Listen 80\n${http('a')}${vhost('192.0.2.1', 'b')}`, 5],
  },
  quiet: {
    'another port': http('a') + vhost('192.0.2.1:81', 'b'),
    'the wildcard vhost is on that address too': [
      vhost('*:80 192.0.2.1:80', 'a') + vhost('192.0.2.1:80', 'b'),
      { apache: '2.4' },
    ],
    'a _default_ vhost wants only what is left': vhost('_default_:80', 'a') + vhost('192.0.2.1:80', 'b'),
  },
});

const MAIN = 'Listen 80\nServerName main.test\nDocumentRoot /main\n';
ruleCases('main-site-hidden', {
  fires: { 'by a nameless vhost with its own root': [MAIN + http('', 'DocumentRoot /other'), '2 info'] },
  quiet: {
    'another port still reaches it': `${MAIN}Listen 81\n${http('a', 'DocumentRoot /a')}`,
    'the default vhost inherits its root': MAIN + http('a'),
  },
});

ruleCases('invalid-host-name', {
  fires: {
    'a port in an alias': [http('a', 'ServerAlias b:80'), 3],
    'a scheme in an alias': [http('a', 'ServerAlias http://b'), 3],
    'a path': [http('http://a.test/'), 2],
    'an accent': [http('bücher.test'), 2],
    'a wildcard name on 2.4': [http('*.test'), '2 error'],
    'a wildcard in its port': [http('a.test:80*'), '2 error'],
    'a wildcard name on 2.2': [http('*.test'), 2, { apache: '2.2' }],
  },
  quiet: {
    'a scheme and port in ServerName': http('https://a.test:443'),
    'wildcards in an alias': http('a', 'ServerAlias *.a w??.a'),
    'capital letters': http('A.Test', 'ServerAlias *.A.Test'),
    punycode: http('xn--bcher-kva.test'),
    'IP addresses': http('192.0.2.1', 'ServerAlias 2001:db8::1'),
    'an underscore': http('_'),
    'a variable': { 'a.conf': http('${A}', 'ServerAlias www.${A}') },
  },
});

ruleCases('duplicate-listen', {
  fires: {
    'two spellings': ['Listen 80\nListen *:80', '2 error'],
    '[::] takes IPv4 too': ['Listen [::]:80\nListen 127.0.0.1:80', '2 error'],
    'one is not assumed': [`Listen 443\n${guarded('ssl', 'Listen 443')}`, '3 error'],
  },
  quiet: {
    'each family by name': 'Listen 0.0.0.0:80\nListen [::]:80',
    'two addresses': 'Listen 192.0.2.1:80\nListen 192.0.2.2:80',
    "Debian's ports.conf": guarded('ssl', 'Listen 443') + guarded('gnutls', 'Listen 443'),
  },
});

const beside = (name, text = http('b'), pattern = '*.conf') => ({
  'httpd.conf': `IncludeOptional s/${pattern}`,
  's/prod-a.conf': http('a'),
  [`s/${name}`]: text,
});
ruleCases('file-not-included', {
  fires: {
    'a misspelt suffix': [beside('b.cnf'), 's/b.cnf:1'],
    'inside a condition': [beside('b', guarded('ssl', https('b'))), 's/b:2'],
  },
  quiet: {
    ...Object.fromEntries(
      ['b.conf.bak', 'b.disabled', 'b.conf.rpmsave', 'b.conf~', 'b.conf.dpkg-old', 'README'].map((name) => [
        name,
        beside(name),
      ]),
    ),
    'no vhost in it': beside('common.inc', 'Timeout 1'),
    'a pattern that chooses': beside('dev-b.conf', http('b'), 'prod-*.conf'),
    'another line includes it': { ...beside('b'), 'httpd.conf': 'IncludeOptional s/*.conf\nInclude s/b' },
  },
});

ruleCases('tls-not-enabled', {
  fires: {
    'no certificate': [`${vhost('*:443', 'a', 'SSLEngine on')}Listen 443`, '1 error'],
    'plain among TLS': [https('a') + vhost('*:443', 'b'), 6],
    'TLS among plain': [http('a') + vhost('*:80 *:443', 'b', TLS), 4],
    'only info where Listen 443 implies it': [
      `Listen 443\n${vhost('*:443', 'a', 'SSLCertificateFile a.pem')}`,
      '2 info',
    ],
  },
  quiet: {
    'TLS ends at a proxy': vhost('*:443', 'https://a'),
    'an unread include may switch it on': https('a') + vhost('*:443', 'b', 'SSLCertificateFile b.pem', UNREAD),
    'the certificate is inherited': `SSLCertificateFile a.pem\n${vhost('*:443', 'a', 'SSLEngine on')}`,
    'mod_md gets the certificate': `MDomain a.test\n${vhost('*:443', 'a.test', 'SSLEngine on')}`,
    'switched off on purpose': vhost('*:80', 'a', 'SSLEngine off', 'SSLCertificateFile a.pem'),
  },
});

const withWww = (...more) => http('a.test', 'ServerAlias www.a.test', ...more);
ruleCases('name-missing-on-https', {
  fires: {
    'the name itself': [withWww() + https('other') + https('www.a.test'), 2],
    'a wildcard': [http('a.test', 'ServerAlias *.a.test') + https('other') + https('a.test'), 3],
    'only info when the twin is the default': [withWww() + https('a.test'), '3 info'],
    'only info when HTTP sends it to another name': [
      withWww('Redirect / https://a.test/') + https('other') + https('a.test'),
      '3 info',
    ],
  },
  quiet: {
    'no twin': withWww() + https('other'),
    'a wildcard covers it': withWww() + https('other') + https('a.test', 'ServerAlias *.a.test'),
    'it has a vhost of its own': withWww() + https('a.test') + https('www.a.test'),
    'an unread include may add it': withWww() + https('other') + https('a.test', UNREAD),
  },
});

ruleCases('redirect-missing-slash', {
  fires: { 'a folder': ['Redirect /old/ /new', 1], RedirectPermanent: ['RedirectPermanent / "https://a.test"', 1] },
  quiet: {
    'neither has one': 'Redirect /old https://a.test',
    'a query': 'Redirect /s/ https://a.test/?q=',
    'a page': 'Redirect /old/ /new.html',
    gone: 'Redirect gone /old/',
  },
});

const pinned = (routes, text = http('a') + http('b')) => ({
  'httpd.conf': `Listen 80\nInclude s.conf`,
  's.conf': text,
  '.vhost-lint.json': JSON.stringify({ routes }),
});
ruleCases('unexpected-route', {
  fires: {
    'another site answers': [pinned({ 'http://www.b/': 'b' }), 's.conf:4'],
    'the wrong line of the file': [pinned({ 'http://a/': 's.conf:4' }), 's.conf:4'],
    'nothing listens': [pinned({ 'https://a/': 'a' }), 's.conf:1'],
    'the site is gone': [pinned({ 'http://c/': 'c' }), 's.conf:1'],
    'on the given address': [
      pinned({ 'http://a/': { site: 'a', ip: '192.0.2.1' } }, http('a') + vhost('192.0.2.1:80', 'b')),
      's.conf:1',
    ],
  },
  quiet: {
    'by name': pinned({ 'http://b/x': 'B' }),
    'by file': pinned({ 'http://b/': 's.conf' }),
    'the main server': pinned({ 'http://b/': 'main' }, ''),
    'some address leads there': pinned({ 'http://b/': 'b' }, vhost('192.0.2.1:80', 'b')),
    'it is for another entry': pinned({ 'http://c/': { site: 'c', entry: 'staging.conf' } }),
  },
});

ruleCases('missing-path', {
  options: { checkPaths: true },
  fires: { 'a certificate': ['SSLCertificateFile a.pem', 1], "a log's folder": ['CustomLog logs/a.log common', 1] },
  quiet: {
    'without the flag': ['DocumentRoot a', { checkPaths: false }],
    'a new log file': 'ErrorLog a.log',
    'a program': 'CustomLog "|bin/rotate" common',
    syslog: 'ErrorLog syslog:local1',
  },
});
