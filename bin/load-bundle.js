const { readFileSync, statSync, writeFileSync, writeSync } = require('node:fs');
const { join } = require('node:path');
const { Script } = require('node:vm');

const pathOf = (name) => join(__dirname, '..', 'dist', `${name}.js`);

function readIfThere(path) {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

/** V8 takes a cache from another release of its Node line, and dies of it. The size tells two builds of one release apart. */
const thisNode = () =>
  Buffer.from(
    JSON.stringify([
      process.version,
      process.versions,
      process.platform,
      process.arch,
      statSync(process.execPath).size,
    ]),
  );

/**
 * A cache file is the compiled code twice, then `thisNode()`. V8 dies of damaged code too, and comparing two copies takes
 * a fraction of the time that Node needs to load zlib or crypto for a checksum.
 */
function readCache(filename) {
  try {
    const [file, node] = [readFileSync(`${filename}.cache`), thisNode()];
    const length = (file.length - node.length) / 2;
    if (length <= 0 || !node.equals(file.subarray(2 * length))) return undefined;
    const code = file.subarray(0, length);
    return code.equals(file.subarray(length, 2 * length)) ? code : undefined;
  } catch {
    return undefined;
  }
}

exports.saveCache = (name, script) => {
  const code = script.createCachedData();
  writeFileSync(`${pathOf(name)}.cache`, Buffer.concat([code, code, thisNode()]));
};

/** `require`, with the compiled code that the build saved if this very Node made it and it is whole. */
exports.loadBundle = (name) => {
  const filename = pathOf(name);
  const source = readIfThere(filename);
  if (!source) {
    writeSync(2, 'vhost-lint: it is not built yet; run "npm ci" in its folder\n');
    process.exit(2);
  }
  // The build writes it as one function, and in ASCII, which is the quickest to load.
  const script = new Script(source.toString('latin1'), { filename, cachedData: readCache(filename) });
  const bundle = { exports: {} };
  script.runInThisContext()(bundle, require, filename);
  return { exports: bundle.exports, script };
};
