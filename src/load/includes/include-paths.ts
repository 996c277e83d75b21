import { basename, dirname, isAbsolute, parse, resolve, sep } from 'node:path';
import { fileNameMatcher, isFilePattern } from '../../apache/wildcards';
import { FileError, type FileSystem, type FolderEntry } from '../../files/file-system';
import { childOf, isInside } from '../../files/paths';
import type { Checkout, Located, Place } from './checkout';
import { isInUsualFolder } from './installed';
import { lacksStockFiles } from './packaged';

export interface Miss extends Place {
  readonly path: string;
  /** `stock` is a folder that lacks some of what its package ships. */
  readonly reason: FileError['reason'] | 'no-match' | 'loop' | 'dangling' | 'stock';
}

/** Links that lead to one folder again and again are slow to follow, and no real tree has many. */
const COST_OF_RETURN = 500;

function sortedByBytes(entries: FolderEntry[]): FolderEntry[] {
  // UTF-16 and UTF-8 sort alike but for the characters past U+D7FF.
  const sortAlike = !entries.some(({ name }) => /[\ud800-\uffff]/.test(name));
  return entries.sort(
    sortAlike
      ? (a, b) => (a.name < b.name ? -1 : 1)
      : (a, b) => Buffer.compare(Buffer.from(a.name), Buffer.from(b.name)),
  );
}

/** The files that one `Include` names, in Apache's order. */
export class IncludedPaths {
  readonly paths: string[] = [];
  readonly misses: Miss[] = [];
  /** Beside the files that the pattern took. */
  readonly passedOver: string[] = [];
  private readonly openFolders = new Set<string>();
  private readonly seenFolders = new Set<string>();
  private readonly located: Located;

  constructor(
    private readonly written: string,
    private readonly files: FileSystem,
    private readonly checkout: Checkout,
    /** Wildcard characters in the names of this file's folders are plain text. */
    private readonly entry: string,
    private readonly onListed: (entries: number) => void,
  ) {
    this.located = checkout.locate(written);
    const { path, unreadable } = this.located;
    const { root } = parse(path);
    if (unreadable) this.miss(path, 'missing', this.located);
    else if (path !== '/dev/null') this.walk(root, path.slice(root.length).split(sep));
  }

  private miss(path: string, reason: Miss['reason'], { wanted, standing }: Place = this.placeOf(path)): void {
    this.misses.push({ path, reason, wanted, standing });
  }

  private placeOf(path: string): Place {
    return { wanted: this.located.wanted && path, standing: this.located.standing };
  }

  private walk(start: string, segments: readonly string[]): void {
    let folder = start;
    for (const [index, segment] of segments.entries()) {
      const path = childOf(folder, segment);
      if (isFilePattern(segment) && !isInside(this.entry, path)) {
        this.match(folder, segment, segments.slice(index + 1));
        return;
      }
      folder = path;
    }
    this.add(folder, 'link');
  }

  private match(folder: string, pattern: string, rest: readonly string[]): void {
    const entries = this.list(folder);
    if (!entries) return;
    const fits = fileNameMatcher(pattern);
    let matched = false;
    for (const { name, kind } of entries) {
      const path = childOf(folder, name);
      if (rest.length > 0 && kind !== 'folder') continue;
      if (!fits(name)) {
        if (rest.length === 0 && kind !== 'folder') this.passedOver.push(path);
        continue;
      }
      matched = true;
      if (rest.length > 0) this.walk(path, rest);
      else this.add(path, kind);
    }
    if (!matched) this.miss(childOf(folder, pattern), 'no-match');
    else if (rest.length === 0) this.checkStock(folder, entries);
  }

  private add(path: string, listedAs: FolderEntry['kind'], hops = 0): void {
    const target = listedAs === 'link' ? this.files.linkTarget(path) : undefined;
    if (target === '/dev/null') return;
    // A link made on the server names its target by the server's path.
    const located = target !== undefined && isAbsolute(target) ? this.checkout.locate(target) : undefined;
    if (located?.unreadable) {
      this.miss(path, 'dangling', located);
      return;
    }
    if (located && located.path !== target && hops < 40) {
      this.add(located.path, 'link', hops + 1);
      return;
    }
    const kind = listedAs === 'link' ? this.files.kind(path) : listedAs;
    if (kind === 'file') this.paths.push(path);
    else if (kind === 'folder') this.addFolder(path);
    else if (kind !== 'missing' || target === undefined) this.miss(path, kind);
    else this.miss(path, 'dangling', located ?? this.checkout.locate(resolve(dirname(path), target)));
  }

  private addFolder(folder: string): void {
    const real = this.files.realPath(folder);
    if (this.openFolders.has(real)) {
      this.miss(folder, 'loop');
      return;
    }
    if (this.seenFolders.has(real)) this.onListed(COST_OF_RETURN);
    this.seenFolders.add(real);
    this.openFolders.add(real);
    const entries = this.list(folder);
    for (const { name, kind } of entries ?? []) this.add(childOf(folder, name), kind);
    if (entries) this.checkStock(folder, entries);
    this.openFolders.delete(real);
  }

  private checkStock(folder: string, entries: readonly FolderEntry[]): void {
    const isUnderUsualRoot = isInUsualFolder(this.checkout.serverPath(this.written), basename(folder));
    if (lacksStockFiles(this.files, folder, entries, isUnderUsualRoot)) this.miss(folder, 'stock');
  }

  private list(folder: string): FolderEntry[] | undefined {
    try {
      const entries = this.files.list(folder);
      this.onListed(entries.length);
      return sortedByBytes(entries);
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      this.miss(folder, error.reason);
      return undefined;
    }
  }
}
