import { basename, dirname, isAbsolute, join, resolve, sep } from 'node:path';
import { isFilePattern } from '../../apache/wildcards';
import type { FileSystem } from '../../files/file-system';
import { foldersUpFrom, isInside } from '../../files/paths';
import type { LoadOptions } from '../effective-config';
import { ignoresCase } from '../platform';
import { INSTALLED_ROOTS } from './installed';
import { speltAsKept, WindowsPaths } from './spelling';

/** Where a path of the server's belongs in the tree. */
export interface Place {
  /** Undefined if it lies outside the tree. */
  readonly wanted: string | undefined;
  /**
   * Whether the tree stands for the server's folder there. `tree`: it does. `mapped`: it does if some other path of the
   * server's was found in it. `elsewhere`: there is no telling.
   */
  readonly standing: 'tree' | 'mapped' | 'elsewhere';
}

export interface Located extends Place {
  readonly path: string;
  /** It is this machine's own configuration, and not the tree's. */
  readonly unreadable?: true;
}

/** Git on Windows, and some archives, save a symbolic link as a file that holds its target. */
export const isLinkSavedAsText = (text: string): boolean => text.length < 260 && /^\.{0,2}\/\S+$/.test(text);

/** Windows paths become paths of this system, with the drive as the first folder if there are no drives here. */
function portable(written: string): string {
  const path = written.replace(/\\(?=[\w*.])/g, '/');
  return sep === '/' && /^[a-z]:\//i.test(path) ? `/${path[0]?.toUpperCase()}${path.slice(1)}` : path;
}

/** Finds in a checked-out tree the files that a configuration names by their place on the server. */
export class Checkout {
  /** Some path of the server's was found in the tree, so the tree does stand for the server's folder. */
  confirmed = false;
  /** The longest of the server's folders first. */
  readonly pathMap: LoadOptions['pathMap'];
  private serverRoot: string;
  private isRootKnown = true;
  private ignoresCase = false;
  private readonly windowsPaths: WindowsPaths;
  private readonly folder: string;
  /** The folders that may stand for the server root, likeliest first. */
  private readonly bases: string[];

  constructor(
    private readonly files: FileSystem,
    private readonly entry: string,
    private readonly whole: boolean,
    private readonly options: Pick<LoadOptions, 'serverRoot' | 'pathMap'>,
  ) {
    this.pathMap = options.pathMap
      .map(([from, to]) => [resolve(portable(from)), to] as const)
      .sort(([a], [b]) => b.length - a.length);
    this.windowsPaths = new WindowsPaths(this.pathMap.map(([from]) => from));
    this.folder = dirname(entry);
    const near =
      basename(this.folder) === 'conf'
        ? [dirname(this.folder), this.folder]
        : foldersUpFrom(this.folder)
            .slice(0, whole ? 1 : 3)
            .filter((each, up) => up === 0 || dirname(each) !== each);
    this.bases = options.serverRoot ? [options.serverRoot, ...near] : near;
    this.serverRoot = this.bases[0] as string;
  }

  /** A root that is not known is still not the entry's folder. */
  setUnknownServerRoot(written: string): void {
    this.isRootKnown = false;
    this.serverRoot = this.serverPath(`/${written}`);
  }

  setServerRoot(written: string): void {
    this.ignoresCase = ignoresCase(written);
    // A relative root counts from wherever Apache is started, which the entry's own path may tell.
    const tail = isAbsolute(written) ? undefined : join(sep, written).replace(/[/\\]$/, '');
    this.serverRoot = this.bases.find((base) => tail && base.endsWith(tail)) ?? this.serverPath(written);
  }

  /** Whether the entry is where a server with this `ServerRoot` keeps it. A relative root is true of any copy. */
  livesAt(root: string): boolean {
    if (!isAbsolute(root)) return false;
    const folder = this.files.realPath(this.folder);
    return [resolve(root), resolve(root, 'conf')].some((each) => this.files.realPath(each) === folder);
  }

  /** Where the path map puts a path of the server's. */
  mapped(path: string): string | undefined {
    const mapping = this.pathMap.find(([from]) => isInside(path, from));
    return mapping && join(mapping[1], path.slice(mapping[0].length));
  }

  serverPath(written: string): string {
    return resolve(this.serverRoot, portable(written));
  }

  /** The same text for all the ways in which the server's system lets one path be written. */
  comparablePath(written: string): string {
    return this.windowsPaths.spelt(this.serverPath(written), this.serverRoot);
  }

  exists(written: string): boolean {
    const { path, unreadable } = this.locate(written);
    return !unreadable && this.isThere(path);
  }

