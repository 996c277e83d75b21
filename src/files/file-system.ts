import { pastLimit } from '../limits';

/** `special` is a device, pipe or socket; `outside` is beyond `--confine`. */
export type FileKind = 'file' | 'folder' | 'special' | 'missing' | 'outside';

export interface FolderEntry {
  readonly name: string;
  readonly kind: 'file' | 'folder' | 'special' | 'link';
}

/** All reading goes through this, so that editor buffers and git revisions can stand in for the disk. Paths are absolute. */
export interface FileSystem {
  /** Follows links. */
  kind(path: string): FileKind;
  /** Throws FileError. */
  list(folder: string): FolderEntry[];
  /** Throws FileError. Only for what `kind` or `list` calls a file. */
  read(path: string): Buffer;
  /** The path itself when it does not exist. */
  realPath(path: string): string;
  /** As the link has it; undefined for anything but a link. */
  linkTarget(path: string): string | undefined;
}

const REASONS = {
  missing: 'there is no such file or folder',
  denied: 'permission is denied',
  outside: 'it is outside the folder given to --confine',
  special: 'it is a device, pipe or socket',
  folder: 'it is a folder',
  large: `it has ${pastLimit('fileSize')}`,
  failed: 'the system could not read it',
} as const;

export class FileError extends Error {
  constructor(readonly reason: keyof typeof REASONS) {
    super(REASONS[reason]);
  }
}

/** Throws FileError for anything but a readable file. */
export function readFile(files: FileSystem, path: string): Buffer {
  const kind = files.kind(path);
  if (kind !== 'file') throw new FileError(kind);
  return files.read(path);
}

/** For looking around, where a folder that cannot be read is as good as empty. */
export function listOrNothing(files: FileSystem, folder: string): FolderEntry[] {
  try {
    return files.list(folder);
  } catch (error) {
    if (error instanceof FileError) return [];
    throw error;
  }
}
