import { dirname } from 'node:path';
import { append, compareText, getOrAdd, uniqueBy } from '../collections';
import { VhostLintError } from '../errors';
import type { Discovery, Unchecked } from '../project/discover';
import { apacheFilesFor, filesFor } from '../project/find-files';
import { serves } from '../project/htaccess-owner';
import { openSampled } from '../project/look-alikes/for-lint';
import { type Opened, open } from '../project/open';
import { Owners } from '../project/owners';
import type { Workspace } from '../project/workspace';
import { originPlace } from '../source/locate';
import type { SourceFile } from '../source/source';

/** One configuration to lint. */
export interface Job {
  readonly opened: Opened;
  /** When it stands in for some of its files: their paths in it, with those of the files they include. */
  readonly only: ReadonlySet<string> | undefined;
}

export interface Plan {
  readonly jobs: readonly Job[];
  /** From a file's path in a configuration to the path that it was given by. */
  readonly givenAs: ReadonlyMap<string, string>;
  /** By the settings. */
  readonly ignored: readonly string[];
  readonly passedOver: readonly Unchecked[];
}

interface Planning {
  readonly mayBeEmpty?: boolean;
  /** The jobs are for the rules, which need only samples of sites that look alike. */
  readonly isSampled?: boolean;
}

function withIncluded({ config }: Opened, paths: Set<string>): Set<string> {
  const included = new Map<string, string[]>();
  for (const [line, targets] of config.targets) {
    for (const { source } of line.key === 'use' ? [] : targets)
      append(included, originPlace(line).source.path, (source as SourceFile).path);
  }
  for (const path of paths) for (const each of included.get(path) ?? []) paths.add(each);
  return paths;
}

/** Given files that another given file includes are left to that one. */
function outermost(roots: readonly Opened[], workspace: Workspace): Opened[] {
  if (roots.length < 2) return [...roots];
  const covered = new Set<string>();
  return roots
    .toSorted((a, b) => b.config.files.length - a.config.files.length)
    .filter(({ config }) => {
      if (covered.has(workspace.realPath(config.entry.path))) return false;
      for (const { path } of config.files) covered.add(workspace.realPath(path));
      return true;
    });
}

/** `named` are those that were given one by one. */
function givenFiles(
  workspace: Workspace,
  paths: readonly string[],
  mayBeEmpty: boolean,
): Discovery & { named: Set<string> } {
  const given =
    paths.length > 0 ? paths.map((path) => workspace.resolve(path)) : workspace.settingsIn(workspace.cwd).entries;
  if (given.length === 0)
    throw new VhostLintError(
      'no file to check; name one, or a folder, as in "vhost-lint .", or see "vhost-lint --help"',
    );
  const found = given.map((path) =>
    workspace.options.onlyApache ? apacheFilesFor(workspace, path) : filesFor(workspace, path, mayBeEmpty),
  );
  const named = new Set(
    found.flatMap(({ files }, index) => (workspace.files.kind(given[index] as string) === 'folder' ? [] : files)),
  );
  const files = found.flatMap((each) => each.files).sort(compareText);
  return {
    files: files.length > 1 ? uniqueBy(files, (path) => workspace.realPath(path)) : files,
    passedOver: uniqueBy(
      found.flatMap((each) => each.passedOver),
      ({ path }) => path,
    ),
    named,
  };
}

/** A file that does not look like Apache's is still read where an `Include` names it. */
function unread(passedOver: readonly Unchecked[], jobs: readonly Job[], workspace: Workspace): Unchecked[] {
  if (passedOver.length === 0) return [];
  const read = new Set(jobs.flatMap(({ opened }) => opened.config.files.map(({ path }) => workspace.realPath(path))));
  return passedOver.filter(({ path }) => !read.has(workspace.realPath(path)));
}

/** Decides in which context each file is linted, whatever the order of the paths and whichever others come with it. */
export function plan(
  workspace: Workspace,
  paths: readonly string[],
  { mayBeEmpty = false, isSampled = false }: Planning = {},
): Plan {
  const owners = new Owners(workspace, isSampled ? openSampled : open);
  const { files: all, passedOver, named } = givenFiles(workspace, paths, mayBeEmpty);
  const isIgnored = (path: string): boolean => workspace.settingsIn(dirname(path)).ignores(path);
  const files = all.filter((path) => !isIgnored(path));
  const roots: Opened[] = [];
  const partial = new Map<Opened, Set<string>>();
  const givenAs = new Map<string, string>();
  for (const path of files) {
    const found = owners.of(path);
    if (found.owners.length === 0) roots.push(owners.open(path));
    for (const neighbour of found.neighbours) getOrAdd(partial, neighbour, () => new Set()).add(path);
    for (const owner of found.owners) {
      for (const file of owners.includedAs(owner, path)) {
        getOrAdd(partial, owner, () => new Set()).add(file.path);
        if (named.has(path)) givenAs.set(file.path, path);
      }
    }
  }
  const whole = new Set(outermost(roots, workspace));
  const servingRoots = [...whole].filter(({ config }) => config.role !== 'htaccess');
  // An .htaccess file in a mapped folder is linted with the server that serves it.
  for (const lone of [...whole]) {
    const { role, entry, pathMap } = lone.config;
    if (role !== 'htaccess' || pathMap.length === 0 || lone.settings.options.as) continue;
    const servers = [...lone.settings.entries.map((each) => owners.open(each)), ...servingRoots];
    const owner = servers.find((each) => each.config.role !== 'htaccess' && serves(each, dirname(entry.path)));
    if (!owner) continue;
    whole.delete(lone);
    getOrAdd(partial, owner, () => new Set()).add(entry.path);
  }
  const jobs: Job[] = [
    ...[...whole].map((opened) => ({ opened, only: undefined })),
    ...[...partial]
      .filter(([opened]) => !whole.has(opened))
      .map(([opened, only]) => ({ opened, only: withIncluded(opened, only) })),
  ];
  return {
    jobs: jobs.sort((a, b) => compareText(a.opened.config.entry.path, b.opened.config.entry.path)),
    givenAs,
    ignored: all.filter(isIgnored),
    passedOver: unread(passedOver, jobs, workspace),
  };
}
