import { once } from 'node:events';
import { chmodSync, statSync } from 'node:fs';
import { createServer } from 'node:net';

const listening = async (server, ...where) => {
  await once(server.listen(...where), 'listening');
  return server;
};

/** Stands in for every HTTP back end, as Apache's own proxy, and says which URL it was asked for. */
export const startHttpBackEnd = () =>
  listening(
    createServer((socket) => {
      socket.on('error', () => undefined);
      socket.once('data', (data) => {
        const url = Buffer.from(data.toString('latin1').split(' ')[1], 'latin1').toString('base64');
        socket.end(`HTTP/1.1 200 OK\r\nX-Proxy: ${url}\r\nContent-Length: 0\r\nConnection: close\r\n\r\n`);
      });
    }),
    0,
    '127.0.0.1',
  );

const [END_REQUEST, STDIN, STDOUT] = [3, 5, 6];

const record = (type, id, body) => Buffer.concat([Buffer.from([1, type, 0, id, 0, body.length, 0, 0]), body]);

function scriptHeaders(received) {
  const at = received.indexOf('SCRIPT_FILENAME');
  // A length of 128 or more takes four bytes.
  const length = received[at - 2] === 'SCRIPT_FILENAME'.length ? received[at - 1] : received.readUInt16BE(at - 2);
  const start = at + 'SCRIPT_FILENAME'.length;
  const path = received.toString('utf8', start, start + length).replace(/^proxy:fcgi:\/\/[^/]*/, '');
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats?.isFile() ? 'X-Script: 1' : `Status: ${stats ? 403 : 404}`;
}

/** Answers as PHP-FPM does: it runs a file that exists, and refuses anything else. */
export async function startFastCgi(path) {
  const server = createServer((socket) => {
    let received = Buffer.alloc(0);
    socket.on('error', () => undefined);
    socket.on('data', (data) => {
      received = Buffer.concat([received, data]);
      const last = received.subarray(-8);
      if (last[0] !== 1 || last[1] !== STDIN || last[5] !== 0) return;
      const output = Buffer.from(`${scriptHeaders(received)}\r\nContent-Type: text/plain\r\n\r\n`);
      socket.end(Buffer.concat([record(STDOUT, last[3], output), record(END_REQUEST, last[3], Buffer.alloc(8))]));
    });
  });
  await listening(server, path);
  chmodSync(path, 0o777);
  return server;
}
