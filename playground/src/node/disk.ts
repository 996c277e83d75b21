import { FileError, type FileSystem } from '../../../src/files/file-system';

function missing(): never {
  throw new FileError('missing');
}

/** A browser has none. The page's files lie over this, as an editor's unsaved text lies over a real one. */
export const disk: FileSystem = {
  kind: () => 'missing',
  list: missing,
  read: missing,
  realPath: (path) => path,
  linkTarget: () => undefined,
};
