// Bundles the command, the language server and the library into dist/. With --types it writes the declarations too,
// and with --readable it keeps names, for profiling.
import '../bin/require-node.js';
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { licencesOf } from './licences.mjs';
import { buildInParts } from './parts.mjs';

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

/** Likewise for our own use of node:crypto, which only some formats and expressions need. */
const lazyHashes = {
  name: 'lazy-hashes',
  setup(plugin) {
    plugin.onResolve({ filter: /^node:crypto$/ }, ({ path, namespace, importer }) =>
      namespace === 'file' && !importer.includes('node_modules')
        ? { path, namespace: 'hashes' }
        : { path, external: true },
    );
    plugin.onLoad({ filter: /./, namespace: 'hashes' }, () => ({
      contents: "export const createHash = (name) => require('node:crypto').createHash(name);",
    }));
  },
};

/** Chevrotain fills a table of 65,536 entries for a way of lexing that ours does not use. */
const noCharacterTable = {
  name: 'no-character-table',
  setup(plugin) {
    plugin.onLoad({ filter: /chevrotain.lib.src.scan.lexer\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replace('initCharCodeToOptimizedIndexMap();', 'if (!options.safeMode) $&'),
    }));
  },
};

/** Chevrotain adds 200 methods to one prototype, which V8 does far faster once a deletion has made it a hash table. */
const quickMixins = {
  name: 'quick-mixins',
  setup(plugin) {
    const asHashTable = '{ const it = derivedCtor.prototype; it.a = it.b = 0; delete it.a; delete it.b; }';
    plugin.onLoad({ filter: /chevrotain.*apply_mixins\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replace('baseCtors.forEach', `${asHashTable} $&`),
    }));
  },
};

/** Chevrotain deletes 90 methods from each parser, and V8 rebuilds a fast object after each. So it is made fast later. */
const fastAfterRecording = {
  name: 'fast-after-recording',
  setup(plugin) {
    plugin.onLoad({ filter: /chevrotain.lib.src.parse.parser.parser\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8')
        .replace('toFastProperties(this);', '')
        .replace('this.disableRecording();', '$& toFastProperties(this);'),
    }));
  },
};

/** Leaves `require('refa')` to load its chunk. The path holds from dist/, and from bin/, whose `require` the launcher lends. */
const refaChunk = {
  name: 'refa-chunk',
  setup(plugin) {
    plugin.onResolve({ filter: /^refa$/ }, () => ({ path: '../dist/refa.js', external: true }));
  },
};

mkdirSync('dist', { recursive: true });
// V8 checks only the length of the source, so a cache must never outlive its bundle.
for (const name of readdirSync('dist')) if (name.endsWith('.cache')) rmSync(`dist/${name}`);
const common = {
  outdir: 'dist',
  bundle: true,
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  mainFields: ['module', 'main'],
  legalComments: 'none',
};
await build({ ...common, entryPoints: ['src/index.ts'], plugins: [refaChunk] });
const chunk = await build({ ...common, entryPoints: { refa: 'refa' }, minify: true, metafile: true });
const launched = {
  ...common,
  minify: !process.argv.includes('--readable'),
  plugins: [lazyBuiltIns, lazyHashes, noCharacterTable, quickMixins, fastAfterRecording, refaChunk],
};
const command = await buildInParts('src/cli/main.ts', launched);
const server = await build({
  ...launched,
  entryPoints: ['src/lsp/server.ts'],
  // The launcher runs it as a script, where import() is not available.
  supported: { 'dynamic-import': false },
  banner: { js: '(function (module, require, __filename) {' },
  footer: { js: '})' },
  metafile: true,
  write: false,
});
for (const [name, text] of Object.entries({ ...command.files, lsp: server.outputFiles[0].text })) {
  // esbuild escapes strings, but not regular expressions and raw templates. An escape means the same in those.
  const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  writeFileSync(`dist/${name}.js`, text.replace(/[^\0-\x7f]/g, escaped));
}
const inputs = Object.entries({ ...command.metafile.inputs, ...server.metafile.inputs, ...chunk.metafile.inputs });
const licences = licencesOf(Object.fromEntries(inputs.filter(([path]) => !path.startsWith('late:'))));
writeFileSync('dist/THIRD-PARTY-LICENSES.txt', licences.join('\n'));
execFileSync(process.execPath, ['scripts/save-code-cache.js'], { stdio: ['ignore', 'ignore', 'pipe'] });
if (process.argv.includes('--types')) {
  rmSync('dist/types', { recursive: true, force: true });
  const flags = ['--declaration', '--emitDeclarationOnly', '--noCheck', '--outDir', 'dist/types'];
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...flags], { stdio: ['ignore', 2, 2] });
}
