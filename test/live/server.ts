import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { setTimeout } from 'node:timers/promises';

export const APACHE = process.env.APACHE ?? '/usr/sbin/apache2';
export const MODULES = process.env.APACHE_MODULES ?? '/usr/lib/apache2/modules';

if (!existsSync(APACHE) || !existsSync(MODULES)) {
  throw new Error(
    `These tests need a real Apache 2.4, and there is none at ${APACHE}. On Debian or Ubuntu, run "sudo apt-get install apache2-bin". Elsewhere, set APACHE to the httpd program and APACHE_MODULES to its modules folder.`,
  );
}

export const loadLines = (...modules) =>
  modules.map((module) => `LoadModule ${module}_module ${MODULES}/mod_${module}.so\n`).join('');

export async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => (server.address() as { port: number }).port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

/** All that the server sends back; null if the connection is refused. */
export function exchange(host, port, text): Promise<string | null> {
  return new Promise((resolve, reject) => {
    let answer = '';
    const socket = connect({ host, port }, () => socket.write(text));
    socket.on('data', (data) => {
      answer += data;
    });
    socket.on('end', () => resolve(answer));
    socket.on('error', (error: NodeJS.ErrnoException) =>
      error.code === 'ECONNREFUSED' ? resolve(null) : reject(error),
    );
  });
}

/** Runs Apache as one process for as long as `use` takes. */
export async function withApache(folder, [host, port], use) {
  const child = spawn(APACHE, ['-X', '-d', folder, '-f', 'httpd.conf'], { stdio: ['ignore', 'ignore', 'pipe'] });
  let log = '';
  child.stderr.on('data', (data) => {
    log += data;
  });
  const closed = once(child, 'close');
  try {
    while (!(await exchange(host, port, 'HEAD / HTTP/1.0\r\n\r\n').catch(() => null))) {
      if (child.exitCode !== null) throw new Error(`Apache did not start: ${log}`);
      await setTimeout(10);
    }
    return await use();
  } finally {
    child.kill('SIGKILL');
    await closed;
  }
}

/** Apache's complaint, or undefined if it accepts the file. */
export function refusalOf(folder, file) {
  const { status, stderr } = spawnSync(APACHE, ['-t', '-d', folder, '-f', file], {
    env: {},
    encoding: 'latin1',
    timeout: 20_000,
  });
  return status === 0 ? undefined : stderr;
}
