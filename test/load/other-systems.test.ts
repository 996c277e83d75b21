import { describe, expect, it } from 'vitest';
import { briefsOf, vhost } from '../support/helpers';

const CLOSED = '<Directory />\nRequire all denied\n</Directory>\n';
const opened = (folder) => `<Directory "${folder}">\nRequire all granted\n</Directory>`;

describe('a server on another system', () => {
  const site = (root, served, folder) =>
    briefsOf(
      `ServerRoot "${root}"\nListen 80\n${CLOSED}${vhost('*:80', 'a.example', `DocumentRoot "${served}"`, opened(folder))}`,
    );

  it.each([
    ['D:\\Sites\\Shop\\public', 'd:/sites/shop'],
    ['/web/shop', 'C:/web'],
  ])('finds that %s is under %s on Windows', (served, folder) => {
    expect(site('C:/web/apache', served, folder)).toEqual([]);
  });

  it('still tells drives apart, and letter case on Linux', () => {
    expect(site('C:/web/apache', 'D:/shop', 'C:/shop')).toEqual(['document-root-denied@8']);
    expect(site('/etc/httpd', '/srv/Shop', '/srv/shop')).toEqual(['document-root-denied@8']);
  });

  it.each([
    ['C:/web/apache', 'unknown-directive@conf/own/sites.conf:1 error'],
    ['/Applications/Stack/apache', 'unknown-directive@conf/own/sites.conf:1 error'],
    ['/etc/httpd', 'missing-include@conf/httpd.conf:2 error'],
  ])('reads an include in another letter case as %s does', (root, expected) => {
    const files = {
      'conf/httpd.conf': `ServerRoot "${root}"\nInclude conf/own/Sites.conf\n`,
      'conf/own/sites.conf': 'DocumentRot /srv\n',
    };
    expect(briefsOf(files)).toEqual([expected]);
  });

  it.each([
    ['ServerRoot "C:/web/apache"', []],
    ['LoadModule dir_module libexec/apache24/mod_dir.so', []],
    ['ServerRoot /etc/httpd', ['duplicate-listen@3 error']],
  ])('lets an address stand beside a wildcard, or not, with %s', (sign, expected) => {
    expect(briefsOf(`${sign}\nListen 192.0.2.1:80\nListen 0.0.0.0:80\n`)).toEqual(expected);
  });
});

describe('a server in an image', () => {
  const limit = (envvars) =>
    briefsOf({ 'apache2.conf': 'Listen 80\nLimitRequestBody ${UPLOAD_LIMIT}\n', envvars: `${envvars}\n` });

  it('may get any variable where envvars only gives defaults', () => {
    expect(limit(': ${LANG:=C}\nexport LANG')).toEqual(['undefined-variable@apache2.conf:2 info']);
    expect(limit('export LANG=C')).toEqual(['undefined-variable@apache2.conf:2']);
  });

  it('may have a folder mounted beside the files that are copied into conf/', () => {
    const including = (path) =>
      briefsOf({
        'httpd.conf': `ServerRoot /usr/local/apache2\nInclude conf/own/a.conf\nInclude conf/own/${path}\n`,
        'own/a.conf': 'Listen 80\n',
      });
    expect(including('stage/*.conf')).toEqual(['unread-include@3 info']);
    expect(including('payments.conf')).toEqual(['missing-include@3 error']);
  });

  it('has its ##NAME## filled in by a script', () => {
    expect(briefsOf({ 'site.conf': vhost('*:80', '##HOST##') })).toEqual([]);
  });
});

describe('a tree with some of its modules', () => {
  const guarded = (module) => `<IfModule ${module}>\nListen 443\n</IfModule>\n`;
  const listening = (text) =>
    briefsOf({ 'apache2.conf': `Include mods-enabled/*.load\n${text}` }).filter((each) => each.endsWith('error'));

  it('has no clash with a Listen for a module that may be absent', () => {
    const loaded = 'LoadModule ssl_module mod_ssl.so\n';
    expect(listening(loaded + guarded('ssl_module') + guarded('mod_gnutls.c'))).toEqual([]);
    expect(listening(`Listen 443\n${guarded('mod_gnutls.c')}`)).toEqual([]);
    expect(listening(`Listen 443\n${guarded('ssl_module')}`)).toEqual(['duplicate-listen@apache2.conf:4 error']);
  });

  it.each([
    ['ssl.conf', 'unread-include@conf/httpd.conf:3 info'],
    ['shop.conf', 'unknown-directive@conf.d/shop.conf:1 error'],
  ])("takes conf.d/%s for a sign of mod_ssl only if it is that package's", (name, expected) => {
    const stock = '00-base 00-dav 00-lua 00-mpm 00-proxy 00-systemd 01-cgi'.split(' ');
    const files = {
      'conf/httpd.conf': `ServerRoot /etc/httpd\nLoadModule dir_module mod_dir.so\nInclude conf.modules.d/*.conf\nInclude conf.d/${name}\n`,
      ...Object.fromEntries(stock.map((each) => [`conf.modules.d/${each}.conf`, ''])),
      [`conf.d/${name}`]: 'SSLHonorCipherOrder on\n',
    };
    expect(briefsOf(files)).toEqual([expected]);
  });
});

it('reads an httpd.conf that loads a module and listens nowhere as an addition to another', () => {
  const text = 'LoadModule rewrite_module mod_rewrite.so\nSetEnv STAGE test\n';
  expect(briefsOf(text)).toEqual([]);
  expect(briefsOf(`${text}Listen 80\n`)).toEqual(['unknown-directive@2 error']);
});

it("takes an add-on's directives for that module's", () => {
  expect(briefsOf('ServerName localhost\nAddExternalAuth check /usr/sbin/check\n')).toEqual([]);
});

it.each([
  ['httpd-default.conf', []],
  ['tuning.conf', ['main-directive-after-vhost@extra/tuning.conf:1 info']],
])("asks to move a late setting out of extra/%s only if that is no package's", (name, expected) => {
  const main = `Listen 80\n${vhost('*:80', 'a.example')}Include extra/${name}\n`;
  expect(briefsOf({ 'httpd.conf': main, [`extra/${name}`]: 'Timeout 10\n' })).toEqual(expected);
});
