import { cached, getOrAdd } from '../collections';
import { FileError } from '../files/file-system';
import { LimitError } from '../source/budget';
import { SourceFile } from '../source/source';
import { NOTHING, type SourceStore } from '../source/source-store';
import type { Config, LoadOptions, Node } from './effective-config';
import { isInstalled } from './includes/installed';
import { LoadState } from './load-state';
import { type Premises, premisesOf } from './premises';
import { TreeWalker } from './tree-walker';

const NO_NODES: readonly Node[] = [];

/** What each configuration knew at its last line, which is what its `.htaccess` files start from. */
const finalStates = new WeakMap<Config, LoadState>();

function configOf(state: LoadState, { includes }: TreeWalker, refusal: LimitError | undefined): Config {
  const { entry, top, irregular, problems, incomplete, skipped, targets, modules, store, byKey, checkout } = state;
  const { whole, complete } = state.premises;
  const config: Config = {
    entry,
    top,
    irregular,
    problems,
    incomplete,
    skipped,
    targets,
    modules,
    store,
    refusal,
    version: state.options.version,
    role: state.role,
    lacksOnlyTls: state.lacksOnlyTls,
    switchedOff: state.switchedOff,
    isComplete: complete,
    isAllRead: whole && !incomplete.has(undefined),
    all: (key) => byKey.get(key) ?? NO_NODES,
    allOf: (keys) => NO_NODES.concat(...keys.map((key) => byKey.get(key) ?? NO_NODES)),
    keys: [...byKey.keys()],
    files: [...state.files],
    leftOut: includes.leftOut,
    passedOver: includes.passedOver,
    linksSavedAsText: includes.linksSavedAsText.size,
    pathMap: checkout.pathMap,
    serverPath: (written) => checkout.comparablePath(written),
    locate(written): string | undefined {
      const { path, unreadable } = checkout.locate(written);
      return unreadable ? undefined : path;
    },
    servedPath: (path) => checkout.mapped(path) ?? (complete ? checkout.serverPath(path) : undefined),
  };
  finalStates.set(config, state);
  return config;
}

/** A file that is past a limit is taken as empty, with the reason. */
function entryAt(path: string, store: SourceStore): { entry: SourceFile; refusal?: LimitError } {
  try {
    return { entry: store.get(path) };
  } catch (error) {
    const entry = new SourceFile(path, '', NOTHING);
    if (error instanceof LimitError) return { entry, refusal: error };
    if (!(error instanceof FileError && error.reason === 'large')) throw error;
    return { entry, refusal: new LimitError('fileSize', { source: entry, start: 0, end: 0 }) };
  }
}

function read(state: LoadState, refusal: LimitError | undefined): Config {
  const walker = new TreeWalker(state);
  try {
    if (!refusal) walker.read();
    return configOf(state, walker, refusal);
  } catch (error) {
    if (error instanceof LimitError) return configOf(state, walker, error);
    throw error;
  }
}

/** Reads a configuration as one version of Apache would. Throws FileError if the entry file cannot be read. */
export function loadConfig(path: string, store: SourceStore, options: LoadOptions): Config {
  const kind = store.files.kind(path);
  if (kind !== 'file') throw new FileError(kind);
  const { entry, refusal } = entryAt(path, store);
  let premises: Premises = {
    ...premisesOf(entry, options.version.series),
    ...(options.as && { whole: options.as === 'whole' }),
    complete: options.complete ?? isInstalled(path, store.files),
  };
  // An included file or a variable may show more than the entry's text did. Premises only ever turn true, so this ends.
  for (;;) {
    const state = new LoadState(entry, store, options, premises);
    const config = read(state, refusal);
    if (!state.betterPremises) return config;
    premises = state.betterPremises;
  }
}

/** The response model asks for each file, and then the rules about single lines do. */
const htaccessFilesOf = cached((_: Config) => new Map<string, Config>());

/**
 * Reads a file of per-directory lines with the version, modules and variables that its server ended up with. Throws
 * FileError if it cannot be read.
 */
export function loadHtaccess(path: string, owner: Config): Config {
  const server = finalStates.get(owner) as LoadState;
  return getOrAdd(htaccessFilesOf(owner), path, () => {
    const kind = server.store.files.kind(path);
    if (kind !== 'file') throw new FileError(kind);
    const { entry, refusal } = entryAt(path, server.store);
    return read(
      new LoadState(entry, server.store, server.options, { ...server.premises, whole: false }, server),
      refusal,
    );
  });
}
