import { basename, dirname, join } from 'node:path';
import { FileError, type FileSystem, readFile } from '../files/file-system';
import { LimitError } from './budget';
import type { Config, LoadOptions, Node } from './config';
import { decode } from './decode';
import { WrongPremises } from './effects';
import { parseEnvFile } from './env-file';
import type { Premises } from './module-set';
import { Reader } from './reader';
import { Reading } from './reading';
import { SourceFile } from './source';
import { NOTHING, type SourceStore } from './source-store';

export const ENTRY_NAMES: readonly string[] = ['httpd.conf', 'apache2.conf', 'apache.conf'];

const NO_NODES: readonly Node[] = [];

/** Debian's start-up script sets these before it runs Apache. */
function envvarsBeside(entry: string, files: FileSystem): ReadonlyMap<string, string> {
  try {
    return parseEnvFile(decode(readFile(files, join(dirname(entry), 'envvars'))).text).exported;
  } catch (error) {
    if (error instanceof FileError) return new Map();
    throw error;
  }
}

function configOf(reading: Reading, { includes }: Reader, refusal?: LimitError): Config {
  const { entry, top, irregular, problems, incomplete, skipped, targets, modules, store, byKey, checkout } = reading;
  return {
    ...{ entry, top, irregular, problems, incomplete, skipped, targets, modules, store, refusal },
    version: reading.options.version,
    role: reading.premises.whole ? 'whole' : basename(entry.path) === '.htaccess' ? 'htaccess' : 'fragment',
    all: (key) => byKey.get(key) ?? NO_NODES,
    allOf: (keys) => NO_NODES.concat(...keys.map((key) => byKey.get(key) ?? NO_NODES)),
    keys: [...byKey.keys()],
    files: [...reading.files],
    passedOver: includes.passedOver,
    linksSavedAsText: includes.linksSavedAsText.size,
    serverPath: (written) => checkout.serverPath(written),
  };
}

function read(path: string, store: SourceStore, options: LoadOptions, premises: Premises): Config {
  let reading = new Reading(new SourceFile(path, '', NOTHING), store, options, premises);
  let reader = new Reader(reading);
  try {
    reading = new Reading(store.get(path), store, options, premises);
    reader = new Reader(reading);
    reader.read();
    return configOf(reading, reader);
  } catch (error) {
    // Premises only ever turn true, so this ends after three rounds at most.
    if (error instanceof WrongPremises) return read(path, store, options, error.premises);
    if (error instanceof LimitError) return configOf(reading, reader, error);
    if (!(error instanceof FileError && error.reason === 'large')) throw error;
    return configOf(reading, reader, new LimitError('fileSize', { source: reading.entry, start: 0, end: 0 }));
  }
}

/** Reads a configuration as one version of Apache would. Throws FileError if the entry file cannot be read. */
export function loadConfig(path: string, store: SourceStore, options: LoadOptions): Config {
  const kind = store.files.kind(path);
  if (kind !== 'file') throw new FileError(kind);
  const env = new Map([...envvarsBeside(path, store.files), ...options.env]);
  const whole = options.as ? options.as === 'whole' : ENTRY_NAMES.includes(basename(path));
  return read(path, store, { ...options, env }, { whole, loadsOwnModules: false, loadsMpm: false });
}