  /** The file that a link leads to on the server, if that is here. */
  linkedFile(link: string, target: string): string | undefined {
    const { path, unreadable } = this.locate(resolve(dirname(link), target));
    return !unreadable && this.files.kind(path) === 'file' ? path : undefined;
  }

  locate(written: string): Located {
    const path = this.serverPath(written);
    const mapped = this.mapped(path);
    if (mapped) return { path: mapped, wanted: mapped, standing: 'tree' };
    const roots = [this.serverRoot, ...INSTALLED_ROOTS].filter((each) => isInside(path, each));
    const [root] = roots;
    if (root === undefined) return this.outsideAnyRoot(path);
    const isHere =
      root === this.options.serverRoot ||
      isInside(this.entry, root) ||
      isInside(this.files.realPath(this.entry), this.files.realPath(root));
    const standing = (this.whole && this.isRootKnown) || this.options.serverRoot ? 'tree' : 'elsewhere';
    if (isHere && (this.isThere(path) || this.files.kind(path) === 'outside')) return { path, wanted: path, standing };
    const candidates = roots
      .flatMap((each) => this.candidatesFor(path.slice(each.length)))
      .map((each) => (this.ignoresCase ? speltAsKept(this.files, each) : each));
    const found = candidates.find((each) => this.isThere(each));
    if (found) {
      this.confirmed = true;
      return { path: found, wanted: found, standing };
    }
    const isOwnApache = INSTALLED_ROOTS.some((each) => isInside(path, each));
    if (!isHere && !isOwnApache && this.isThere(path)) return { path, wanted: undefined, standing: 'elsewhere' };
    const wanted = this.likeliestOf(isHere ? [path, ...candidates] : candidates);
    // A folder of the same name shows that the tree stands for the root, and so does being at the root.
    const keptFolder = basename(foldersUpFrom(wanted)[this.partsMissing(wanted)] ?? '');
    // Files that an image copies into conf/ say nothing of the folders that are mounted beside them.
    const mayBeMounted = this.partsMissing(wanted) > 1 && !wanted.endsWith(path.slice(root.length));
    const isKept = wanted === path || (!mayBeMounted && path.includes(`${sep}${keptFolder}${sep}`, root.length));
    return { path, wanted, standing: isKept || standing === 'elsewhere' ? standing : 'mapped', unreadable: true };
  }

  private partsMissing(path: string): number {
    return foldersUpFrom(path).findIndex((part) => !isFilePattern(basename(part)) && this.isThere(part));
  }

  /** Of places where a file is not, the one that most nearly exists. */
  private likeliestOf(paths: readonly string[]): string {
    const counts = paths.map((path) => this.partsMissing(path));
    return paths[counts.indexOf(Math.min(...counts))] as string;
  }

  /** For the part of a path that follows a server root. The entry's folder may stand for `conf` under another name. */
  private candidatesFor(rest: string): string[] {
    return [...this.bases.map((base) => join(base, rest)), join(this.folder, rest.replace(/^[/\\]conf(?=[/\\])/, ''))];
  }

  private outsideAnyRoot(path: string): Located {
    if (isInside(path, this.bases[0] as string)) return { path, wanted: path, standing: 'tree' };
    const segments = path.split(sep).slice(1);
    // A tree may mirror the whole file system, as in repo/etc/apache2 beside repo/etc/letsencrypt.
    const mirrors = foldersUpFrom(this.folder)
      .filter((each) => basename(each) === segments[0] && dirname(dirname(each)) !== dirname(each))
      .map((each) => join(dirname(each), ...segments));
    const tails = this.isThere(path)
      ? []
      : segments
          .slice(-8, -1)
          .flatMap((first, index, folders) =>
            isFilePattern(first)
              ? []
              : this.bases.map((base) => join(base, ...folders.slice(index), segments.at(-1) as string)),
          )
          .filter((each) => dirname(each) !== this.folder);
    const wanted = [...mirrors, ...tails].find((each) => this.isThere(each));
    return { path: wanted ?? path, wanted, standing: 'elsewhere' };
  }

  /** For a pattern, whether the folder that it starts from is there. */
  private isThere(path: string): boolean {
    const segments = path.split(sep);
    const pattern = segments.findIndex(
      (segment, index) => isFilePattern(segment) && !isInside(this.folder, segments.slice(0, index + 1).join(sep)),
    );
    const kind = this.files.kind(pattern < 0 ? path : segments.slice(0, pattern).join(sep) || sep);
    // A link may lead to a path of the server's, or to nothing; whoever follows it finds out.
    return kind === 'missing' ? this.files.linkTarget(path) !== undefined : kind !== 'outside';
  }
}
