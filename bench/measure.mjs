import { spawn, spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import protocol from 'vscode-languageserver-protocol/node.js';

export const BIN = fileURLToPath(new URL('../bin/vhost-lint.js', import.meta.url));

// Extra certificates double Node's own start-up, which would flatter every ratio.
const { NODE_EXTRA_CA_CERTS, ...env } = process.env;

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** Returns the entry file. */
export function writeTree(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    const path = join(folder, name);
    mkdirSync(dirname(path), { recursive: true });
    if (typeof content.link === 'string') symlinkSync(content.link, path);
    else writeFileSync(path, content);
  }
  return join(folder, 'httpd.conf');
}

/** The milliseconds of each run of each `[status, program, ...args]`. They take turns, so that noise falls on all alike. */
export function measure(runs, ...commands) {
  const samples = commands.map(() => []);
  for (let run = 0; run < runs; run++) {
    for (const [index, [expected, program, ...args]] of commands.entries()) {
      const start = performance.now();
      const { status } = spawnSync(program, args, { env, stdio: 'ignore' });
      samples[index].push(performance.now() - start);
      if (status !== expected)
        throw new Error(`${[program, ...args].join(' ')} exited with ${status}, not ${expected}`);
    }
  }
  return samples;
}

export function peakMegabytes(...args) {
  const report = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';
  const { status, stderr } = spawnSync(process.execPath, ['--import', report, BIN, '--quiet', ...args], {
    env,
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(`vhost-lint ${args.join(' ')} exited with ${status}`);
  return Number(stderr) / 1024;
}

/** The median milliseconds from an edit of this file to its diagnostics. Each edit must make a mistake. */
export async function editLatency(path, edits, edited) {
  const server = spawn(process.execPath, [BIN, 'lsp'], { env });
  const client = protocol.createProtocolConnection(server.stdout, server.stdin);
  const diagnostics = () => new Promise((resolve) => client.onNotification('textDocument/publishDiagnostics', resolve));
  client.listen();
  await client.sendRequest('initialize', { processId: null, rootUri: null, capabilities: {} });
  const [uri, text] = [pathToFileURL(path).href, readFileSync(path, 'utf8')];
  client.sendNotification('textDocument/didOpen', { textDocument: { uri, languageId: 'apache', version: 0, text } });
  await diagnostics();
  const samples = [];
  for (let version = 1; version <= edits; version++) {
    const start = performance.now();
    const contentChanges = [{ text: edited(text, version) }];
    client.sendNotification('textDocument/didChange', { textDocument: { uri, version }, contentChanges });
    if ((await diagnostics()).diagnostics.length === 0) throw new Error('the edit should have given a finding');
    samples.push(performance.now() - start);
  }
  client.dispose();
  server.kill();
  return median(samples);
}
