import { expect, test } from 'vitest';
import { loadHtaccess } from '../../src/load/load-config';
import { open } from '../../src/project/open';
import { Workspace } from '../../src/project/workspace';
import { NOWHERE } from '../support/helpers';

const configOf = (files, options = {}) =>
  open(new Workspace({ cwd: NOWHERE, files, ...options }), `${NOWHERE}/httpd.conf`).config;

test("an .htaccess is read with its server's modules and variables, and changes neither", () => {
  const owner = configOf({
    'httpd.conf': 'LoadModule alias_module a.so\nDefine TO /new\nListen 80',
    'www/.access':
      'LoadModule rewrite_module b.so\n<IfModule mod_rewrite.c>\nRewriteEngine On\n</IfModule>\nRedirect / ${TO}\n${X}',
  });
  const config = loadHtaccess(`${NOWHERE}/www/.access`, owner);
  expect(config.role).toBe('htaccess');
  expect(config.all('rewriteengine')).toEqual([]);
  expect(config.all('redirect')[0].syntax.values).toEqual(['/', '/new']);
  expect([owner.modules.isComplete, owner.modules.presence('rewrite')]).toEqual([true, 'absent']);
});

test('served files are known under the path map, or in a complete tree', () => {
  const files = { 'httpd.conf': 'Listen 80' };
  const mapped = configOf(files, { pathMap: { '/srv': 'a', '/srv/www': 'b' } });
  expect(['/srv/www/x', '/srv/wwwx', '/var/x'].map(mapped.servedPath)).toEqual([
    `${NOWHERE}/b/x`,
    `${NOWHERE}/a/wwwx`,
    undefined,
  ]);
  expect(configOf(files, { complete: true }).servedPath('/var/x')).toBe('/var/x');
});
