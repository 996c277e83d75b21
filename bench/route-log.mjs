// `route --requests` on a large access log, beside a real Apache that answers the same requests on one connection.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, chmodSync, closeSync, existsSync, openSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { BIN, writeTree } from './measure.mjs';

const LINES = Number(process.env.LINES_OF_LOG ?? 1_000_000);
const MODULES = process.env.APACHE_MODULES ?? '/usr/lib/apache2/modules';
const AGENT = 'Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0';

const HTACCESS = `RewriteEngine On
RewriteBase /
RewriteRule ^index\\.html$ - [L]
RewriteCond %{REQUEST_FILENAME} !-f
RewriteCond %{REQUEST_FILENAME} !-d
RewriteRule . /index.html [L]
`;

const redirects = Array.from({ length: 100 }, (_, n) => `RewriteRule ^/old/${n}$ /posts/${n} [R=301,L]`);

const configFor = (folder, port) => `${['mpm_prefork', 'authz_core', 'alias', 'dir', 'rewrite']
  .map((name) => `LoadModule ${name}_module ${MODULES}/mod_${name}.so`)
  .join('\n')}
${process.getuid?.() === 0 ? 'User #65534\nGroup #65534' : ''}
ServerName example.com
Listen 127.0.0.1:${port}
PidFile ${folder}/pid
DefaultRuntimeDir ${folder}
ErrorLog /dev/null
MaxKeepAliveRequests 0
<Directory ${folder}/www>
  AllowOverride All
  Require all granted
</Directory>
<VirtualHost *:${port}>
  ServerName example.com
  DocumentRoot ${folder}/www
  Redirect /shop https://shop.example.com
  <Location /admin>
    Require all denied
  </Location>
  RewriteEngine On
  ${redirects.join('\n  ')}
</VirtualHost>
`;

/** Three in five are asked for only once, so that no cache can answer for them. */
const targetOf = (n) =>
  [
    `/posts/${n}?ref=${n % 7}`,
    `/assets/${n % 50}.css`,
    `/article-${n}`,
    `/old/${n % 100}`,
    n % 2 ? `/shop/${n}` : `/admin/${n}`,
  ][n % 5];

function writeLog(path, port) {
  for (let start = 0; start < LINES; start += 10_000) {
    const lines = Array.from({ length: Math.min(10_000, LINES - start) }, (_, index) => {
      const n = start + index;
      return `example.com:${port} 198.51.100.${n % 250} - - [10/Oct/2024:13:55:36 +0000] "GET ${targetOf(n)} HTTP/1.1" 200 512 "-" "${AGENT}"\n`;
    });
    appendFileSync(path, lines.join(''));
  }
}

function timeOurs(entry, log) {
  const report = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';
  const output = openSync('/dev/null', 'w');
  const start = performance.now();
  const args = ['--import', report, BIN, 'route', entry, '--complete', '--requests', log];
  const { status, stderr } = spawnSync(process.execPath, args, { stdio: ['ignore', output, 'pipe'], encoding: 'utf8' });
  closeSync(output);
  if (status !== 0 || !(Number(stderr) > 0)) throw new Error(`route exited with ${status}: ${stderr}`);
  return { ours: performance.now() - start, megabytes: Number(stderr) / 1024 };
}

async function connectTo(server, port) {
  while (server.exitCode === null) {
    const socket = connect(port, '127.0.0.1');
    if (await once(socket, 'connect').catch(() => undefined)) return socket;
    await setTimeout(20);
  }
  throw new Error('Apache did not start');
}

/** The requests are pipelined, so that the client's own speed plays no part. */
async function timeApache(apache, entry, port) {
  const server = spawn(apache, ['-X', '-d', dirname(entry), '-f', entry], { stdio: 'ignore' });
  try {
    const socket = await connectTo(server, port);
    const [start, ended] = [performance.now(), once(socket, 'end')];
    let [answers, tail] = [0, ''];
    socket.setEncoding('latin1').on('data', (data) => {
      answers += (tail + data).split('HTTP/1.1 ').length - 1;
      tail = (tail + data).slice(-8);
    });
    for (let n = 0; n < LINES; n++) {
      const last = n === LINES - 1 ? 'Connection: close\r\n' : '';
      const request = `GET ${targetOf(n)} HTTP/1.1\r\nHost: example.com:${port}\r\nUser-Agent: ${AGENT}\r\n${last}\r\n`;
      if (!socket.write(request)) await once(socket, 'drain');
    }
    await ended;
    if (answers !== LINES) throw new Error(`Apache answered ${answers} of ${LINES} requests`);
    return performance.now() - start;
  } finally {
    server.kill('SIGKILL');
  }
}

/** Milliseconds for each, and our peak memory. `theirs` is undefined where there is no Apache. */
export async function routeLog(folder, apache) {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  const assets = Array.from({ length: 50 }, (_, n) => [`www/assets/${n}.css`, 'a{}']);
  const files = { 'www/.htaccess': HTACCESS, 'www/index.html': 'Hello', ...Object.fromEntries(assets) };
  const entry = writeTree(folder, { 'httpd.conf': configFor(folder, port), ...files });
  chmodSync(dirname(folder), 0o755);
  const log = join(folder, 'access.log');
  writeLog(log, port);
  const ours = timeOurs(entry, log);
  return { lines: LINES, ...ours, theirs: existsSync(apache) ? await timeApache(apache, entry, port) : undefined };
}
