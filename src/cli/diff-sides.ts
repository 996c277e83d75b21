import { join } from 'node:path';
import { topsOf } from '../analysis/changes/comparer';
import { VhostLintError } from '../errors';
import { disk } from '../files/disk';
import { filesAtRevision } from '../files/git-revision';
import { isInside } from '../files/paths';
import { plan } from '../lint/jobs';
import { isHtaccess } from '../load/premises';
import { entriesToCompare } from '../project/entry-for';
import { openToRoute } from '../project/htaccess-owner';
import { openBothSampled } from '../project/look-alikes/for-diff';
import { type Opened, openWhole, type Variation } from '../project/open';
import { Workspace } from '../project/workspace';
import { storeWith } from '../report/diff/stand-in';
import { printableLine } from '../report/printable';
import { SourceStore } from '../source/source-store';
import { quote } from '../text';
import { STDERR, write } from './terminal';

export interface SideFlags {
  readonly base?: string;
  readonly from?: string;
  readonly to?: string;
  readonly responses?: boolean;
  readonly requests?: string;
  readonly format?: 'text' | 'json' | 'markdown';
}

export interface Sides {
  readonly before: Opened;
  readonly after: Opened;
  /** The name of the configuration, where there are several. */
  readonly label: string | undefined;
}

/** The old side's entry file, and where it is read from if not the disk. */
interface OldSide {
  readonly path: string;
  readonly store?: SourceStore;
}

const note = (text: string): void => write(STDERR, `${printableLine(`vhost-lint: note: ${text}`)}\n`);

const revisionOf = (workspace: Workspace, file: string, base: string): ReturnType<typeof filesAtRevision> =>
  filesAtRevision({ cwd: process.cwd(), env: process.env }, disk, file, base, workspace.showPath(file));

/** Undefined if the revision has no such file. With `mayBeNew`, an `.htaccess` file that it lacks was empty. */
function atRevision(workspace: Workspace, entry: string, base: string, mayBeNew: boolean): OldSide | undefined {
  const { files, path } = revisionOf(workspace, entry, base);
  if (!files.holds(path)) {
    const isNew = mayBeNew && isHtaccess(path) && workspace.files.kind(entry) === 'file';
    return isNew && files.kind(path) === 'missing'
      ? { path, store: storeWith(workspace.confined(files), path) }
      : undefined;
  }
  return { path, store: new SourceStore(workspace.confined(files), undefined, workspace.extras.onProgress) };
}

/** A mapped folder in one side's tree stands, on the other side, for the folder at the same place in that one's. */
function withOwnFolders(workspace: Workspace, oldPath: string, newPath: string): [Workspace, Workspace] {
  const { before, after } = topsOf(oldPath, newPath);
  const { options, extras, files } = workspace;
  const spaceFor = (own: string, other: string): Workspace => {
    const moved = Object.entries(options.pathMap ?? {}).flatMap(([from, to]) => {
      const folder = workspace.resolve(to);
      const isOthers = isInside(folder, other) && !(isInside(folder, own) && isInside(own, other));
      const twin = join(own, folder.slice(other.length));
      return isOthers && files.kind(twin) === 'folder' ? [[from, twin]] : [];
    });
    const pathMap = { ...options.pathMap, ...Object.fromEntries(moved) };
    return moved.length > 0 ? new Workspace({ ...options, pathMap }, extras) : workspace;
  };
  return [spaceFor(before, after), spaceFor(after, before)];
}

function openBoth(
  workspace: Workspace,
  { path: oldPath, store }: OldSide,
  newPath: string,
  { from, to, responses }: SideFlags,
  notes: Set<string>,
  leftOutOf: readonly Variation['leftOutOf'][] = [],
): [Opened, Opened] {
  let as: 'whole' | undefined;
  const [oldSpace, newSpace] = responses ? withOwnFolders(workspace, oldPath, newPath) : [workspace, workspace];
  const isGone = responses && isHtaccess(newPath) && store && workspace.files.kind(newPath) === 'missing';
  const openOld = (apache: string | undefined): Opened =>
    openWhole(oldSpace, oldPath, { apache, as, store, leftOutOf: leftOutOf[0] });
  const openNew = (apache: string | undefined): Opened =>
    openWhole(newSpace, newPath, {
      apache,
      as,
      store: isGone ? storeWith(workspace.files, newPath) : undefined,
      leftOutOf: leftOutOf[1],
    });
  let [before, after] = [openOld(from), openNew(to)];
  // A name is a hint of what a file is, and a copy has another. That must not pass for a change.
  if ((before.config.role === 'whole') !== (after.config.role === 'whole')) {
    as = 'whole';
    [before, after] = [openOld(from), openNew(to)];
  }
  if (before.model.series === after.model.series || from !== undefined || to !== undefined) return [before, after];
  // An edit can tip a guess, though the server has not changed. The side with better grounds then speaks for both.
  const grounds = ({ version }: Opened): number => ['default', 'guess', 'evidence', 'given'].indexOf(version.how);
  const areBothSure = grounds(before) >= 2 && grounds(after) >= 2;
  const isUpgrade = before.config.all('namevirtualhost').length > 0 && grounds(after) >= 2;
  const pair: [Opened, Opened] =
    areBothSure || isUpgrade
      ? [before, after]
      : grounds(after) > grounds(before)
        ? [openOld(after.model.series), after]
        : [before, openNew(before.model.series)];
  notes.add(
    `the old side is read as Apache ${pair[0].model.series} and the new as ${pair[1].model.series}; say otherwise with --apache, or --from and --to`,
  );
  return pair;
}

