import { basename } from 'node:path';
import { compareText } from '../collections';
import { FileError, type FileSystem, type FolderEntry, readFile } from '../files/file-system';
import { foldersInRepository, type IgnoreFiles, ignoreFilesAbove, isIgnored, withIgnoreFile } from '../files/ignored';
import { childOf, relativePath } from '../files/paths';
import { trackedPaths } from '../files/tracked';
import { isHtaccess } from '../load/premises';
import { decode } from '../source/decode';
import { foreignContent, isTemplate } from '../source/foreign';
import { looksLikeApache } from '../source/recognise';
import { linkedFile } from './links';
import type { Workspace } from './workspace';

/** A file or folder that might have been Apache configuration, and is not checked. */
export interface Unchecked {
  readonly path: string;
  readonly reason: string;
}

export interface Discovery {
  readonly files: string[];
  readonly passedOver: Unchecked[];
}

const VERSION_CONTROL = /^\.(?:git|hg|svn)$/;
const DEPENDENCIES = /^(?:node_modules|vendor)$/;

// A name only says which files are worth opening. Their content decides.
const LIKELY_NAME = /\.(?:conf|vhost|load|htaccess)(?:$|[._~-])|^_?ht\.?access(?:$|\.)/i;
const LIKELY_FOLDER = /^(?:sites|conf|mods)-(?:available|enabled)$/;
const POSSIBLE_PLACE = /apache|httpd|vhost|virtual.?host|htaccess|^sites?$|^conf\.d$/i;
const OTHER_KIND =
  /\.(?:[ch]|class|cpp|css|gif|go|gz|jar|java|jpe?g|js|json|md|php|pm|png|pp|py|rb|rst|sh|so|svg|ts|ya?ml|zip)$|\.(?:html?|xml)(?:\.[a-z]{2}\b.*)?$/i;
const SET_ASIDE =
  /~$|^\.?#|[._-](?:ba?c?k(?:up)?\d*|bkp|disabled?|off|old|orig|rej|save\d*|sw[op]|rpm\w+|dpkg-\w+|ucf-\w+|\d{6,})$/i;

const ENOUGH_TO_TELL = 2 ** 20;

function reasonToPassOver(files: FileSystem, path: string): string | undefined {
  const { text } = decode(readFile(files, path).subarray(0, ENOUGH_TO_TELL));
  const isApache = isHtaccess(path) || (!text.includes('\0') && looksLikeApache(text));
  if (!isApache) return /^[ \t]*[^\s#]/m.test(text) ? 'not Apache configuration' : 'it has no directives';
  if (isTemplate(text)) return 'a template with control tags';
  return isHtaccess(path) || !foreignContent(text) ? undefined : 'not Apache configuration';
}

/** The file that a path stands for, and why it is not to be checked, if so. `listedAs` spares asking for a link. */
export function judge(
  workspace: Workspace,
  path: string,
  listedAs: FolderEntry['kind'] = 'link',
): { target: string; reason: string | undefined } {
  const { files } = workspace;
  try {
    const target = (listedAs === 'link' ? linkedFile(workspace, path) : undefined) ?? path;
    const reason = reasonToPassOver(files, target);
    // What is no configuration may be a link that was saved as text.
    return reason && listedAs === 'file' ? judge(workspace, path, 'link') : { target, reason };
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    const isDangling = error.reason === 'missing' && files.linkTarget(path) !== undefined;
    return { target: path, reason: isDangling ? 'a link to nothing' : error.message };
  }
}

class FolderWalk implements Discovery {
  readonly files: string[] = [];
  readonly passedOver: Unchecked[] = [];

  private tracked: ReadonlySet<string> | undefined;

  constructor(
    private readonly workspace: Workspace,
    /** Of the repository, if there is one. */
    private readonly top: string | undefined,
  ) {}

  /** Links to folders are not followed: they lead out of the tree, or to what is walked anyway. */
  folder(folder: string, outer: IgnoreFiles): void {
    const { files, extras } = this.workspace;
    extras.onProgress?.('looking for files');
    const entries = this.list(folder);
    const ignoreFiles = entries.some(({ name }) => name === '.gitignore')
      ? withIgnoreFile(outer, files, folder)
      : outer;
    const isLikelyFolder = LIKELY_FOLDER.test(basename(folder));
    const isPossibleFolder = POSSIBLE_PLACE.test(basename(folder));
    for (const { name, kind } of entries) {
      const path = childOf(folder, name);
      if (kind === 'folder') {
        if (VERSION_CONTROL.test(name)) continue;
        if (DEPENDENCIES.test(name)) this.passedOver.push({ path, reason: "a folder of other people's code" });
        else if (this.isIgnored(ignoreFiles, path, true))
          this.passedOver.push({ path, reason: 'a folder in .gitignore' });
        else this.folder(path, ignoreFiles);
      } else if (isLikelyFolder || (LIKELY_NAME.test(name) && !OTHER_KIND.test(name))) {
        this.file(path, kind, ignoreFiles, true);
      } else if ((isPossibleFolder || POSSIBLE_PLACE.test(name)) && !OTHER_KIND.test(name)) {
        this.file(path, kind, ignoreFiles, false);
      }
    }
  }

  private file(path: string, kind: FolderEntry['kind'], ignoreFiles: IgnoreFiles, isLikely: boolean): void {
    const { target, reason: content } = judge(this.workspace, path, kind);
    if (content && !isLikely) return;
    const setAside = SET_ASIDE.test(basename(path)) ? 'a backup, or switched off' : undefined;
    const reason = content ?? (this.isIgnored(ignoreFiles, path, false) ? 'in .gitignore' : setAside);
    if (reason) this.passedOver.push({ path, reason });
    else this.files.push(target);
  }

  /** As for git, a file that is tracked is not ignored. */
  private isIgnored(ignoreFiles: IgnoreFiles, path: string, isFolder: boolean): boolean {
    if (!isIgnored(ignoreFiles, path, isFolder)) return false;
    if (this.top === undefined) return true;
    this.tracked ??= trackedPaths(this.workspace.files, this.top);
    return !this.tracked.has(relativePath(this.top, path));
  }

  private list(folder: string): FolderEntry[] {
    try {
      return this.workspace.files.list(folder);
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      this.passedOver.push({ path: folder, reason: error.message });
      return [];
    }
  }
}

/** All the Apache configuration under a folder. */
export function discover(workspace: Workspace, folder: string): Discovery {
  const above = ignoreFilesAbove(workspace.files, folder);
  const walk = new FolderWalk(workspace, foldersInRepository(workspace.files, folder)?.at(-1));
  // Whoever names an ignored folder wants it checked.
  walk.folder(folder, isIgnored(above, folder, true) ? [] : above);
  return { files: [...new Set(walk.files)].sort(compareText), passedOver: walk.passedOver };
}
