import { expect, test } from 'vitest';
import { connectionSpeaksTls } from '../../src/model/tls';
import { demandsSni, isMisdirected } from '../../src/model/tls-sni';
import { open } from '../../src/project/open';
import { Workspace } from '../../src/project/workspace';
import { NOWHERE, TLS, vhost } from '../support/helpers';

// The answers are those of Apache 2.4.72.

const modelOf = (text) =>
  open(new Workspace({ cwd: NOWHERE, files: { 'httpd.conf': text } }), `${NOWHERE}/httpd.conf`).model;

const CERTIFICATE = 'SSLCertificateFile /etc/ssl/site.pem';

test.each([
  ['Listen 443', '*:443', CERTIFICATE, true],
  ['Listen 0.0.0.0:443', '_default_:443', CERTIFICATE, true],
  ['Listen 443', '*:81 *:443', CERTIFICATE, true],
  ['Listen 80\nListen 443', '*:80 *:443', CERTIFICATE, false],
  ['Listen [::]:443', '*:443', CERTIFICATE, false],
  ['Listen [::]:443', '[::]:443', CERTIFICATE, true],
  ['Listen 443', '192.0.2.1:443', CERTIFICATE, false],
  ['Listen 443', '*', CERTIFICATE, false],
  ['Listen 443 http', '*:443', `${CERTIFICATE}\nProtocol https`, true],
  ['Listen 443', '*:443', `${CERTIFICATE}\nProtocol http`, false],
  ['Listen 443', '*:443', `${CERTIFICATE}\nSSLEngine optional`, false],
  ['Listen 443', '*:443', '', false],
  ['', '*:443', '', undefined],
])('%j with a vhost on %s that has %j: TLS is %s', (listen, address, lines, expected) => {
  const model = modelOf(`${listen}\n${vhost(address, 'a', lines)}`);
  expect(connectionSpeaksTls(model, model.vhosts[0], 443)).toBe(expected);
});

const twoSites = (main, lines) =>
  modelOf(`Listen 443\n${main}\n${vhost('*:443', 'a', TLS)}${vhost('*:443', 'b', lines)}`);

test.each([
  // The second vhost, and whether it is refused under secure and under authonly.
  [TLS, false, false],
  [CERTIFICATE, false, false],
  ['', true, true],
  ['SSLEngine on\nSSLCertificateFile /b.pem', true, false],
  [`${TLS}\nSSLProtocol TLSv1.2`, true, false],
  [`${TLS}\nSSLProtocol all -SSLv3`, false, false],
  [`${TLS}\nSSLCipherSuite TLSv1.3 TLS_AES_128_GCM_SHA256`, true, false],
  [`${TLS}\nSSLVerifyClient None\nSSLVerifyDepth 1\nSSLHonorCipherOrder on`, false, false],
  [`${TLS}\nSSLVerifyClient optional`, true, true],
  [`${TLS}\nSSLOpenSSLConfCmd Options -SessionTicket`, true, true],
])('a handshake with one vhost, and a request for one with %j', (lines, secure, authonly) => {
  const verdicts = ['', 'authonly', 'strict', 'insecure'].map((policy) => {
    const model = twoSites(policy && `SSLVHostSNIPolicy ${policy}`, lines);
    return isMisdirected(model, model.vhosts[0], model.vhosts[1]);
  });
  expect(verdicts).toEqual([secure, authonly, true, false]);
});

test('unread text may set another policy', () => {
  const model = twoSites('Include /elsewhere/more.conf', '');
  expect(isMisdirected(model, model.vhosts[0], model.vhosts[1])).toBeUndefined();
});

test('either vhost can demand SNI', () => {
  const model = twoSites('', `${TLS}\nSSLStrictSNIVHostCheck on`);
  expect(model.vhosts.map((each) => demandsSni(model, model.vhosts[0], each))).toEqual([false, true]);
});
