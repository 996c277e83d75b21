import { basename, dirname } from 'node:path';
import { isFilePattern } from '../../apache/wildcards';
import { getOrAdd } from '../../collections';
import { type FileSystem, listOrNothing } from '../../files/file-system';
import { childOf } from '../../files/paths';

// On Windows and macOS, names that differ only in letter case are one name.

const DRIVE = /^\/[A-Z]:(?=\/|$)/;

/** Gives each Windows path one spelling, the first that was seen, so that paths can be compared as text. */
export class WindowsPaths {
  private readonly spellings = new Map<string, string>();

  constructor(known: readonly string[]) {
    for (const path of known) this.spelt(path, path);
  }

  /** A path with no drive is on the drive of the server root, if that has one. */
  spelt(path: string, serverRoot: string): string {
    const drive = DRIVE.test(path) ? '' : DRIVE.exec(serverRoot)?.[0];
    // To Apache "/" is above every drive.
    if (drive === undefined || path === '/') return path;
    return (drive + path)
      .split('/')
      .reduce((folder, name) => getOrAdd(this.spellings, `${folder}/${name}`.toLowerCase(), () => `${folder}/${name}`));
  }
}

/** The path with each name as the tree spells it. */
export function speltAsKept(files: FileSystem, path: string): string {
  if (dirname(path) === path || files.kind(path) !== 'missing') return path;
  const folder = speltAsKept(files, dirname(path));
  const wanted = basename(path);
  const entries = isFilePattern(wanted) ? [] : listOrNothing(files, folder);
  return childOf(folder, entries.find(({ name }) => name.toLowerCase() === wanted.toLowerCase())?.name ?? wanted);
}
