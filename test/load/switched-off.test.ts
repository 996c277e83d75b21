import { describe, expect, it } from 'vitest';
import { briefsOf, vhost } from '../support/helpers';

const SERVER = ['mpm_event', 'auth_basic', 'authn_core', 'authn_file']
  .map((module) => `LoadModule ${module}_module mod_${module}.so\n`)
  .join('');

describe('what only a -D would supply', () => {
  it.each([
    ['LoadModule headers_module mod_headers.so', 'Header unset Server', 'unknown-directive'],
    ['LoadModule wsgi_module mod_wsgi.so', 'WSGIScriptAlias / /srv/app.wsgi', 'unknown-directive'],
    ['Listen 8080', vhost('*:8080', 'a.example'), 'port-not-listened'],
    [
      '<AuthnProviderAlias file file-a>\n</AuthnProviderAlias>',
      '<Location />\nAuthBasicProvider file-a\n</Location>',
      'invalid-arguments',
    ],
  ])('is missing only once the flags are known: %s', (supplied, used, rule) => {
    const text = `${SERVER}Listen 80\n<IfDefine FULL>\n${supplied}\n</IfDefine>\n${used}\n`;
    expect(briefsOf(text)).toEqual([]);
    expect(briefsOf(text, { define: ['OTHER'] }).join()).toContain(rule);
  });
});

it('leaves the quotes of a filter command to mod_ext_filter', () => {
  expect(briefsOf({ 'site.conf': `ExtFilterDefine up cmd="/bin/sh -c 'A=\\"1\\" B=\\"2\\" up'"\n` })).toEqual([]);
});
