const { readFileSync, writeSync } = require('node:fs');
const { join } = require('node:path');
const { Script } = require('node:vm');

function readIfThere(path) {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

/** `require`, with the compiled code that the build saved. Another version of Node rejects that and compiles anew. */
exports.loadBundle = (name) => {
  const filename = join(__dirname, '..', 'dist', `${name}.js`);
  const source = readIfThere(filename);
  if (!source) {
    writeSync(2, 'vhost-lint: it is not built yet; run "npm ci" in its folder\n');
    process.exit(2);
  }
  // The build writes it as one function, and in ASCII, which is the quickest to load.
  const script = new Script(source.toString('latin1'), { filename, cachedData: readIfThere(`${filename}.cache`) });
  const bundle = { exports: {} };
  script.runInThisContext()(bundle, require, filename);
  return { exports: bundle.exports, script };
};
