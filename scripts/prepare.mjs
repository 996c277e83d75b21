// npm runs this on every install from a checkout or a git URL. A global install from git, which is how pre-commit gets
// the package, brings no devDependencies, so they are fetched here. Nothing may go to standard output: pre-commit takes
// all that `npm pack` prints for the name of the tarball.
import '../bin/require-node.js';
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

function run(command, args, shell = false) {
  const { status } = spawnSync(command, args, { cwd: root, shell, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

if (!existsSync(`${root}/node_modules/esbuild`)) {
  const flags = ['--global=false', '--include=dev', '--ignore-scripts', '--dry-run=false', '--no-audit', '--no-fund'];
  run('npm', ['ci', ...flags], process.platform === 'win32');
}
run(process.execPath, ['scripts/build.mjs', '--types']);
