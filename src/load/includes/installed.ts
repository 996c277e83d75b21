import { join, resolve } from 'node:path';
import { USUAL_ROOTS } from '../../apache/packages';
import type { FileSystem } from '../../files/file-system';
import { isInside } from '../../files/paths';

/** This machine's own configuration is never read in place of the tree's. */
export const INSTALLED_ROOTS: readonly string[] = USUAL_ROOTS.split(/\s+/).map((root) => resolve(root));

/** Whether the file is part of this machine's own Apache. */
export const isInstalled = (path: string, files: FileSystem): boolean =>
  [path, files.realPath(path)].some((each) => INSTALLED_ROOTS.some((root) => isInside(each, root)));

/** Whether a path of the server's is in the folder of this name that a distribution has. */
export const isInUsualFolder = (path: string, name: string): boolean =>
  INSTALLED_ROOTS.some((root) => isInside(path, join(root, name)));
