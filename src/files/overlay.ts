import { basename, dirname, sep } from 'node:path';
import { type FileKind, type FileSystem, type FolderEntry, listOrNothing } from './file-system';
import { childOf } from './paths';

/** Puts texts in place of files, or beside them: standard input, unsaved buffers, fixes not yet written. */
export function overlay(under: FileSystem, contents: ReadonlyMap<string, Buffer>): FileSystem {
  if (contents.size === 0) return under;
  const byRealPath = new Map([...contents].map(([path, bytes]) => [under.realPath(path), bytes]));
  const names = new Set([...contents.keys(), ...byRealPath.keys()].map((path) => basename(path)));
  // Resolving every path would be slow, and only a link can reach a file under another name.
  const linksByFolder = new Map<string, Set<string>>();

  function find(path: string): Buffer | undefined {
    const name = basename(path);
    if (!names.has(name) && linksByFolder.get(dirname(path))?.has(name) === false) return undefined;
    return contents.get(path) ?? byRealPath.get(under.realPath(path));
  }

  function added(folder: string): FolderEntry[] {
    const prefix = childOf(folder, '');
    return [...contents.keys()]
      .filter((path) => path.startsWith(prefix))
      .map((path) => path.slice(prefix.length).split(sep))
      .map(([name = '', ...deeper]) => ({ name, kind: deeper.length > 0 ? 'folder' : 'file' }));
  }

  return {
    ...under,
    kind(path: string): FileKind {
      if (contents.has(path)) return 'file';
      const kind = under.kind(path);
      return kind === 'missing' && added(path).length > 0 ? 'folder' : kind;
    },
    list(folder: string): FolderEntry[] {
      const extra = added(folder);
      const entries = extra.length > 0 ? listOrNothing(under, folder) : under.list(folder);
      linksByFolder.set(folder, new Set(entries.filter(({ kind }) => kind === 'link').map(({ name }) => name)));
      const missing = new Map(extra.map((entry) => [entry.name, entry]));
      for (const { name } of missing.size > 0 ? entries : []) missing.delete(name);
      return missing.size > 0 ? [...entries, ...missing.values()] : entries;
    },
    read: (path: string): Buffer => find(path) ?? under.read(path),
  };
}
