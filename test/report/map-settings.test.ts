import { expect, test } from 'vitest';
import { vhost, vhostsOf } from '../support/helpers';

const settingsOf = (main, own) => vhostsOf(`Listen 80\n${main}\n${vhost('*:80', 'a', own)}`)[0].settings;

test.each([
  ['SSLCipherSuite', 'A|TLSv1.3 B', '', 'A, TLSv1.3 B', 'main'],
  ['SSLCipherSuite', 'A|TLSv1.3 B', 'C', 'C, TLSv1.3 B', 'own'],
  ['SSLCertificateFile', 'a|b', 'c', 'c, b', 'own'],
  ['SSLCertificateKeyFile', 'a', 'c|d', 'c, d', 'own'],
  ['LogLevel', 'error', 'ssl:warn', 'error, ssl:warn', 'own'],
  ['LogLevel', 'error ssl:warn', 'info', 'info', 'own'],
])('%s "%s" and then "%s" in a vhost', (name, main, own, value, from) => {
  const lines = (values) => values.replace(/^(?=.)|\|/g, `\n${name} `);
  expect(settingsOf(lines(main), lines(own))[name]).toMatchObject({ value, from });
});

test.each([
  ['VirtualDocumentRoot /a', 'VirtualDocumentRootIP /b', 'VirtualDocumentRootIP'],
  ['VirtualDocumentRootIP /a\nVirtualDocumentRoot /b', '', 'VirtualDocumentRoot'],
  ['', 'VirtualDocumentRoot /a\nVirtualDocumentRootIP /b', 'VirtualDocumentRootIP'],
])('the two virtual document roots are one setting, %#', (main, own, name) => {
  const roots = Object.entries(settingsOf(main, own)).filter(([key]) => key.startsWith('Virtual'));
  expect(roots).toMatchObject([[name, { value: '/b' }]]);
});
