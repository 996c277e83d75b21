// Bundles the extension with the language server, and packs them as vhost-lint.vsix.
import { execFileSync } from 'node:child_process';
import { copyFileSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { installIn } from '../../scripts/install-in.mjs';
import { licencesOf } from '../../scripts/licences.mjs';

process.chdir(fileURLToPath(new URL('.', import.meta.url)));
installIn('.');

rmSync('dist', { recursive: true, force: true });
const { metafile } = await build({
  absWorkingDir: process.cwd(),
  entryPoints: ['src/extension.ts', 'src/server.ts'],
  outdir: 'dist',
  bundle: true,
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  external: ['vscode'],
  legalComments: 'none',
  minify: true,
  metafile: true,
});
copyFileSync('../vhost-lint.schema.json', 'dist/vhost-lint.schema.json');
copyFileSync('../../LICENSE', 'dist/LICENSE.txt');
writeFileSync('dist/THIRD-PARTY-LICENSES.txt', licencesOf(metafile.inputs).join('\n'));

const flags = ['--no-dependencies', '--allow-missing-repository', '--skip-license', '--out', 'vhost-lint.vsix'];
execFileSync(process.execPath, ['node_modules/@vscode/vsce/vsce', 'package', ...flags], { stdio: 'inherit' });
