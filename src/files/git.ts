import { spawnSync } from 'node:child_process';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { append } from '../collections';
import { VhostLintError } from '../errors';
import { LIMITS } from '../limits';
import { quote } from '../text';
import { FileError, type FileKind, type FileSystem, type FolderEntry } from './file-system';
import { childOf, foldersUpFrom, isInside } from './paths';

interface Item extends FolderEntry {
  readonly id: string;
}

const MOST_LINKS = 40;
/** A call to git costs more than reading a file, so a file comes with its like, and after this many calls with all beside it. */
const CHOOSY_CALLS = 3;

function git(folder: string, args: readonly string[], input?: string): Buffer | undefined {
  const { error, status, stdout } = spawnSync('git', ['-C', folder, ...args], { input, maxBuffer: 2 ** 30 });
  if (error)
    throw new VhostLintError(`--base needs git, which could not be run (${(error as NodeJS.ErrnoException).code})`);
  return status === 0 ? stdout : undefined;
}

/** A revision's tree, at the place of the work tree. What is outside the repository is still read from `under`. */
class Revision implements FileSystem {
  private readonly items = new Map<string, Item>();
  private readonly folders = new Map<string, Item[]>();
  private readonly calls = new Map<string, number>();
  private readonly blobs = new Map<string, Buffer>();

  constructor(
    private readonly under: FileSystem,
    private readonly root: string,
    tree: string,
  ) {
    this.items.set(root, { name: '', kind: 'folder', id: tree });
    for (const line of (git(root, ['ls-tree', '-r', '-t', '-z', tree]) ?? '').toString().split('\0')) {
      const [, mode, type, id = '', name] = /^(\d+) (\w+) (\w+)\t(.*)$/s.exec(line) ?? [];
      if (name === undefined) continue;
      const path = join(root, name);
      const item = {
        name: basename(path),
        kind: mode === '120000' ? 'link' : type === 'blob' ? 'file' : 'folder',
        id,
      } as const;
      this.items.set(path, item);
      append(this.folders, dirname(path), item);
    }
  }

  kind(path: string): FileKind {
    const real = this.follow(path);
    if (real === undefined) return 'missing';
    return isInside(real, this.root)
      ? ((this.items.get(real)?.kind as FileKind | undefined) ?? 'missing')
      : this.under.kind(real);
  }

  list(folder: string): FolderEntry[] {
    const real = this.realPath(folder);
    if (!isInside(real, this.root)) return this.under.list(real);
    if (this.items.get(real)?.kind !== 'folder') throw new FileError('missing');
    return [...(this.folders.get(real) ?? [])];
  }

  read(path: string): Buffer {
    const real = this.realPath(path);
    return isInside(real, this.root) ? this.blobAt(real) : this.under.read(real);
  }

  realPath(path: string): string {
    return this.follow(path) ?? path;
  }

  linkTarget(path: string): string | undefined {
    const inRealFolder = childOf(this.realPath(dirname(path)), basename(path));
    if (!isInside(inRealFolder, this.root)) return this.under.linkTarget(path);
    return this.items.get(inRealFolder)?.kind === 'link' ? this.blobAt(inRealFolder).toString() : undefined;
  }

  /** With links followed; undefined for a loop. */
  private follow(path: string): string | undefined {
    let current = path;
    for (let hops = 0; hops < MOST_LINKS; hops++) {
      if (!isInside(current, this.root)) return this.under.realPath(current);
      const link = (this.items.has(current) ? [current] : foldersUpFrom(current)).find(
        (each) => this.items.get(each)?.kind === 'link',
      );
      if (link === undefined) return current;
      current = join(resolve(dirname(link), this.blobAt(link).toString()), current.slice(link.length));
    }
    return undefined;
  }

  private blobAt(path: string): Buffer {
    const item = this.items.get(path);
    if (!item) throw new FileError('missing');
    if (!this.blobs.has(item.id)) {
      const folder = dirname(path);
      const calls = this.calls.get(folder) ?? 0;
      this.calls.set(folder, calls + 1);
      const isWanted = ({ id, kind, name }: Item): boolean =>
        kind !== 'folder' && !this.blobs.has(id) && (calls >= CHOOSY_CALLS || extname(name) === extname(path));
      this.fetch((this.folders.get(folder) ?? []).filter(isWanted));
    }
    const blob = this.blobs.get(item.id);
    if (!blob) throw new FileError('failed');
    if (blob.length > LIMITS.fileSize) throw new FileError('large');
    return blob;
  }

  private fetch(items: readonly Item[]): void {
    const output =
      git(this.root, ['cat-file', '--batch', '--buffer'], items.map(({ id }) => `${id}\n`).join('')) ?? Buffer.alloc(0);
    for (let at = 0; at < output.length; ) {
      const start = output.indexOf(10, at) + 1;
      const [id = '', , size] = output.toString('latin1', at, start - 1).split(' ');
      if (size !== undefined) this.blobs.set(id, output.subarray(start, start + Number(size)));
      at = size === undefined ? start : start + Number(size) + 1;
    }
  }
}

/** The files as they are at `ref`, in the repository that holds `file`. The work tree is not touched. */
export function filesAtRevision(
  under: FileSystem,
  file: string,
  ref: string,
  label: string,
): { files: FileSystem; path: string } {
  const top = git(dirname(file), ['rev-parse', '--show-toplevel'])?.toString().replace(/\n$/, '');
  if (!top)
    throw new VhostLintError(
      `${label} is not in a git repository, so --base has no revision to read; pass the old file instead`,
    );
  const commit = git(top, ['rev-parse', '--verify', '--quiet', '--end-of-options', `${ref}^{commit}`])
    ?.toString()
    .trim();
  if (!commit)
    throw new VhostLintError(
      `git has no revision ${quote(ref)}; check the name, and fetch it if this is a shallow clone`,
    );
  const root = foldersUpFrom(dirname(file)).find((folder) => under.realPath(folder) === resolve(top));
  const path = root ? file : join(under.realPath(dirname(file)), basename(file));
  const files = new Revision(under, root ?? resolve(top), commit);
  if (files.kind(path) === 'missing')
    throw new VhostLintError(
      `${label} is not in revision ${quote(ref)}; if it was renamed, check the old tree out and pass both files`,
    );
  return { files, path };
}
