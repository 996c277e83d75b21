import { spawnSync } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';
import { writeTree } from '../../bench/measure.mjs';
import { lint, load } from '../../src';

export const ROOT = resolve(import.meta.dirname, '../..');
export const BIN = join(ROOT, 'bin/vhost-lint.js');
/** A folder that exists only in the `files` option. */
export const NOWHERE = '/vhost-lint-test/site';

/** A text is `httpd.conf`. Of several files, the first is the entry. */
export function inMemory(input, options) {
  const files = typeof input === 'string' || input instanceof Uint8Array ? { 'httpd.conf': input } : input;
  return [Object.keys(files)[0], { cwd: NOWHERE, files, ...options }] as const;
}

export const lintOf = (input, options = {}) => lint(...inMemory(input, options));
export const loadOf = (input, options = {}) => load(...inMemory(input, options));
export const findingsOf = (input, options = {}) => lintOf(input, options).findings;
export const vhostsOf = (input, options = {}) => loadOf(input, options).map().vhosts;
export const namesOf = (input, options = {}) => vhostsOf(input, options).map(({ name }) => name);

/** `rule@line`, with the file if it is not httpd.conf, and the severity if it is not a warning. */
export const brief = ({ rule, file, line, severity }) =>
  `${rule}@${file === 'httpd.conf' ? '' : `${file}:`}${line}${severity === 'warning' ? '' : ` ${severity}`}`;
export const briefsOf = (input, options = {}) => findingsOf(input, options).map(brief);

export const vhost = (address, name, ...more) =>
  `${[`<VirtualHost ${address}>`, ...(name ? [`ServerName ${name}`] : []), ...more, '</VirtualHost>'].join('\n')}\n`;

export const TLS = 'SSLEngine on\nSSLCertificateFile /etc/ssl/site.pem';

export { writeTree };

/** A real folder for this test. `{ link }` makes a symbolic link. */
export function tree(files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'vhost-lint-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  writeTree(folder, files);
  return folder;
}

export const cleanEnv = (more = {}) => {
  const { NO_COLOR, FORCE_COLOR, NODE_EXTRA_CA_CERTS, ...env } = process.env;
  return { ...env, ...more };
};

/** Runs the built command. */
export function cli(cwd, args, { input = '', env = {}, node = [] as string[] } = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [...node, BIN, ...args], {
    cwd,
    input,
    env: cleanEnv(env),
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
    timeout: 100_000,
  });
  return { status, stdout, stderr };
}

export function git(cwd, ...args) {
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgsign=false'];
  const { status, stdout, stderr } = spawnSync('git', [...identity, ...args], { cwd, encoding: 'utf8' });
  if (status !== 0) throw new Error(stderr);
  return stdout;
}

export function repository(files) {
  const folder = tree(files);
  git(folder, 'init', '-q');
  git(folder, 'add', '-A');
  git(folder, 'commit', '-qm', 'first');
  return folder;
}

/** For fast-check. SEED and RUNS make a longer or different run by hand. */
export const seeded = (runs) => ({ seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? runs) });
