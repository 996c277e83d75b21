import { dirname, join } from 'node:path';
import { USUAL_VARIABLES } from '../apache/packages';
import { FileError, type FileSystem } from '../files/file-system';
import { decode } from '../source/decode';
import type { LoadOptions } from './effective-config';
import { type EnvFile, parseEnvFile } from './env-file';

/** The variables that Apache is started with. */
export interface Environment {
  readonly values: ReadonlyMap<string, string>;
  /** Set to something that only running a script would tell. */
  readonly uncertain: ReadonlySet<string>;
  /** A file says what it holds, so any other name is not set. */
  readonly isGiven: boolean;
}

function envFileAt(path: string, files: FileSystem): EnvFile | undefined {
  try {
    return files.kind(path) === 'file' ? parseEnvFile(decode(files.read(path)).text) : undefined;
  } catch (error) {
    if (error instanceof FileError) return undefined;
    throw error;
  }
}

/** The options' variables, over those of the start-up files in the tree, over those that a package would set. */
export function environmentOf(entry: string, files: FileSystem, { env, hasEnvFile }: LoadOptions): Environment {
  const folder = dirname(entry);
  // Debian runs a script and keeps what it exports. Red Hat's service takes every assignment of /etc/sysconfig/httpd.
  const debian = envFileAt(join(folder, 'envvars'), files);
  const redHat = folder.endsWith('conf') ? envFileAt(join(folder, '../../sysconfig/httpd'), files) : undefined;
  const found = [debian, redHat].filter((file) => file !== undefined);
  const uncertain = new Set(found.flatMap((file) => file.uncertain));
  const isFromFiles =
    found.length > 0 && !found.some(({ readsOthers, defersToCaller }) => readsOthers || defersToCaller);
  const usual = Object.entries(USUAL_VARIABLES).filter(
    ([name]) => !debian || !isFromFiles || uncertain.has(name) || name === 'APACHE_CONFDIR',
  );
  return {
    values: new Map([...usual, ...(redHat?.all ?? []), ...(debian?.exported ?? []), ...env]),
    uncertain,
    isGiven: hasEnvFile || isFromFiles,
  };
}
