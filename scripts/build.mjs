// Bundles the command, the language server and the library into dist/. With --types it writes the declarations too.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

/** Libraries ask for these at once and seldom use them, and each takes Node a millisecond or more to load. */
const lazyBuiltIns = {
  name: 'lazy-built-ins',
  setup(plugin) {
    plugin.onResolve({ filter: /^(node:)?child_process$/ }, ({ path, namespace, importer }) =>
      namespace !== 'lazy' && importer.includes('commander') ? { path, namespace: 'lazy' } : { path, external: true },
    );
    plugin.onLoad({ filter: /./, namespace: 'lazy' }, ({ path }) => ({
      contents: `module.exports = new Proxy({}, { get: (_, key) => require('${path}')[key] });`,
    }));
  },
};

/** The bundles hold other people's code, whose licences must travel with it. */
function licencesOf({ inputs }) {
  const folders = new Set(
    Object.keys(inputs).flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []),
  );
  return [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    return `# ${name} ${version} (${license})\n\n${file ? readFileSync(`${folder}/${file}`, 'utf8') : ''}\n`;
  });
}

mkdirSync('dist', { recursive: true });
// V8 checks only the length of the source, so a cache must never outlive its bundle.
rmSync('dist/cli.js.cache', { force: true });
const { metafile } = await build({
  entryPoints: { cli: 'src/cli/main.ts', lsp: 'src/lsp/server.ts', index: 'src/index.ts' },
  outdir: 'dist',
  bundle: true,
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  mainFields: ['module', 'main'],
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
  legalComments: 'none',
  // The launcher runs the bundle as a script, where import() is not available.
  supported: { 'dynamic-import': false },
  metafile: true,
  plugins: [lazyBuiltIns],
});
writeFileSync('dist/THIRD-PARTY-LICENSES.txt', licencesOf(metafile).join('\n'));
execFileSync(process.execPath, ['scripts/save-code-cache.js'], { stdio: ['ignore', 'ignore', 'inherit'] });
if (process.argv.includes('--types')) {
  rmSync('dist/types', { recursive: true, force: true });
  const flags = ['--declaration', '--emitDeclarationOnly', '--noCheck', '--outDir', 'dist/types'];
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...flags], { stdio: ['ignore', 2, 2] });
}
