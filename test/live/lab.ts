// A real Apache on loopback, for configurations that are written for /srv and the ports 80 and 443.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { connect as connectTls, createSecureContext } from 'node:tls';
import { writeTree } from '../../bench/measure.mjs';
import { startFastCgi, startHttpBackEnd } from './back-ends';
import { APACHE, freePorts, loadLines } from './server';

const IP = '127.0.0.1';

/** By name, as Debian loads them. */
const MODULES =
  `mpm_prefork access_compat alias auth_basic authn_core authn_file authz_core authz_host authz_user autoindex
  cgi dir env headers mime negotiation proxy proxy_fcgi proxy_http rewrite setenvif ssl vhost_alias`.split(/\s+/);

/** The text of every served file, so that any of them can run as CGI. */
const SCRIPT = "#!/bin/sh\nprintf 'X-Script: 1\\nContent-Type: text/plain\\n\\n'\n";

const REPORTED = { File: 'REQUEST_FILENAME', 'Path-Info': 'PATH_INFO', Query: 'QUERY_STRING' };

/** Given on the command line, where the model does not see them. No proxied request leaves the mock. */
const instruments = (folder, backEndPort) => [
  ...loadLines('remoteip').trim().split('\n'),
  ...(process.getuid?.() === 0 ? ['User #65534', 'Group #65534'] : []),
  `PidFile ${folder}/pid`,
  `ErrorLog ${folder}/error.log`,
  `DefaultRuntimeDir ${folder}`,
  'TypesConfig /dev/null',
  'RemoteIPHeader X-Client',
  `RemoteIPInternalProxy ${IP}`,
  `ProxyRemoteMatch ^(?!fcgi:) http://${IP}:${backEndPort}`,
  ...Object.entries(REPORTED).map(([name, variable]) => `Header always set X-${name} "expr=%{base64:%{${variable}}}"`),
];

function responseIn(answer) {
  const head = answer.split('\r\n\r\n', 1)[0];
  const header = (name) => new RegExp(`^${name}: ?(.*)$`, 'im').exec(head)?.[1];
  const reported = (name) => Buffer.from(header(`X-${name}`) ?? '', 'base64').toString();
  // Apache answers plain HTTP on a TLS port with a page alone.
  const status = Number(/^HTTP\/1\.\d (\d+)|<title>(\d+)/.exec(answer)?.slice(1).find(Boolean));
  if (status >= 300 && status < 400 && header('Location')) return { status, location: header('Location') };
  const isApachesOwnPage = header('Content-Type') === 'text/html; charset=iso-8859-1';
  if (status >= 400 || isApachesOwnPage) return { status };
  if (header('X-Proxy')) return { proxy: reported('Proxy') };
  if (status === 204 || header('Allow') !== undefined || header('Content-Type') === 'message/http') return { status };
  const file = reported('File').replace(/^proxy:(?:unix:[^|]*\|)?fcgi:\/\/[^/]*/, '');
  if (header('X-Script')) return { status, file, pathInfo: reported('Path-Info'), query: reported('Query') };
  return { status, file: header('Content-Type')?.startsWith('text/html') ? file.replace(/\/?$/, '/') : file };
}

export class Lab {
  readonly folder = realpathSync(mkdtempSync(join(tmpdir(), 'vhost-lint-lab-')));
  /** Stands for /srv. It has tls.pem, other.pem and a PHP-FPM of sorts at fpm.sock. */
  readonly srv = join(this.folder, 'srv');
  readonly entry = join(this.folder, 'httpd.conf');
  /** For `load` and `lint`. */
  readonly options = { cwd: this.folder, apache: '2.4', complete: true, settings: false as const };
  /** What 80 and 443 stand for. */
  ports;
  private backEnds;
  private written = [];
  private readonly secureContext = createSecureContext();

  /** `tree` lists the served files, such as `srv/www/index.html`. */
  static async open(tree) {
    const lab = new Lab();
    chmodSync(lab.folder, 0o755);
    writeTree(lab.folder, Object.fromEntries(['srv/.keep', ...tree].map((name) => [name, SCRIPT])));
    execFileSync('chmod', ['-R', '755', lab.srv]);
    for (const name of ['tls.pem', 'other.pem']) {
      const flags = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=example.com';
      execFileSync('openssl', [...flags.split(' '), '-keyout', name, '-out', name], { cwd: lab.srv, stdio: 'ignore' });
    }
    const [http, https] = await freePorts(2);
    lab.ports = { 80: http, 443: https };
    lab.backEnds = [await startHttpBackEnd(), await startFastCgi(join(lab.srv, 'fpm.sock'))];
    return lab;
  }

