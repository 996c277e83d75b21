import { basename, dirname } from 'node:path';
import { cached, getOrAdd, groupBy } from '../collections';
import { VhostLintError } from '../errors';
import { FileError } from '../files/file-system';
import { foldersInRepository } from '../files/ignored';
import { foldersUpFrom } from '../files/paths';
import type { Config } from '../load/effective-config';
import { ENTRY_NAMES, isHtaccess, premisesOf } from '../load/premises';
import { LimitError } from '../source/budget';
import type { SourceFile } from '../source/source';
import { namedEntriesIn, otherEntriesIn } from './find-files';
import { type Opened, open } from './open';
import type { Workspace } from './workspace';

const filesByName = cached(({ files }: Config) => groupBy(files, ({ path }) => basename(path)));

/** Finds the configurations that include a file, so that it can be linted in their context. */
export class Owners {
  private readonly opened = new Map<string, Opened>();
  private readonly candidatesByFolder = new Map<string, string[]>();
  private readonly foldersAboveFolder = new Map<string, string[]>();
  private readonly filesByRealPath = cached(({ files }: Config) =>
    groupBy(files, ({ path }) => this.workspace.realPath(path)),
  );

  constructor(
    private readonly workspace: Workspace,
    private readonly opener: (workspace: Workspace, path: string) => Opened = open,
  ) {}

  open(path: string): Opened {
    return getOrAdd(this.opened, path, () => this.opener(this.workspace, path));
  }

  /** The file as the configuration has it, which may be through a link. */
  includedAs({ config }: Opened, path: string): readonly SourceFile[] {
    const real = this.workspace.realPath(path);
    // Following every file's links is slow, and a link nearly always has its target's name.
    const sameName = filesByName(config)
      .get(basename(path))
      ?.filter((file) => file.path === path || this.workspace.realPath(file.path) === real);
    return sameName?.length ? sameName : (this.filesByRealPath(config).get(real) ?? []);
  }

  /** The configurations that read the file, and those that pass over it in a folder that they include. */
  of(path: string): { owners: Opened[]; neighbours: Opened[] } {
    const { workspace } = this;
    const folder = dirname(path);
    const { entries, options } = workspace.settingsIn(folder);
    const neighbours: Opened[] = [];
    if (options.as || entries.includes(path) || isHtaccess(path)) return { owners: [], neighbours };
    // Debian once had apache2.conf include httpd.conf, but an entry is never owned from further away.
    const nearby =
      ENTRY_NAMES.includes(basename(path)) && this.isWhole(path)
        ? [() => namedEntriesIn(workspace, folder)]
        : this.foldersAbove(folder).map((each) => () => this.candidatesIn(each));
    for (const candidates of [(): readonly string[] => entries, ...nearby]) {
      const others = candidates()
        .filter((each) => workspace.realPath(each) !== workspace.realPath(path))
        .flatMap((each) => (entries.includes(each) ? this.open(each) : this.openIfAble(each)));
      const owners = others.filter((each) => this.includedAs(each, path).length > 0 && !this.includesBack(path, each));
      if (owners.length > 0) return { owners, neighbours: [] };
      neighbours.push(
        ...others.filter(
          ({ config }) => config.refusal === undefined && config.passedOver.some((passed) => passed.path === path),
        ),
      );
    }
    return { owners: [], neighbours };
  }

  /** The entry's own text mostly tells, which spares reading all that it includes. */
  private isWhole(path: string): boolean {
    const { store } = this.workspace;
    try {
      if (store.files.kind(path) === 'file' && premisesOf(store.get(path)).whole) return true;
    } catch (error) {
      if (!(error instanceof FileError || error instanceof LimitError)) throw error;
    }
    return this.open(path).config.role === 'whole';
  }

  /** A configuration that merely happens to be nearby must not stop the run. */
  private openIfAble(path: string): Opened[] {
    try {
      return [this.open(path)];
    } catch (error) {
      if (error instanceof VhostLintError) return [];
      throw error;
    }
  }

  /** Of two entries that include each other, neither owns the other. */
  private includesBack(path: string, owner: Opened): boolean {
    return ENTRY_NAMES.includes(basename(path)) && this.includedAs(this.open(path), owner.config.entry.path).length > 0;
  }

  /** Up to the top of the repository, if there is one. */
  private foldersAbove(folder: string): string[] {
    return getOrAdd(
      this.foldersAboveFolder,
      folder,
      () => foldersInRepository(this.workspace.files, folder) ?? foldersUpFrom(folder),
    );
  }

  private candidatesIn(folder: string): string[] {
    return getOrAdd(this.candidatesByFolder, folder, () => {
      const named = namedEntriesIn(this.workspace, folder);
      return named.length > 0 ? named : otherEntriesIn(this.workspace, folder);
    });
  }
}
