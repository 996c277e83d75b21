import { basename, dirname, join } from 'node:path';
import { FileError, type FileSystem, readFile } from '../files/file-system';
import { LimitError } from '../source/budget';
import { decode } from '../source/decode';
import { SourceFile } from '../source/source';
import { NOTHING, type SourceStore } from '../source/source-store';
import type { Config, LoadOptions, Node } from './effective-config';
import { WrongPremises } from './effects';
import { parseEnvFile } from './env-file';
import { LoadState } from './load-state';
import type { Premises } from './module-set';
import { TreeWalker } from './tree-walker';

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

function configOf(state: LoadState, { includes }: TreeWalker, refusal?: LimitError): Config {
  const { entry, top, irregular, problems, incomplete, skipped, targets, modules, store, byKey, checkout } = state;
  return {
    ...{ entry, top, irregular, problems, incomplete, skipped, targets, modules, store, refusal },
    version: state.options.version,
    role: state.premises.whole ? 'whole' : basename(entry.path) === '.htaccess' ? 'htaccess' : 'fragment',
    all: (key) => byKey.get(key) ?? NO_NODES,
    allOf: (keys) => NO_NODES.concat(...keys.map((key) => byKey.get(key) ?? NO_NODES)),
    keys: [...byKey.keys()],
    files: [...state.files],
    passedOver: includes.passedOver,
    linksSavedAsText: includes.linksSavedAsText.size,
    serverPath: (written) => checkout.serverPath(written),
  };
}

function read(path: string, store: SourceStore, options: LoadOptions, premises: Premises): Config {
  let state = new LoadState(new SourceFile(path, '', NOTHING), store, options, premises);
  let walker = new TreeWalker(state);
  try {
    state = new LoadState(store.get(path), store, options, premises);
    walker = new TreeWalker(state);
    walker.read();
    return configOf(state, walker);
  } catch (error) {
    // Premises only ever turn true, so this ends after three rounds at most.
    if (error instanceof WrongPremises) return read(path, store, options, error.premises);
    if (error instanceof LimitError) return configOf(state, walker, error);
    if (!(error instanceof FileError && error.reason === 'large')) throw error;
    return configOf(state, walker, new LimitError('fileSize', { source: state.entry, start: 0, end: 0 }));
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
