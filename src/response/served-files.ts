import { basename, dirname, join } from 'node:path';
import { cached, getOrAdd } from '../collections';
import { listOrNothing } from '../files/file-system';
import { foldersUpFrom, isInside, relativePath } from '../files/paths';
import type { Config, Node } from '../load/effective-config';
import { fromBytes } from '../patterns/bytes';
import type { Pass, PathKind } from './pass';

/** Where a lone `.htaccess` file stands. */
export interface Placement {
  /** The document root, as the server would name it. */
  readonly root: string;
  /** The file's folder on the server: the root, or a folder under it. */
  readonly folder: string;
  /** Nobody said so, and its folder is only a checkout of what is served. */
  readonly isAssumed: boolean;
}

/** In its own document root, unless a mapped folder holds it. */
export function placementOf({ entry, pathMap }: Config): Placement {
  const own = dirname(entry.path);
  const [root, local] = pathMap.find(([, to]) => isInside(own, to)) ?? [];
  if (root === undefined || local === undefined) return { root: own, folder: own, isAssumed: true };
  return { root, folder: join(root, relativePath(local, own)), isAssumed: false };
}

const MOST_REMEMBERED = 10_000;

/** What is known of the files that the server serves. They are only ever tested for existence. Paths are bytes. */
export class ServedFiles {
  private readonly kinds = new Map<string, PathKind | undefined>();
  private readonly foldersHere = new Set<string>();
  private readonly knownFolders: readonly string[];

  constructor(
    readonly config: Config,
    readonly lone: Placement | undefined,
  ) {
    this.knownFolders = [...config.pathMap.map(([from]) => from), ...(lone ? [lone.folder] : [])];
  }

  /** Where it is on this machine, if that is known. */
  localPath(bytes: string): string | undefined {
    const path = fromBytes(bytes);
    const { lone, config } = this;
    if (lone && isInside(path, lone.folder)) return dirname(config.entry.path) + path.slice(lone.folder.length);
    return config.servedPath(path);
  }

  /** Undefined where it is not known. */
  kindOf(path: string): PathKind | undefined {
    if (this.kinds.size > MOST_REMEMBERED) this.kinds.clear();
    return getOrAdd(this.kinds, path, () => {
      const local = this.localPath(path);
      if (local === undefined) return this.isAboveKnown(path) ? 'folder' : undefined;
      const kind = this.config.store.files.kind(local);
      return kind === 'outside' ? undefined : kind === 'special' ? 'file' : kind;
    });
  }

  /** Whether the folder, which ends in a slash, is on this machine. */
  isFolderHere(folder: string): boolean {
    if (this.foldersHere.has(folder)) return true;
    const isHere = this.kindOf(folder.slice(0, -1) || '/') === 'folder' && this.localPath(folder) !== undefined;
    if (isHere) this.foldersHere.add(folder);
    return isHere;
  }

  isAboveKnown(path: string): boolean {
    return this.knownFolders.some((folder) => isInside(folder, fromBytes(path) || '/'));
  }

  isLink(path: string): boolean {
    const local = this.localPath(path);
    return local !== undefined && this.config.store.files.linkTarget(local) !== undefined;
  }

  /** Undefined where it is not known. */
  namesIn(folder: string): string[] | undefined {
    const local = this.localPath(folder);
    return local === undefined ? undefined : listOrNothing(this.config.store.files, local).map(({ name }) => name);
  }
}

const KINDS: readonly PathKind[] = ['missing', 'file', 'folder'];

/**
 * A URL's path is often tested as if it were a file's. The top of the disk is taken to hold only what systems have
 * there, and the folders that the configuration serves from.
 */
const topFoldersOf = cached((config: Config): ReadonlySet<string> => {
  const named = config
    .allOf([
      'documentroot',
      'virtualdocumentroot',
      '<directory',
      'alias',
      'aliasmatch',
      'scriptalias',
      'scriptaliasmatch',
    ])
    .map(({ syntax }) => config.serverPath(syntax.values.at(-1) ?? '').split('/')[1]);
  const usual = 'bin boot dev etc home lib lib64 media mnt opt proc root run sbin srv sys tmp usr var'.split(' ');
  return new Set([...usual, ...named].map((name) => `/${name}`));
});

