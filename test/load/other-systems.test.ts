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
