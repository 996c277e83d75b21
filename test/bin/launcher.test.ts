import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cleanEnv, ROOT, tree } from '../support/helpers';

const posingAs = (node) =>
  `Object.defineProperties(process, { version: { value: 'v${node}' }, versions: { value: { ...process.versions, node: '${node}' } } });`;

const SPY = `const vm = require('node:vm');
vm.Script = class extends vm.Script {
  constructor(code, options) {
    super(code, options);
    if (options.cachedData && !this.cachedDataRejected) console.error('cached');
  }
};`;

function run(script, preload, args = []) {
  const cwd = tree({ 'preload.js': preload });
  const { status, stdout, stderr } = spawnSync(process.execPath, ['-r', './preload.js', script, ...args], {
    cwd,
    env: cleanEnv(),
    encoding: 'utf8',
  });
  return { status, stdout, stderr };
}

function runCopy(preload, damage = (bytes) => bytes) {
  const copy = tree();
  for (const name of ['bin', 'dist/cli.js']) cpSync(`${ROOT}/${name}`, `${copy}/${name}`, { recursive: true });
  writeFileSync(`${copy}/dist/cli.js.cache`, damage(readFileSync(`${ROOT}/dist/cli.js.cache`)));
  const { status, stderr } = run(`${copy}/bin/vhost-lint.js`, preload + SPY, ['--version']);
  return [status, stderr];
}

test('the Node that made the code cache uses it', () => {
  expect(runCopy('')).toEqual([0, 'cached\n']);
});

test.each([
  ['release', posingAs(process.versions.node.replace(/\d+$/, '999'))],
  ['processor', "Object.defineProperty(process, 'arch', { value: 'other' });"],
  ['build', 'process.execPath = __filename;'],
])('another %s does not', (_, preload) => {
  expect(runCopy(preload)).toEqual([0, '']);
});

test.each([
  ['with one byte changed', (bytes) => bytes.fill(bytes[9_999] ^ 1, 9_999, 10_000)],
  ['with a hole', (bytes) => bytes.fill(0, 4_096, bytes.length - 4_096)],
  ['cut short', (bytes) => bytes.subarray(0, bytes.length >> 1)],
  ['that is empty', () => ''],
])('a cache %s is not run', (_, damage) => {
  expect(runCopy('', damage)).toEqual([0, '']);
});

test.each(['bin/vhost-lint.js', 'scripts/prepare.mjs'])('%s gives Node 18 one sentence', (script) => {
  expect(run(`${ROOT}/${script}`, posingAs('18.20.4'))).toEqual({
    status: 2,
    stdout: '',
    stderr: 'vhost-lint needs Node 20 or later, and this is Node 18.20.4.\n',
  });
});
