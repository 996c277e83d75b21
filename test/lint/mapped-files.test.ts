import { expect, test } from 'vitest';
import { lint } from '../../src';
import { mapped, rewrite, site } from '../rules/responses/shapes';
import { brief, briefsOf, NOWHERE } from '../support/helpers';

const LOOP = rewrite('RewriteRule (.*) index.php/$1 [L]');
const lintIn = (files, path) => lint(path, { cwd: NOWHERE, files }).findings.map(brief);

test('every rule reads the .htaccess files under a mapped folder', () => {
  expect(briefsOf(mapped({ 'a/.htaccess': 'RewriteRul a b', 'b/.htaccess': 'RewriteRul a b' }))).toEqual([
    'unknown-directive@www/a/.htaccess:1 error',
    'unknown-directive@www/b/.htaccess:1 error',
  ]);
});

test('a document root that is not mapped is not walked', () => {
  const files = { 'httpd.conf': site().replace('/srv/www', `${NOWHERE}/www`), 'www/a/.htaccess': 'RewriteRul a b' };
  expect(briefsOf(files)).toEqual([]);
});

test('a folder run has such a file once, as its server reads it', () => {
  expect(lintIn(mapped({ '.htaccess': LOOP }), '.')).toEqual(['rewrite-loop@www/.htaccess:2']);
  expect(lintIn(mapped({ '.htaccess': LOOP }, 'None'), '.')).toEqual(['ignored-htaccess@www/.htaccess:1']);
});

test("named alone, it is linted in the settings' entry that serves it", () => {
  const files = {
    ...mapped({ '.htaccess': 'Options -Indexes', 'other/.htaccess': 'Options -Indexes' }, 'None'),
    '.vhost-lint.json': '{ "entries": ["httpd.conf"], "pathMap": { "/srv": "." } }',
  };
  expect(lintIn(files, 'www/.htaccess')).toEqual(['ignored-htaccess@www/.htaccess:1']);
});

test('a comment in it suppresses a finding, and is reported if it suppresses none', () => {
  const text = '# vhost-lint-disable-next-line override-not-allowed\nOptions -Indexes';
  expect(briefsOf(mapped({ '.htaccess': text }, 'FileInfo'))).toEqual([]);
  expect(briefsOf(mapped({ '.htaccess': text }))).toEqual(['unused-suppression@www/.htaccess:1']);
});
