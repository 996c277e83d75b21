import { basename, dirname, join, resolve, sep } from 'node:path';
import { LIMITS } from '../limits';
import { quote } from '../text';
import { FileError, type FileKind, type FileSystem, type FolderEntry } from './file-system';
import { type Caller, GitError, repositoriesOf } from './git';
import { type Item, treeOf } from './git-tree';
import { childOf, foldersUpFrom, isInside } from './paths';

const MOST_LINKS = 40;

/** A revision's tree, at the place of the work tree. What is outside the repository is still read from `under`. */
export class Revision implements FileSystem {
  private readonly top: Item;

  constructor(
    private readonly under: FileSystem,
    private readonly root: string,
    tree: ReadonlyMap<string, Item>,
  ) {
    this.top = { name: '', kind: 'folder', children: () => tree };
  }

  kind(path: string): FileKind {
    const real = this.follow(path);
    if (real === undefined) return 'missing';
    if (!isInside(real, this.root)) return this.under.kind(real);
    return (this.itemAt(real)?.kind as FileKind | undefined) ?? 'missing';
  }

  list(folder: string): FolderEntry[] {
    const real = this.realPath(folder);
    if (!isInside(real, this.root)) return this.under.list(real);
    const item = this.itemAt(real);
    if (item?.kind !== 'folder') throw new FileError('missing');
    return [...(item.children?.().values() ?? [])];
  }

  read(path: string): Buffer {
    const real = this.realPath(path);
    if (!isInside(real, this.root)) return this.under.read(real);
    const content = this.itemAt(real)?.content?.();
    if (!content) throw new FileError('missing');
    if (content.length > LIMITS.fileSize) throw new FileError('large');
    return content;
  }

  realPath(path: string): string {
    return this.follow(path) ?? path;
  }

  linkTarget(path: string): string | undefined {
    const inRealFolder = childOf(this.realPath(dirname(path)), basename(path));
    if (!isInside(inRealFolder, this.root)) return this.under.linkTarget(path);
    const item = this.itemAt(inRealFolder);
    return item?.kind === 'link' ? item.content?.().toString() : undefined;
  }

  /** Whether the revision itself has the file. */
  holds(path: string): boolean {
    const real = this.realPath(path);
    return this.kind(path) !== 'missing' && !(isInside(real, this.root) && this.itemAt(real)?.isIgnored);
  }

  /** Down the path as far as folders lead. `rest` is the names that are left. */
  private descend(path: string): { item: Item | undefined; rest: string[] } {
    const rest = path.slice(this.root.length).split(sep).filter(Boolean);
    let item: Item | undefined = this.top;
    while (item?.kind === 'folder' && rest.length > 0) item = item.children?.().get(rest.shift() as string);
    return { item, rest };
  }

  private itemAt(path: string): Item | undefined {
    const { item, rest } = this.descend(path);
    return rest.length === 0 ? item : undefined;
  }

  /** With links followed; undefined for a loop. */
  private follow(path: string): string | undefined {
    let current = path;
    for (let hops = 0; hops < MOST_LINKS; hops++) {
      if (!isInside(current, this.root)) return this.under.realPath(current);
      const { item, rest } = this.descend(current);
      if (item?.kind !== 'link') return current;
      const folder = foldersUpFrom(current)[rest.length + 1] as string;
      current = resolve(folder, item.content?.().toString() ?? '', ...rest);
    }
    return undefined;
  }
}

/** The files as they are at `ref`, in the repository that holds `file`, and its path among them. Throws GitError. */
export function filesAtRevision(
  caller: Caller,
  under: FileSystem,
  file: string,
  ref: string,
  label: string,
): { files: Revision; path: string } {
  const folder = under.realPath(dirname(file));
  let reason = '';
  for (const git of repositoriesOf(caller, folder, label)) {
    const found = git.attempt(['rev-parse', '--verify', '--quiet', '--end-of-options', `${ref}^{commit}`]);
    reason = found.reason;
    if (!found.succeeded) continue;
    const root = foldersUpFrom(dirname(file)).find((each) => under.realPath(each) === git.folder);
    return {
      files: new Revision(under, root ?? git.folder, treeOf(git, found.output.toString().trim(), under)),
      path: root ? file : join(folder, basename(file)),
    };
  }
  throw new GitError(
    `git has no revision ${quote(ref)}${reason ? `: ${reason}` : '; check the name, and fetch it if this is a shallow clone'}`,
  );
}
