import { expect, test } from 'vitest';
import { findingsOf, TLS, vhost } from '../../support/helpers';
import { ruleCases } from '../cases';

const HEAD = 'ServerRoot /etc/httpd\nListen 80\nListen 443\n';
const CERTIFICATE = 'SSLCertificateFile a.pem';
const UNREAD = 'Include /elsewhere/more.conf';
const secure = vhost('*:443', 'a.test', TLS);
const bare = (...more) => vhost('*:443', 'b.test', 'SSLEngine on', ...more);

ruleCases('tls-not-enabled', {
  fires: {
    'no certificate': [HEAD + bare(), '4 error'],
    'an inherited SSLEngine, once': [`${HEAD}SSLEngine on\n${vhost('*:80', 'b')}${secure}`, '4 error'],
    'mod_md manages other names': [`${HEAD}MDomain c.test\n${bare()}`, '5 error'],
    'a folder may hold more on the server': [
      { 'httpd.conf': `${HEAD}Include mine/*.conf\n`, 'mine/ssl.conf': bare() },
      'mine/ssl.conf:1',
    ],
    'an https port with a plain vhost': [HEAD + vhost('*:443', 'a'), 4],
    'an https port with a plain vhost for every port': [HEAD + vhost('*', 'a'), 4],
    'an https port with no vhost': [HEAD + vhost('*:80', 'a'), 3],
    'one TLS vhost on both ports': [HEAD + vhost('*:80 *:443', 'a', TLS), 4],
    'only info where a plain one may come first': [vhost('*:80 *:443', 'a', TLS), '1 info'],
    'the main server has TLS on port 80': [`${HEAD}${TLS}`, 4],
    'the first address with a Listen decides': [HEAD + vhost('*:80 *:443', 'a', CERTIFICATE), 4],
    'Listen [::] is not that of *': [`Listen [::]:443\n${vhost('*:443', 'a', CERTIFICATE)}`, 2],
  },
  quiet: {
    "a distribution's Listen": 'Listen 80\n<IfModule ssl_module>\nListen 443\n</IfModule>',
    'an unread file may hold the certificate': `${HEAD}${UNREAD}\n${bare()}`,
    'so may one in the vhost': HEAD + bare(UNREAD),
    'unread text may undo SSLEngine off': HEAD + secure + vhost('*:443', 'b', 'SSLEngine off', UNREAD),
    'a site file on its own': bare(),
    'mod_md manages an alias': `${HEAD}MDomain c.test\n${bare('ServerAlias C.test')}`,
    'mod_md manages a wildcard': `${HEAD}<MDomainSet c.test>\nMDMember *.test\n</MDomainSet>\n${bare()}`,
    'OpenSSL is given the certificate': HEAD + bare('SSLOpenSSLConfCmd Certificate a.pem'),
    'Listen says http': `Listen 443 http\n${vhost('*:443', 'a')}`,
    'Listen says https for port 80': `Listen 80 https\n${vhost('*:80', 'a', TLS)}`,
    'TLS ends at a proxy': HEAD + vhost('*:443', 'https://a'),
    'a later vhost that knows it is https': HEAD + secure + vhost('*:443', 'https://b'),
    'an unread file may hold the vhost': `${HEAD}${UNREAD}`,
    'a vhost on one address of the port': HEAD + vhost('192.0.2.1:443', 'a', TLS),
    'Listen and an inherited certificate imply TLS': `${HEAD}${CERTIFICATE}\n${vhost('*:443', 'a')}`,
    "another module's TLS": HEAD + vhost('*:443', 'a', 'GnuTLSEnable on'),
  },
});

test.each([
  [secure + vhost('*:443', 'b'), 'is served with the certificate of the vhost at httpd.conf:4'],
  [vhost('*:443', 'b') + secure, 'so the vhost at httpd.conf:7 gets no TLS'],
  [vhost('*:80', 'b') + vhost('*:80 *:443', 'a', TLS), 'is served there without TLS'],
])('a mixed port speaks what its first vhost does, %#', (sites, outcome) => {
  const findings = findingsOf(HEAD + sites).filter(({ rule }) => rule === 'tls-not-enabled');
  expect(findings.map(({ message }) => message)).toEqual([expect.stringContaining(outcome)]);
});
