// Writes dist/index.html, which holds the whole playground.
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { installIn } from '../scripts/install-in.mjs';
import { licencesOf } from '../scripts/licences.mjs';

process.chdir(fileURLToPath(new URL('.', import.meta.url)));
installIn('.');

/** What the library asks of Node. Any other built-in fails the build. */
const forBrowsers = {
  name: 'for-browsers',
  setup(plugin) {
    plugin.onResolve({ filter: /^node:(buffer|crypto|url)$|\/disk$/ }, ({ path }) => ({
      path: resolve(`src/node/${/\w+$/.exec(path)[0]}.ts`),
    }));
    plugin.onResolve({ filter: /^node:path$/ }, () => ({ path: resolve('node_modules/path-browserify/index.js') }));
  },
};

const inputs = {};

async function bundle(entry, options) {
  const common = { bundle: true, minify: true, write: false, metafile: true, legalComments: 'none', target: 'es2023' };
  const { outputFiles, metafile } = await build({
    ...common,
    absWorkingDir: process.cwd(),
    entryPoints: [entry],
    ...options,
  });
  Object.assign(inputs, metafile.inputs);
  return outputFiles[0].text;
}

const worker = await bundle('src/worker/worker.ts', { plugins: [forBrowsers], inject: ['src/node/globals.ts'] });
const page = await bundle('src/page/main.ts', { define: { WORKER_SOURCE: JSON.stringify(worker) } });
const style = await bundle('src/style.css', { target: 'esnext' });
// esbuild escapes "</script", but "<!--" changes how a browser finds the end of a script too.
const script = page.replaceAll('<!--', '\\x3c!--');

const hash = createHash('sha256').update(script).digest('base64');
// The browser itself then refuses any request, and any script but this one. CodeMirror writes style elements.
const policy = `default-src 'none'; script-src 'sha256-${hash}'; worker-src blob:; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'`;
const licences = [readFileSync('../LICENSE', 'utf8'), ...licencesOf(inputs)].join('\n').replace(/--(?=!?>)/g, '- -');

const html = readFileSync('src/index.html', 'utf8')
  .replace('@POLICY@', policy)
  .replace('<link rel="stylesheet" href="style.css">', () => `<style>${style}</style>`)
  .replace('<script src="page/main.ts"></script>', () => `<script>${script}</script>`);
mkdirSync('dist', { recursive: true });
writeFileSync('dist/index.html', `${html}<!--\n${licences}-->\n`);
console.log(`Open ${resolve('dist/index.html')}`);
