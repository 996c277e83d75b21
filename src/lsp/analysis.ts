import { basename } from 'node:path';
import { getOrAdd } from '../collections';
import { VhostLintError } from '../errors';
import { disk } from '../files/disk';
import type { FileSystem, FolderEntry } from '../files/file-system';
import { type LintRun, lintPaths } from '../lint/lint';
import type { ReadOptions } from '../project/options';
import { Workspace } from '../project/workspace';
import type { SourceFile } from '../source/source';

/** The open buffers, linted in the context of their configurations. An edit has only its own file parsed again. */
export class Analysis {
  private readonly buffers = new Map<string, string>();
  private readonly parsed = new Map<string, SourceFile>();
  private readonly peeked = new Map<string, Buffer>();
  private readonly realPaths = new Map<string, string>();
  private readonly listings = new Map<string, FolderEntry[]>();
  private readonly base: FileSystem = {
    ...disk,
    list: (folder) => getOrAdd(this.listings, folder, () => disk.list(folder)),
  };
  private results: Map<string, LintRun | VhostLintError> | undefined;

  constructor(private readonly options: ReadOptions) {}

  /** Undefined closes the buffer. */
  setText(path: string, text: string | undefined): void {
    const before = this.buffers.get(path);
    if (text === undefined) this.buffers.delete(path);
    else this.buffers.set(path, text);
    if (before === undefined || text === undefined) this.forgetFiles();
    // A file may have been read under a link's name too, and then it had the same text.
    for (const [known, file] of this.parsed) if (file.asSaved === before) this.parsed.delete(known);
    const bytes = Buffer.from(before ?? '');
    for (const [known, each] of this.peeked)
      if (each.length === bytes.length && each.equals(bytes)) this.peeked.delete(known);
    this.parsed.delete(path);
    this.results = undefined;
  }

  /** For when files may have changed on disk. */
  forgetFiles(): void {
    this.parsed.clear();
    this.peeked.clear();
    this.realPaths.clear();
    this.listings.clear();
    this.results = undefined;
  }

  /** The error says why the file could not be linted at all, as when the settings are broken. */
  resultFor(path: string): LintRun | VhostLintError | undefined {
    this.results ??= this.lintBuffers();
    return this.results.get(path);
  }

  /** Whether the configuration's file is the buffer's, under whichever name. */
  isBuffer(file: SourceFile, path: string): boolean {
    const realPath = (each: string): string => getOrAdd(this.realPaths, each, () => disk.realPath(each));
    const mayBeIt = file.asSaved === this.buffers.get(path) || basename(file.path) === basename(path);
    return file.path === path || (mayBeIt && realPath(file.path) === realPath(path));
  }

  /** One run serves all the buffers, unless one of them stops it. */
  private lintBuffers(): Map<string, LintRun | VhostLintError> {
    const paths = [...this.buffers.keys()];
    const together = this.lint(paths);
    return new Map(
      paths.map((path) => [
        path,
        together instanceof VhostLintError && paths.length > 1 ? this.lint([path]) : together,
      ]),
    );
  }

  private lint(paths: readonly string[]): LintRun | VhostLintError {
    try {
      return lintPaths(
        new Workspace(
          { ...this.options, files: Object.fromEntries(this.buffers) },
          { parsed: this.parsed, peeked: this.peeked, base: this.base, beingEdited: [...this.buffers.values()] },
        ),
        paths,
      );
    } catch (error) {
      return error instanceof VhostLintError
        ? error
        : new VhostLintError(`${String(error)}; this is a fault in vhost-lint, so please report it`);
    }
  }
}