  close() {
    for (const server of this.backEnds) server.close();
    rmSync(this.folder, { recursive: true, force: true });
  }

  /** Writes httpd.conf, which needs no `LoadModule`, and the other files, in place of those before. */
  write(files) {
    for (const name of this.written) rmSync(join(this.folder, name));
    this.written = Object.keys(files);
    const moved = (text) =>
      text
        .replace(/(?<![\w/])\/srv\b/g, this.srv)
        .replace(
          /^Listen (80|443)\b/gm,
          (_, port) => `Listen ${IP}:${this.ports[port]}${port === '443' ? ' https' : ''}`,
        )
        .replace(/\*:(80|443)\b/g, (_, port) => `*:${this.ports[port]}`);
    writeTree(this.folder, Object.fromEntries(Object.entries(files).map(([name, text]) => [name, moved(text)])));
    for (const name of this.written) chmodSync(join(this.folder, name), 0o644);
    writeFileSync(this.entry, loadLines(...MODULES) + readFileSync(this.entry, 'utf8'));
  }

  /** The request as it is sent here, which is the one to put to the model. */
  local(request) {
    return { ...request, ip: IP, port: this.ports[request.port] ?? request.port };
  }

  /** Runs Apache for as long as `use` takes. Throws if it does not start. */
  async serve(use) {
    const lines = instruments(this.folder, this.backEnds[0].address().port).flatMap((line) => ['-c', line]);
    writeFileSync(join(this.folder, 'error.log'), '');
    const child = spawn(APACHE, ['-X', '-d', this.folder, '-f', this.entry, ...lines], {
      env: {},
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    let log = '';
    child.stderr.on('data', (data) => {
      log += data;
    });
    const closed = once(child, 'close');
    try {
      const probe = { port: 80, host: 'example.com', target: '*', method: 'OPTIONS' };
      while ((await this.ask(probe)).failure) {
        if (child.exitCode !== null)
          throw new Error(`Apache did not start: ${log}${readFileSync(join(this.folder, 'error.log'))}`);
        await setTimeout(10);
      }
      return await use();
    } finally {
      child.kill('SIGKILL');
      await closed;
    }
  }

  askAll(requests) {
    return Promise.all(requests.map((request) => this.ask(request)));
  }

  /** Apache's response, in the shape of the model's. */
  ask(given): Promise<Record<string, unknown>> {
    const { port, host, target, method = 'GET', client = '198.51.100.7', headers, sni, scheme } = this.local(given);
    const all = { ...(host !== null && { Host: host }), 'X-Client': client, Connection: 'close', ...headers };
    const lines = Object.entries(all).map(([name, value]) => `${name}: ${value}\r\n`);
    const isTls = scheme ? scheme === 'https' : port === this.ports[443];
    const servername = (sni === undefined ? host?.replace(/\.?(?::\d*)?$/, '') : sni) ?? '';
    const socket = isTls
      ? connectTls({ host: IP, port, servername, secureContext: this.secureContext, rejectUnauthorized: false })
      : connect({ host: IP, port });
    // Closing our half at once lets Apache go on to the next request that waits.
    socket.end(`${method} ${target} HTTP/1.${host === null ? 0 : 1}\r\n${lines.join('')}\r\n`);
    return new Promise((resolve) => {
      let [answer, failure] = ['', 'no answer'];
      socket.on('data', (data) => {
        answer += data.toString('latin1');
      });
      socket.on('error', (error) => {
        failure = error.message;
      });
      socket.on('close', () => resolve(answer ? responseIn(answer) : { failure }));
    });
  }
}

/** Whether all that the model claims is so. An unknown response claims only its other keys. */
export function agrees({ unknown, ...claimed }, actual) {
  const keys = Object.keys(unknown === undefined ? { ...claimed, ...actual } : claimed);
  return keys.every((key) => (key === 'failure' ? !claimed[key] === !actual[key] : claimed[key] === actual[key]));
}
