import { dirname, resolve } from 'node:path';
import { FileError, type FileSystem, readFile } from './file-system';
import { childOf } from './paths';

const HEADER = 12;
/** Times, mode, owner, size and a SHA-1 come before an entry's flags. */
const BEFORE_FLAGS = 60;
const HAS_MORE_FLAGS = 0x4000;

function indexOf(files: FileSystem, top: string): Buffer {
  const git = childOf(top, '.git');
  const elsewhere = files.kind(git) === 'file' ? /^gitdir: (.*)/.exec(files.read(git).toString())?.[1] : undefined;
  return readFile(files, childOf(resolve(top, elsewhere ?? git), 'index'));
}

/** The names in an index of version 2 or 3, as git writes by default. */
function* namesIn(index: Buffer): Generator<string> {
  if (index.length < HEADER || ![2, 3].includes(index.readUInt32BE(4))) return;
  let at = HEADER;
  for (let left = index.readUInt32BE(8); left > 0 && at + BEFORE_FLAGS + 2 < index.length; left--) {
    const start = at + BEFORE_FLAGS + (index.readUInt16BE(at + BEFORE_FLAGS) & HAS_MORE_FLAGS ? 4 : 2);
    const end = index.indexOf(0, start);
    if (end < 0) return;
    yield index.toString('utf8', start, end);
    at += (end - at + 8) & ~7;
  }
}

/**
 * The files that a repository tracks, and their folders, relative to its top. Git is not run for this, since a
 * repository's settings can make it run anything. Empty if the index cannot be read.
 */
export function trackedPaths(files: FileSystem, top: string): Set<string> {
  const paths = new Set<string>(['.']);
  try {
    for (const name of namesIn(indexOf(files, top))) {
      for (let path = name; !paths.has(path); path = dirname(path)) paths.add(path);
    }
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
  }
  return paths;
}