const sectionFoldersOf = cached(
  (config: Config): ReadonlySet<string> =>
    new Set(config.all('<directory').flatMap(({ syntax }) => foldersUpFrom(config.serverPath(syntax.values[0] ?? '')))),
);

/** A target that starts with a capture leads into the folders that its pattern spells. */
function targetsOfRule({ syntax }: Node): string[] {
  const [pattern = '', target = ''] = syntax.values;
  const folders = /^\/?\$\d/.test(target) ? pattern.replaceAll('\\', '').match(/(?<![\w.-])[\w.-]+\//g) : null;
  return [...(folders ?? []), target];
}

/** A checkout may lack a file that its rules lead to, as it is built or installed later. */
const targetNamesOf = cached(
  (config: Config): ReadonlySet<string> =>
    new Set(
      [
        ...config.all('rewriterule').flatMap(targetsOfRule),
        ...config
          .allOf(['redirect', 'redirectmatch', 'errordocument'])
          .flatMap(({ syntax }) => syntax.values.slice(-1)),
        ...config.allOf(['directoryindex', 'fallbackresource']).flatMap(({ syntax }) => syntax.values),
      ].flatMap((target) => target.split(/[/?]|[$%]\d|%\{[^}]*\}/)),
    ),
);

/** A name that comes twice in a path was made by a loop, and not by a build. */
function mayBeBuilt({ lone, config }: ServedFiles, path: string): boolean {
  const names = lone?.isAssumed ? path.slice(lone.folder.length).split('/') : [];
  const name = basename(path);
  return names.indexOf(name) === names.length - 1 && names.length > 0 && targetNamesOf(config).has(name);
}

/** For a path whose parent is a folder. What is not known is assumed, each way in turn. */
export function kindOfChild(pass: Pass, path: string): PathKind {
  const { site, exchange } = pass;
  const { isWary } = exchange.setup;
  const known = site.files.kindOf(path);
  if (known && !(known === 'missing' && isWary && mayBeBuilt(site.files, fromBytes(path)))) return known;
  if (isInside(pass.documentRoot, path) || (pass.context && isInside(dirname(pass.context.root), path)))
    return 'folder';
  const shown = fromBytes(path);
  // What a finding says of a section, it says of the folder that the section is for.
  if (isWary && sectionFoldersOf(site.model.config).has(shown)) return 'folder';
  if (path.lastIndexOf('/') === 0 && !topFoldersOf(site.model.config).has(shown)) return 'missing';
  const answers = [`${shown} does not exist`, `${shown} is a file`, `${shown} is a folder`];
  // No finding is held back by a folder that is called index.php.
  if (isWary && /\.[a-z]\w{1,4}$/i.test(path) && !basename(path).startsWith('.')) answers.pop();
  const remedy = 'map its folder with --path-map';
  return KINDS[exchange.assume({ kind: 'file', question: `whether ${shown} is a file`, remedy }, answers)] as PathKind;
}

/** What `stat` would find at any path. */
export function kindAt(pass: Pass, written: string): PathKind {
  if (written[0] !== '/' || written.includes('\0')) return 'missing';
  const known = pass.exchange.setup.isWary || /\/[./]|\/$/.test(written) ? undefined : pass.site.files.kindOf(written);
  if (known) return known;
  const segments = written.split('/').slice(1);
  let path = '';
  let kind: PathKind = 'folder';
  for (const segment of segments) {
    if (kind !== 'folder') return 'missing';
    if (segment === '' || segment === '.') continue;
    path = segment === '..' ? path.slice(0, Math.max(0, path.lastIndexOf('/'))) : `${path}/${segment}`;
    if (path !== '') kind = kindOfChild(pass, path);
  }
  return kind;
}
