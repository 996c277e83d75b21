import { FileError, type FileSystem } from './file-system';
import { foldersUpFrom, isInside } from './paths';

/** Refuses all that is outside the folder once links are followed, and does not even tell whether it exists. */
export function confine(files: FileSystem, folder: string): FileSystem {
  const root = files.realPath(folder);

  function isAllowed(path: string): boolean {
    const existing = foldersUpFrom(path).find(
      (each) => files.kind(each) !== 'missing' || files.linkTarget(each) !== undefined,
    );
    if (existing === undefined || files.kind(existing) === 'missing') return false;
    return isInside(files.realPath(existing), root);
  }

  function allowed(path: string): string {
    if (!isAllowed(path)) throw new FileError('outside');
    return path;
  }

  return {
    kind: (path) => (isAllowed(path) ? files.kind(path) : 'outside'),
    list: (path) => files.list(allowed(path)),
    read: (path) => files.read(allowed(path)),
    realPath: (path) => (isAllowed(path) ? files.realPath(path) : path),
    linkTarget: (path) => (isAllowed(foldersUpFrom(path)[1] ?? path) ? files.linkTarget(path) : undefined),
  };
}
