// Builds the command as several files, of which a run reads, compiles and initialises only what it uses. The source
// keeps its plain imports, so the library, the tests and the other bundles know nothing of this.
import { basename, resolve } from 'node:path';
import { build, transform } from 'esbuild';

/** An import that leads into one of these from outside it takes effect when a name from it is first used. */
const PARTS = {
  expressions: /^grammar\/expression\/|^src\/patterns\/expression/,
  patterns: /^(?:grammar\/pattern|src\/patterns)\/(?!bytes)/,
  responses: /^src\/response\/|^src\/analysis\/responses\/(?!htaccess-files)/,
  changes: /^src\/analysis\/changes\//,
  settings: /node_modules\/(?:ignore|jsonc-parser|ipaddr\.js)\/|^src\/project\/(?:json|settings)-schema/,
};
/** For what `import()` leads to. */
const REPORTS = /node_modules\/chalk\/|^src\/report\/(?:lint\/|[^/]+$)/;

const partOf = (path) => Object.keys(PARTS).find((part) => PARTS[part].test(path));

/** For each file, what its imports that lead into another part lead to. */
async function lateImportsOf(options) {
  const { inputs } = (await build(options)).metafile;
  const late = new Map();
  for (const [importer, { imports }] of Object.entries(inputs)) {
    const isLate = ({ path, kind }) =>
      kind === 'import-statement' && partOf(path) !== undefined && partOf(path) !== partOf(importer);
    late.set(resolve(importer), imports.filter(isLate));
  }
  return late;
}

/** esbuild reads each name from a CommonJS module where it is used, so one of those stands in for the real one. */
const withStandIns = (late) => ({
  name: 'stand-ins',
  setup(plugin) {
    plugin.onResolve({ filter: /./, namespace: 'file' }, ({ path, importer, kind }) => {
      const target = kind === 'import-statement' && late.get(importer)?.find(({ original }) => original === path);
      return target ? { path: target.path, namespace: 'late' } : undefined;
    });
    plugin.onLoad({ filter: /./, namespace: 'late' }, ({ path }) => ({
      contents: `module.exports = standIn(() => loadEntry("${path}"));`,
    }));
  },
});

/** The start of the first file. A chunk is named by its part and a number. */
const RUNTIME = `
const parts = {}, loaded = {};
function standIn(open) {
  const get = (_, name, holder) =>
    name === '__esModule' || Object.defineProperty(holder, name, { value: open()[name] })[name];
  return Object.create(new Proxy({}, { get }));
}
function load(part, number) {
  parts[part] ??= loadBundle('cli-' + part).exports;
  return (loaded[number] ??= parts[part][number](load, standIn));
}`;

/** An ES module, as esbuild prints it, made a function. No module here exports a variable that changes. */
function asFunction(text, loaderOf) {
  const pattern = (names) => names.replace(/ as /g, ': ');
  const body = text
    .replace(/^import (?:(\{[^}]*\}|[\w$]+) from )?"([^"]+)";$/gm, (_, names, from) =>
      names ? `const ${pattern(names)} = ${loaderOf(from)};` : `${loaderOf(from)};`,
    )
    .replace(/\bloadEntry\("([^"]+)"\)/g, (_, from) => loaderOf(from))
    .replace(/\bimport\("([^"]+)"\)/g, (_, from) => `Promise.resolve(${loaderOf(from)})`)
    .replace(/^export default (.*);$/m, 'return { default: $1 };')
    .replace(/^export (\{[^}]*\});$/m, (_, names) => `return ${names.replace(/([\w$]+) as ([\w$]+)/g, '$2: $1')};`);
  return `function (load, standIn) {\n${body}\n}`;
}

/** The text of each file by its name in dist/, and what went into them. */
export async function buildInParts(entry, { minify, ...given }) {
  const options = { ...given, entryPoints: [entry], write: false, metafile: true };
  const late = await lateImportsOf(options);
  const { outputFiles, metafile } = await build({
    ...options,
    entryPoints: [entry, ...new Set([...late.values()].flat().map(({ path }) => `./${path}`))],
    format: 'esm',
    splitting: true,
    entryNames: '[hash]',
    chunkNames: '[hash]',
    minifyIdentifiers: minify,
    plugins: [withStandIns(late), ...options.plugins],
  });
  const chunks = new Map(Object.entries(metafile.outputs).map(([path, chunk]) => [basename(path), chunk]));
  const names = [...chunks.keys()];
  const entries = new Map(names.map((name) => [chunks.get(name).entryPoint, name]));
  const first = new Set([entries.get(entry)]);
  for (const name of first)
    for (const { path, kind, external } of chunks.get(name).imports)
      if (kind === 'import-statement' && !external) first.add(basename(path));

  function partOfChunk(name) {
    const { inputs, entryPoint = '' } = chunks.get(name);
    const paths = [entryPoint, ...Object.keys(inputs)].filter((path) => path && !path.includes(':'));
    if (first.has(name) || paths.length === 0) return 'first';
    return paths.map(partOf).find(Boolean) ?? (paths.every((path) => REPORTS.test(path)) ? 'reports' : 'commands');
  }
  function loaderOf(path) {
    const name = entries.get(path) ?? basename(path);
    return chunks.has(name) ? `load("${partOfChunk(name)}", ${names.indexOf(name)})` : `require("${path}")`;
  }

  const tables = {};
  for (const { path, text } of outputFiles) {
    const part = partOfChunk(basename(path));
    tables[part] = `${tables[part] ?? ''}${names.indexOf(basename(path))}: ${asFunction(text, loaderOf)},\n`;
  }
  const files = {};
  for (const [part, table] of Object.entries(tables)) {
    const script =
      part === 'first'
        ? `${RUNTIME}\nparts.first = {${table}};\nmodule.exports = ${loaderOf(entry)};`
        : `module.exports = {${table}};`;
    const code = minify ? (await transform(script, { minify, target: options.target })).code : script;
    files[part === 'first' ? 'cli' : `cli-${part}`] = `(function (module, require, __filename, loadBundle) {${code}})`;
  }
  return { files, metafile };
}
