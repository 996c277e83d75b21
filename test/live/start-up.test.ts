import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { lint } from '../../src';
import { connectionSpeaksTls } from '../../src/model/tls';
import { open } from '../../src/project/open';
import { Workspace } from '../../src/project/workspace';
import { seeded, tree, vhost, writeTree } from '../support/helpers';
import { exchange, freePorts, loadLines, withApache } from './server';

const IP = '127.0.0.1';

const sometimes = (oneIn, ...values) =>
  fc.oneof({ weight: 1, arbitrary: fc.constantFrom(...values) }, { weight: oneIn - 1, arbitrary: fc.constant('') });

const tlsLines = (oneIn) =>
  fc.tuple(
    sometimes(oneIn, 'SSLEngine on', 'SSLEngine on', 'SSLEngine off'),
    sometimes(oneIn - 1, 'SSLCertificateFile site.pem', 'SSLCertificateFile site.pem', ''),
    sometimes(6, 'SSLUseStapling on', 'SSLUseStapling off'),
    sometimes(8, 'Protocol https', 'Protocol http'),
  );

const servers = fc.record({
  hasShmcb: fc.constantFrom(true, true, true, false),
  cache: sometimes(3, 'SSLStaplingCache shmcb:stapling(32768)', 'SSLSessionCache shmcb:sessions(32768)'),
  protocols: fc.tuple(fc.constantFrom('', 'https'), fc.constantFrom('http', 'https')),
  main: tlsLines(5),
  sites: fc.array(fc.tuple(fc.shuffledSubarray([0, 1], { minLength: 1 }), tlsLines(2)), { maxLength: 3 }),
});

const textOf = ({ hasShmcb, cache, protocols, main, sites }, ports) =>
  [
    loadLines('mpm_event', 'authz_core', 'ssl', ...(hasShmcb ? ['socache_shmcb'] : [])),
    'ServerName main.test\nErrorLog error.log\nPidFile pid\nDefaultRuntimeDir .',
    ...ports.map((port, index) => `Listen ${IP}:${port} ${protocols[index]}`),
    cache,
    ...main,
    ...sites.map(([on, lines], index) =>
      vhost(on.map((each) => `${IP}:${ports[each]}`).join(' '), `s${index}`, ...lines),
    ),
  ].join('\n');

/** For each port, whether it speaks TLS; undefined if Apache does not start. */
async function askApache(cwd, ports) {
  const isTls = async (port) => /SSL-enabled/.test((await exchange(IP, port, 'GET / HTTP/1.0\r\n\r\n')) ?? '');
  try {
    return await withApache(cwd, [IP, ports[1]], async () => [await isTls(ports[0]), await isTls(ports[1])]);
  } catch (error) {
    if (/did not start/.test(String(error))) return undefined;
    throw error;
  }
}

function askModel(cwd, ports) {
  if (lint('httpd.conf', { cwd }).findings.some(({ severity }) => severity === 'error')) return undefined;
  const { model, router } = open(new Workspace({ cwd }), join(cwd, 'httpd.conf'));
  return ports.map((port) => connectionSpeaksTls(model, router.connect(IP, port).fallback, port));
}

test('Apache starts exactly when we find no error, and each port speaks what we say', { timeout: 0 }, async () => {
  const cwd = tree();
  const request = 'req -x509 -newkey rsa:2048 -nodes -subj /CN=a.test -keyout site.pem -out site.pem';
  execFileSync('openssl', request.split(' '), { cwd, stdio: 'ignore' });
  const parameters = seeded(60);
  let started = 0;
  for (const server of fc.sample(servers, parameters)) {
    const ports = await freePorts(2);
    const text = textOf(server, ports);
    writeTree(cwd, { 'httpd.conf': text });
    const theirs = await askApache(cwd, ports);
    expect(askModel(cwd, ports), text).toEqual(theirs);
    if (theirs) started++;
  }
  console.log(`${parameters.numRuns} TLS set-ups (seed ${parameters.seed}): ${started} started`);
  expect(Math.min(started, parameters.numRuns - started)).toBeGreaterThan(parameters.numRuns / 10);
});
