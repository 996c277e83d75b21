const {
  closeSync,
  fstatSync,
  openSync,
  readFileSync,
  readSync,
  statSync,
  writeFileSync,
  writeSync,
} = require('node:fs');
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

/** Reads through one small buffer, since fresh memory costs more than the reading. */
function comesNext(descriptor, expected) {
  const piece = Buffer.allocUnsafeSlow(Math.min(expected.length, 65_536));
  for (let at = 0; at < expected.length; ) {
    const length = readSync(descriptor, piece, 0, Math.min(piece.length, expected.length - at));
    if (length === 0 || piece.compare(expected, at, at + length, 0, length) !== 0) return false;
    at += length;
  }
  return true;
}

/**
 * A cache file is the compiled code twice, then `thisNode()`. V8 dies of damaged code too, and comparing two copies takes
 * a fraction of the time that Node needs to load zlib or crypto for a checksum.
 */
function readCache(filename) {
  let descriptor;
  try {
    descriptor = openSync(`${filename}.cache`);
    const node = thisNode();
    const code = Buffer.allocUnsafeSlow((fstatSync(descriptor).size - node.length) >> 1);
    const isWhole = readSync(descriptor, code) === code.length && comesNext(descriptor, code);
    return isWhole && comesNext(descriptor, node) ? code : undefined;
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Those that have been loaded, by name. */
exports.scripts = new Map();

exports.saveCache = (name) => {
  const code = exports.scripts.get(name).createCachedData();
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
  exports.scripts.set(name, script);
  script.runInThisContext()(bundle, require, filename, exports.loadBundle);
  return bundle;
};
