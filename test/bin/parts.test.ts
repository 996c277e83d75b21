import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { hosting } from '../../bench/inputs.mjs';
import { WORDPRESS } from '../../bench/lists.mjs';
import { ROOT, tree } from '../support/helpers';

const SCRIPT = `const { loadBundle, scripts } = require(${JSON.stringify(`${ROOT}/bin/load-bundle.js`)});
loadBundle('cli').exports.main(['--quiet', process.argv[1]]).then((status) => console.log(status, ...[...scripts.keys()].sort()));`;

const loadedFor = (files) =>
  spawnSync(process.execPath, ['-e', SCRIPT, Object.keys(files)[0]], { cwd: tree(files), encoding: 'utf8' }).stdout;

test('plain sites load neither grammar, nor the response model', () => {
  expect(loadedFor(hosting(10))).toBe('0 cli\n');
});

test('rewrite rules load no grammar for expressions', () => {
  expect(loadedFor({ '.htaccess': WORDPRESS })).toBe('0 cli cli-patterns cli-responses\n');
});

test('an expression loads its grammar', () => {
  expect(loadedFor({ '.htaccess': `<If "%{HTTPS} == 'on'">\n</If>\n` })).toContain(' cli-expressions');
});
