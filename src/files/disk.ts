import fs from 'node:fs';
import { LIMITS } from '../limits';
import { FileError, type FileKind, type FileSystem, type FolderEntry } from './file-system';
import { childOf } from './paths';

const SMALL_FILE = 65_536;
/** Small files are read into this one after another, which saves asking for their size and copying them. */
let slab = Buffer.alloc(0);
let slabUsed = 0;
/** Paths that are not UTF-8 cannot be opened by the text they decode to. */
const rawPaths = new Map<string, Buffer>();

function systemPath(path: string): string | Buffer {
  if (rawPaths.size === 0) return path;
  for (const [text, bytes] of rawPaths) {
    if (path === text || path.startsWith(`${text}/`))
      return Buffer.concat([bytes, Buffer.from(path.slice(text.length))]);
  }
  return path;
}

function fileError(error: unknown): FileError {
  if (error instanceof FileError) return error;
  const { code } = error as NodeJS.ErrnoException;
  if (code === 'EACCES' || code === 'EPERM') return new FileError('denied');
  return new FileError(code === 'ENOENT' || code === 'ENOTDIR' || code === 'ELOOP' ? 'missing' : 'failed');
}

function kindOf(entry: fs.Dirent<string | Buffer> | fs.Stats): 'file' | 'folder' | 'special' {
  return entry.isFile() ? 'file' : entry.isDirectory() ? 'folder' : 'special';
}

const entryOf = (entry: fs.Dirent<string | Buffer>, name: string): FolderEntry => ({
  name,
  kind: entry.isSymbolicLink() ? 'link' : kindOf(entry),
});

function listRaw(folder: string): FolderEntry[] {
  return fs.readdirSync(systemPath(folder), { withFileTypes: true, encoding: 'buffer' }).map((entry) => {
    const utf8 = entry.name.toString();
    if (!utf8.includes('\ufffd')) return entryOf(entry, utf8);
    const name = entry.name.toString('latin1');
    rawPaths.set(childOf(folder, name), Buffer.concat([Buffer.from(systemPath(folder)), Buffer.from('/'), entry.name]));
    return entryOf(entry, name);
  });
}

function readOpenFile(descriptor: number): Buffer {
  if (slab.length - slabUsed < SMALL_FILE) [slab, slabUsed] = [Buffer.allocUnsafeSlow(4 * SMALL_FILE), 0];
  const length = fs.readSync(descriptor, slab, slabUsed, SMALL_FILE, 0);
  if (length < SMALL_FILE) {
    slabUsed += length;
    return slab.subarray(slabUsed - length, slabUsed);
  }
  if (fs.fstatSync(descriptor).size > LIMITS.fileSize) throw new FileError('large');
  return fs.readFileSync(descriptor);
}

export const disk: FileSystem = {
  kind(path: string): FileKind {
    try {
      const stats = fs.statSync(systemPath(path), { throwIfNoEntry: false });
      return stats ? kindOf(stats) : 'missing';
    } catch (error) {
      // Behind a closed folder there may well be a file; reading it will say why not.
      return fileError(error).reason === 'denied' ? 'file' : 'missing';
    }
  },

  list(folder: string): FolderEntry[] {
    try {
      const entries = fs.readdirSync(systemPath(folder), { withFileTypes: true });
      return entries.some(({ name }) => name.includes('\ufffd'))
        ? listRaw(folder)
        : entries.map((entry) => entryOf(entry, entry.name));
    } catch (error) {
      throw fileError(error);
    }
  },

  read(path: string): Buffer {
    let descriptor: number | undefined;
    try {
      descriptor = fs.openSync(systemPath(path), fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
      return readOpenFile(descriptor);
    } catch (error) {
      throw fileError(error);
    } finally {
      if (descriptor !== undefined) fs.closeSync(descriptor);
    }
  },

  realPath(path: string): string {
    try {
      return fs.realpathSync.native(systemPath(path));
    } catch {
      return path;
    }
  },

  linkTarget(path: string): string | undefined {
    try {
      return fs.readlinkSync(systemPath(path));
    } catch {
      return undefined;
    }
  },
};