/** Those that the revision has in the folder, and that are gone now. */
function removedHtaccessFiles(workspace: Workspace, folder: string, base: string): string[] {
  const { files } = revisionOf(workspace, join(folder, '.htaccess'), base);
  const walk = (each: string): string[] =>
    files.list(each).flatMap(({ name, kind }) => {
      const path = join(each, name);
      if (kind === 'folder') return name === 'node_modules' || name === '.git' ? [] : walk(path);
      return isHtaccess(path) && workspace.files.kind(path) === 'missing' ? path : [];
    });
  return files.kind(folder) === 'folder'
    ? walk(folder).filter((path) => workspace.files.kind(join(path, '..')) === 'folder')
    : [];
}

/** The configurations in a folder. An `.htaccess` file is one only for its responses, and if no other reads it. */
function entriesIn(workspace: Workspace, folder: string, { base, responses }: SideFlags): string[] {
  const removed = responses && base !== undefined ? removedHtaccessFiles(workspace, folder, base) : [];
  const configs = plan(workspace, [folder], { mayBeEmpty: removed.length > 0 })
    .jobs.map(({ opened }) => opened.config)
    .filter(({ entry }) => !entry.foreign);
  const servers = configs.filter(({ role }) => role !== 'htaccess');
  const isMapped = (path: string): boolean =>
    servers.some(({ pathMap }) => pathMap.some(([, to]) => isInside(path, to)));
  const lone = [...configs.filter(({ role }) => role === 'htaccess').map(({ entry }) => entry.path), ...removed];
  return [
    ...new Set([
      ...servers.map(({ entry }) => entry.path),
      ...(responses ? lone.filter((path) => !isMapped(path)) : []),
    ]),
  ];
}

/** The entry files, old and new. A single folder stands for each configuration in it. */
function pairsFor(workspace: Workspace, given: readonly string[], flags: SideFlags): [string, string][] {
  const [first, last] = [given[0] as string, given.at(-1) as string];
  const path = workspace.resolve(first);
  const kind = given.length === 1 ? workspace.files.kind(path) : undefined;
  const isRemovable = flags.responses && flags.base !== undefined && isHtaccess(path);
  if (kind === 'missing' && isRemovable) return [[path, path]];
  const entries = kind === 'folder' ? entriesIn(workspace, path, flags) : [];
  if (kind === 'file' && isRemovable) entries.push(openToRoute(workspace, path).config.entry.path);
  return entries.length > 0 ? entries.map((entry) => [entry, entry]) : [entriesToCompare(workspace, first, last)];
}

/** Each configuration that the arguments name, as it was and as it is. */
export function* sidesOf(workspace: Workspace, given: readonly string[], flags: SideFlags): Generator<Sides> {
  const { base, responses = false } = flags;
  const pairs = pairsFor(workspace, given, flags);
  for (const [oldPath, newPath] of pairs) {
    const label = workspace.showPath(newPath);
    const old = base === undefined ? { path: oldPath } : atRevision(workspace, newPath, base, responses);
    if (old) {
      const notes = new Set<string>();
      const both = openBoth.bind(undefined, workspace, old, newPath, flags, notes);
      // Given requests may be for any site.
      const [before, after] =
        flags.requests === undefined
          ? openBothSampled(workspace, [old.path, newPath], flags.format === 'json', both)
          : both();
      for (const text of notes) note(text);
      yield { before, after, label: pairs.length > 1 ? label : undefined };
      continue;
    }
    const absence = `${label} is not in revision ${quote(base ?? '')}`;
    if (pairs.length === 1)
      throw new VhostLintError(`${absence}; if it was renamed, check the old tree out and pass both files`);
    note(`${absence}, so it was not compared`);
  }
}
