import { extname, join } from 'node:path';
import { once } from '../collections';
import { quote } from '../text';
import type { FileSystem } from './file-system';
import { type Git, GitError } from './git';

export interface Blob {
  readonly id: string;
  /** From the top of its repository, with forward slashes. */
  readonly path: string;
  readonly isLink: boolean;
  /** The blobs of its folder, itself among them. */
  readonly beside: readonly Blob[];
}

/** A call to git costs more than reading a file, so a file comes with its like, and after this many calls with all beside it. */
const CHOOSY_CALLS = 3;
/** Past this, one call to git costs less than a look at the work tree for each file. */
const MANY_READS = 500;
/** How git-crypt and LFS store a file. */
const STAND_IN = /^(?:\0GITCRYPT\0|version https:\/\/git-lfs\.)/;

const isStandIn = (bytes: Buffer): boolean => STAND_IN.test(bytes.toString('latin1', 0, 30));

/** The files of one commit, as a checkout of it would have them. */
export class Blobs {
  private readonly stored = new Map<Blob, Buffer>();
  private readonly calls = new Map<readonly Blob[], number>();
  private readonly filtered = new Set<string>();
  /** From 2.41, git can take attributes from the commit rather than from the work tree. */
  private readonly attributes: NodeJS.ProcessEnv;
  private readonly indexEntries = once(() => new Set(this.git.fields('read the index', ['ls-files', '-t', '-z'])));
  private reads = 0;

  constructor(
    private readonly git: Git,
    commit: string,
    private readonly under: FileSystem,
  ) {
    this.attributes = { GIT_ATTR_SOURCE: commit };
  }

  read(blob: Blob): Buffer {
    const { path, isLink } = blob;
    this.requireCheckedOut(path);
    if (!this.stored.has(blob)) this.fetchWithNeighbours(blob);
    if (isLink) return this.stored.get(blob) as Buffer;
    if (this.filtered.delete(path)) this.stored.set(blob, this.throughFilter(blob));
    const bytes = this.stored.get(blob) as Buffer;
    if (isStandIn(bytes) && !this.inWorkTree(path)?.equals(bytes))
      throw new GitError(
        `git has ${quote(path)} only in encrypted or LFS form at that revision; unlock or fetch it, or check the old tree out and pass both files`,
      );
    return bytes;
  }

  /** What a sparse checkout leaves out would pass for deleted. */
  private requireCheckedOut(path: string): void {
    const isSparse = (): boolean => this.indexEntries().has(`S ${path}`);
    if (++this.reads > MANY_READS && !isSparse()) return;
    const place = join(this.git.folder, path);
    if (this.under.kind(place) === 'missing' && this.under.linkTarget(place) === undefined && isSparse())
      throw new GitError(`${quote(path)} is left out of this sparse checkout; add it with "git sparse-checkout add"`);
  }

  private inWorkTree(path: string): Buffer | undefined {
    const place = join(this.git.folder, path);
    return this.under.kind(place) === 'file' ? this.under.read(place) : undefined;
  }

  private throughFilter({ id, path }: Blob): Buffer {
    // A filter need not give back what it took, and an unchanged file needs no download.
    const now = this.inWorkTree(path);
    if (now && this.git.line(['hash-object', '--', path]) === id) return now;
    return this.git.run(`read ${quote(path)}`, ['cat-file', '--filters', `--path=${path}`, id], '', this.attributes);
  }

  private fetchWithNeighbours(blob: Blob): void {
    const calls = this.calls.get(blob.beside) ?? 0;
    this.calls.set(blob.beside, calls + 1);
    const wanted = blob.beside.filter(
      (each) => !this.stored.has(each) && (calls >= CHOOSY_CALLS || extname(each.path) === extname(blob.path)),
    );
    const ids = wanted.map(({ id }) => `${id}\n`).join('');
    const { output } = this.git.attempt(['cat-file', '--batch', '--buffer'], ids);
    let at = 0;
    for (const each of wanted) {
      const start = output.indexOf(10, at) + 1;
      const size = Number(output.toString('latin1', at, start).split(' ')[2]);
      if (start === 0 || start + size > output.length) break;
      if (size >= 0) this.stored.set(each, output.subarray(start, start + size));
      at = size >= 0 ? start + size + 1 : start;
    }
    // In a partial clone the blob that could not be fetched may be a neighbour. If it is this one, git says why.
    if (!this.stored.has(blob))
      this.stored.set(blob, this.git.run(`read ${quote(blob.path)}`, ['cat-file', 'blob', blob.id]));
    const paths = wanted.map(({ path }) => `${path}\0`).join('');
    const answers = this.git.fields(
      'read attributes',
      ['check-attr', '--stdin', '-z', 'filter'],
      paths,
      this.attributes,
    );
    for (let index = 0; index < answers.length; index += 3)
      if (!/^(?:unspecified|unset)$/.test(answers[index + 2] as string)) this.filtered.add(answers[index] as string);
  }
}
