import { join, posix } from 'node:path';
import { once } from '../collections';
import { quote } from '../text';
import type { FileSystem, FolderEntry } from './file-system';
import { Git, GitError } from './git';
import { type Blob, Blobs } from './git-blobs';

/** Something in a revision. Nothing is asked of git until it is needed. */
export interface Item extends FolderEntry {
  /** Git ignores it, so it is taken as it is now. */
  readonly isIgnored?: true;
  /** Of a file, or the target of a link. */
  content?(): Buffer;
  children?(): ReadonlyMap<string, Item>;
}

function ignoredItem(under: FileSystem, path: string, { name, kind }: FolderEntry): Item {
  return {
    ...{ name, kind, isIgnored: true },
    content: () => (kind === 'link' ? Buffer.from(under.linkTarget(path) ?? '') : under.read(path)),
    children: once(
      () => new Map(under.list(path).map((each) => [each.name, ignoredItem(under, join(path, each.name), each)])),
    ),
  };
}

/** Files that git ignores are in no revision, and would pass for new in every diff. */
function addIgnored(git: Git, folders: ReadonlyMap<string, Map<string, Item>>, under: FileSystem): void {
  const args = ['ls-files', '--others', '--ignored', '--exclude-standard', '--directory', '-z'];
  for (const path of git.fields('list ignored files', args)) {
    const [folder, name] = [folders.get(posix.dirname(path)), posix.basename(path)];
    if (!folder || folder.has(name)) continue;
    const place = join(git.folder, posix.dirname(path), name);
    const kind = under.linkTarget(place) === undefined ? under.kind(place) : 'link';
    if (kind !== 'missing' && kind !== 'outside') folder.set(name, ignoredItem(under, place, { name, kind }));
  }
}

function submodule(above: Git, path: string, commit: string, under: FileSystem): ReadonlyMap<string, Item> {
  const folder = join(above.folder, path);
  const task = `read the submodule ${quote(path)} at ${commit.slice(0, 12)}`;
  if (under.kind(join(folder, '.git')) !== 'missing') {
    const git = new Git(above.caller, folder);
    git.run(`${task} (run "git fetch" in it)`, ['cat-file', '-e', `${commit}^{commit}`]);
    return treeOf(git, commit, under);
  }
  // It is not checked out and has not moved, so neither side has its files.
  if (above.line(['rev-parse', '--verify', '--quiet', `:0:${path}`]) === commit) return new Map();
  // Git keeps the repository of a submodule that has been removed.
  const kept = above.line(['rev-parse', '--git-path', `modules/${path}`]);
  const git = new Git(above.caller, above.folder, [`--git-dir=${kept}`, '--work-tree=.']);
  if (!git.attempt(['cat-file', '-e', `${commit}^{commit}`]).succeeded)
    throw new GitError(`git cannot ${task}: it is not checked out; run "git submodule update --init"`);
  return committedTree(git, commit, under).get('.') as Map<string, Item>;
}

/** Each folder by its path. */
function committedTree(git: Git, commit: string, under: FileSystem): Map<string, Map<string, Item>> {
  const blobs = new Blobs(git, commit, under);
  const folders = new Map([['.', new Map<string, Item>()]]);
  const blobsByFolder = new Map<string, Blob[]>([['.', []]]);
  for (const line of git.fields('list the revision', ['ls-tree', '-r', '-t', '-z', '--full-tree', commit])) {
    const [, mode, type, id = '', path = ''] = /^(\d+) (\w+) (\w+)\t(.*)$/s.exec(line) ?? [];
    const [above, name] = [posix.dirname(path), posix.basename(path)];
    let item: Item;
    if (type === 'blob') {
      const beside = blobsByFolder.get(above) as Blob[];
      const blob = { id, path, isLink: mode === '120000', beside };
      beside.push(blob);
      item = { name, kind: blob.isLink ? 'link' : 'file', content: once(() => blobs.read(blob)) };
    } else if (type === 'commit') {
      item = { name, kind: 'folder', children: once(() => submodule(git, path, id, under)) };
    } else {
      const children = new Map<string, Item>();
      folders.set(path, children);
      blobsByFolder.set(path, []);
      item = { name, kind: 'folder', children: () => children };
    }
    folders.get(above)?.set(name, item);
  }
  return folders;
}

/** What the top of the work tree would hold with that commit checked out. */
export function treeOf(git: Git, commit: string, under: FileSystem): ReadonlyMap<string, Item> {
  const folders = committedTree(git, commit, under);
  addIgnored(git, folders, under);
  return folders.get('.') as Map<string, Item>;
}
