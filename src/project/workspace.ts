import { dirname, resolve } from 'node:path';
import { getOrAdd } from '../collections';
import { VhostLintError } from '../errors';
import { confine } from '../files/confine';
import { disk } from '../files/disk';
import { FileError, type FileSystem, readFile } from '../files/file-system';
import { overlay } from '../files/overlay';
import { childOf, relativePath } from '../files/paths';
import { decode } from '../source/decode';
import type { SourceFile } from '../source/source';
import { SourceStore } from '../source/source-store';
import type { LintOptions } from './options';
import { SETTINGS_NAME, type Settings, settingsFrom } from './settings';

export interface WorkspaceExtras {
  /** Files that an earlier run parsed and that have not changed since. */
  readonly parsed?: Map<string, SourceFile> | undefined;
  /** Likewise for those that it only peeked at. */
  readonly peeked?: Map<string, Buffer> | undefined;
  /** The texts that an editor has open. Questions will be asked of their vhosts. */
  readonly beingEdited?: readonly string[] | undefined;
  /** In place of the disk, under the `files` option. */
  readonly base?: FileSystem | undefined;
  /** Called often while there is work going on. */
  readonly onProgress?: ((doing: string, count?: number) => void) | undefined;
}

/** The files, options and settings of one run. */
export class Workspace {
  readonly cwd: string;
  readonly files: FileSystem;
  readonly store: SourceStore;
  private readonly settingsByFolder = new Map<string, Settings>();
  private readonly shown = new Map<string, string>();
  private readonly real = new Map<string, string>();

  constructor(
    readonly options: LintOptions,
    readonly extras: WorkspaceExtras = {},
  ) {
    this.cwd = resolve(options.cwd ?? '.');
    const contents = Object.entries(options.files ?? {}).map(
      ([path, content]) => [this.resolve(path), Buffer.from(content)] as const,
    );
    this.files = this.confined(overlay(extras.base ?? disk, new Map(contents)));
    this.store = new SourceStore(this.files, extras.parsed, extras.onProgress, extras.peeked);
  }

  resolve(path: string): string {
    return resolve(this.cwd, path);
  }

  /** As the user sees it. */
  readonly showPath = (path: string): string => getOrAdd(this.shown, path, () => relativePath(this.cwd, path));

  realPath(path: string): string {
    return getOrAdd(this.real, path, () => this.files.realPath(path));
  }

  /** As a code host sees it: with links followed, since it shows nothing on a link. */
  showRealPath(path: string): string {
    return relativePath(disk.realPath(this.cwd), this.realPath(path));
  }

  confined(files: FileSystem): FileSystem {
    if (this.options.confine === undefined) return files;
    const folder = this.resolve(this.options.confine);
    if (disk.kind(folder) !== 'folder')
      throw new VhostLintError(`--confine needs a folder, and ${this.showPath(folder)} is not one`);
    return confine(files, folder);
  }

  /** Turns a FileError into a message that names the file. */
  reading<T>(path: string, read: () => T): T {
    try {
      return read();
    } catch (error) {
      throw error instanceof FileError
        ? new VhostLintError(`cannot read ${this.showPath(path)}: ${error.message}`)
        : error;
    }
  }

  readText(path: string): string {
    return this.reading(path, () => decode(readFile(this.files, path)).text);
  }

  /** From the nearest settings file in this folder or above. */
  settingsIn(folder: string): Settings {
    const given = this.options.settings;
    return getOrAdd(this.settingsByFolder, given === undefined ? folder : '', () => {
      const path = typeof given === 'string' ? this.resolve(given) : childOf(folder, SETTINGS_NAME);
      if (typeof given === 'string' || (given === undefined && this.files.kind(path) === 'file')) {
        return settingsFrom({ path, label: this.showPath(path), text: this.readText(path) }, this.options, this.cwd);
      }
      return given === undefined && dirname(folder) !== folder
        ? this.settingsIn(dirname(folder))
        : settingsFrom(undefined, this.options, this.cwd);
    });
  }
}
