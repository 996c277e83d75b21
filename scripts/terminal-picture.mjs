// Runs the built command in a real terminal, and draws what it printed as docs/terminal.svg.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { svgOf } from './terminal-svg.mjs';

const EXAMPLE = { folder: 'fixtures/examples/portal', commands: ['vhost-lint .'] };

const fromRoot = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

/** The command shows source lines only on a terminal, which util-linux's `script` provides. */
function transcriptOf(command) {
  const { stdout, stderr, error } = spawnSync(
    'script',
    ['-qec', command.replace(/^vhost-lint/, '"$NODE" "$BIN"'), '/dev/null'],
    {
      cwd: fromRoot(EXAMPLE.folder),
      // A dumb terminal gets no progress line, which a slow machine would otherwise add.
      env: {
        PATH: process.env.PATH,
        TERM: 'dumb',
        FORCE_COLOR: '1',
        NODE: process.execPath,
        BIN: fromRoot('bin/vhost-lint.js'),
      },
      stdio: ['ignore', 'pipe', 'pipe'],
      encoding: 'utf8',
    },
  );
  if (!stdout) throw new Error(`"script" from util-linux could not run ${command}: ${error?.message ?? stderr}`);
  return `\x1b[32m$\x1b[39m \x1b[1m${command}\x1b[22m\n${stdout.replaceAll('\r\n', '\n')}`;
}

export const picture = () => svgOf(EXAMPLE.commands.map(transcriptOf).join('\n'), EXAMPLE.commands.join('; '));

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(fromRoot('docs/terminal.svg'), picture());
