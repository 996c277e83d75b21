import { basename } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { disk } from '../files/disk';
import type { LintOptions, ReadOptions } from '../project/options';
import { Workspace } from '../project/workspace';
import { progressLine, readStandardInput } from './terminal';
import { tuneWhenLarge } from './tuning';

type Pair = readonly [string, string];

export interface ReadingFlags
  extends Pick<ReadOptions, 'apache' | 'define' | 'serverRoot' | 'hosts' | 'as' | 'complete' | 'confine' | 'settings'> {
  readonly env?: readonly Pair[];
  readonly envFile?: readonly string[];
  readonly module?: readonly string[];
  readonly pathMap?: readonly Pair[];
  readonly stdinFilename?: string;
  readonly color?: boolean;
}

const collect = (value: string, earlier: readonly string[] = []): string[] => [...earlier, value];

function collectPair(value: string, earlier: readonly Pair[] = []): Pair[] {
  const equals = value.indexOf('=');
  if (equals < 1) throw new InvalidArgumentError('It needs a "=" between two parts.');
  return [...earlier, [value.slice(0, equals), value.slice(equals + 1)]];
}

export function withOutputFlags(command: Command, formats: readonly string[]): Command {
  return command
    .addOption(new Option('-f, --format <format>', 'how to print').choices(formats))
    .option('--color', 'use colour even when piped')
    .option('--no-color', 'use no colour, as NO_COLOR does');
}

export function withReadingFlags(command: Command): Command {
  return command
    .optionsGroup('Reading:')
    .option('--apache <version>', '1.3, 2.2, 2.4 or a full version (default: detected)')
    .option('-D, --define <name>', 'define a name for <IfDefine>, as httpd does', collect)
    .option('-d, --server-root <dir>', 'where relative paths count from, as httpd has it')
    .option('--env <NAME=VALUE>', "set a variable of the server's environment", collectPair)
    .option('--env-file <file>', 'read such variables from a file', collect)
    .option('--module <name>', 'count a module as built in', collect)
    .option('--path-map <FROM=TO>', "say where a server's folder is kept here", collectPair)
    .option('--hosts <file>', 'resolve names from this hosts file; DNS is never used')
    .addOption(new Option('--as <role>', 'read the file as this (default: detected)').choices(['whole', 'fragment']))
    .option('--complete', "the tree holds all the server's files, so a missing one is an error")
    .option('--confine <dir>', 'read nothing outside this folder')
    .option('--settings <file>', 'use this file, and not the nearest .vhost-lint.json')
    .option('--no-settings', 'use no settings file')
    .option('--stdin-filename <path>', 'the path that "-" stands for');
}

/** The flags as they would be typed, for a command that must read the files the same way. */
export function typedFlags(flags: ReadingFlags): string[] {
  const { apache, define, serverRoot, env, envFile, module, pathMap, hosts, as, confine, settings } = flags;
  const pairs = (list: readonly Pair[] | undefined): string[] | undefined => list?.map((pair) => pair.join('='));
  const values = {
    apache,
    define,
    'server-root': serverRoot,
    env: pairs(env),
    'env-file': envFile,
    module,
    'path-map': pairs(pathMap),
    hosts,
    as,
    confine,
    settings: settings || undefined,
  };
  const typed = Object.entries(values).flatMap(([name, value]) =>
    [value ?? []].flat().flatMap((each) => [`--${name}`, each]),
  );
  return [...typed, ...(flags.complete ? ['--complete'] : []), ...(settings === false ? ['--no-settings'] : [])];
}

export function readOptionsOf(flags: ReadingFlags): ReadOptions {
  const { apache, define, serverRoot, hosts, as, complete, confine, settings } = flags;
  return {
    apache,
    define,
    serverRoot,
    hosts,
    as,
    complete,
    confine,
    settings,
    env: Object.fromEntries(flags.env ?? []),
    envFiles: flags.envFile,
    modules: flags.module,
    pathMap: Object.fromEntries(flags.pathMap ?? []),
  };
}

/** What a shell passes for `<(command)`. */
const isOpenPipe = (path: string): boolean =>
  /^\/(?:dev\/stdin|(?:dev|proc\/self)\/fd\/\d+)$/.test(path) && disk.kind(path) === 'special';

const readPipe = (path: string): Buffer => readStandardInput(Number(/^\/.*\/(\d+)$/.exec(path)?.[1] ?? 0));

/** The workspace for these flags, and the paths with `-` and pipes given their names. */
export async function workspaceFor(
  flags: ReadingFlags,
  paths: readonly string[],
  more: LintOptions = {},
): Promise<[Workspace, string[]]> {
  const nameOf = (path: string): string =>
    path === '-' ? (flags.stdinFilename ?? '(stdin)') : isOpenPipe(path) ? `(pipe ${basename(path)})` : path;
  const piped = [...new Set(paths)].filter((path) => path === '-' || nameOf(path) !== path);
  const files = Object.fromEntries(piped.map((path) => [nameOf(path), readPipe(path)]));
  const showProgress = await progressLine();
  const onProgress = (doing: string, count?: number): void => {
    tuneWhenLarge(count);
    showProgress?.(doing, count);
  };
  const workspace = new Workspace({ ...readOptionsOf(flags), ...more, files }, { onProgress });
  return [workspace, paths.map(nameOf)];
}
