import { basename, dirname, join } from 'node:path';
import { compareText, uniqueBy } from '../collections';
import { VhostLintError } from '../errors';
import { FileError, listOrNothing } from '../files/file-system';
import { childOf, isInside } from '../files/paths';
import { ENTRY_NAMES, isHtaccess, premisesOf } from '../load/premises';
import { type Discovery, discover, judge } from './discover';
import { linkedFile } from './links';
import { SETTINGS_NAME } from './settings';
import type { Workspace } from './workspace';

/** A folder with more is one of sites, and reading them all to find an entry would be slow. */
const MOST_CANDIDATES = 30;
const SIGN_OF_ENTRY = /^[ \t]*(?:ServerRoot[ \t]|LoadModule[ \t]+mpm_)/im;

function confFilesIn({ files }: Workspace, folder: string): string[] {
  return listOrNothing(files, folder)
    .filter(
      ({ name, kind }) => name.endsWith('.conf') && (kind === 'file' || files.kind(childOf(folder, name)) === 'file'),
    )
    .map(({ name }) => childOf(folder, name))
    .sort(compareText);
}

export const namedEntriesIn = ({ files }: Workspace, folder: string): string[] =>
  [folder, join(folder, 'conf')]
    .flatMap((each) => ENTRY_NAMES.map((name) => childOf(each, name)))
    .filter((path) => files.kind(path) === 'file');

/** Whole configurations that do not have one of the usual names. */
export function otherEntriesIn(workspace: Workspace, folder: string): string[] {
  const candidates = confFilesIn(workspace, folder);
  return candidates.slice(0, candidates.length > MOST_CANDIDATES ? 0 : undefined).filter((path) => {
    try {
      return SIGN_OF_ENTRY.test(workspace.files.read(path).toString('latin1'));
    } catch (error) {
      if (error instanceof FileError) return false;
      throw error;
    }
  });
}

/** The file itself, or the one that it is a link to. */
function namedFile(workspace: Workspace, path: string): string {
  const linked = workspace.reading(path, () => linkedFile(workspace, path));
  const kind = linked === undefined ? workspace.files.kind(path) : 'file';
  if (kind === 'file') return linked ?? path;
  throw new VhostLintError(`cannot read ${workspace.showPath(path)}: ${new FileError(kind).message}`);
}

const entriesUnder = (workspace: Workspace, folder: string): string[] =>
  workspace.settingsIn(folder).entries.filter((entry) => isInside(dirname(entry), folder));

function filesUnder(workspace: Workspace, folder: string): Discovery {
  workspace.reading(folder, () => workspace.files.list(folder));
  const { files, passedOver } = discover(workspace, folder);
  return { files: [...new Set([...entriesUnder(workspace, folder), ...files])], passedOver };
}

function nothingIn(
  workspace: Workspace,
  folder: string,
  { passedOver: [first, ...others] }: Discovery,
): VhostLintError {
  const more = others.length > 0 ? `, and ${others.length} more that --list-files names` : '';
  const note = first ? ` (passed over: ${workspace.showPath(first.path)}, ${first.reason}${more})` : '';
  return new VhostLintError(
    `there is no Apache configuration in the folder ${workspace.showPath(folder)}${note}; name the file to check`,
  );
}

/** The files that a path stands for. A folder must have some, unless it `mayBeEmpty`. */
export function filesFor(workspace: Workspace, path: string, mayBeEmpty: boolean): Discovery {
  if (workspace.files.kind(path) !== 'folder') return { files: [namedFile(workspace, path)], passedOver: [] };
  const found = filesUnder(workspace, path);
  if (found.files.length === 0 && !mayBeEmpty) throw nothingIn(workspace, path, found);
  return found;
}

/** For a path that a hook chose by its name alone. A settings file stands for all that it governs. */
export function apacheFilesFor(workspace: Workspace, path: string): Discovery {
  const kind = workspace.files.kind(path);
  if (basename(path) === SETTINGS_NAME && kind === 'file') {
    const { entries } = workspace.settingsIn(dirname(path));
    return entries.length > 0 ? { files: [...entries], passedOver: [] } : filesUnder(workspace, dirname(path));
  }
  const isMisnamed = kind === 'missing' && workspace.files.linkTarget(path) === undefined;
  if (kind === 'folder' || isMisnamed) return filesFor(workspace, path, true);
  const { target, reason } = judge(workspace, path);
  const isEntry = workspace.settingsIn(dirname(path)).entries.includes(path);
  return reason && !isEntry ? { files: [], passedOver: [{ path, reason }] } : { files: [target], passedOver: [] };
}

/** The likeliest meaning first: its entries, its whole configurations, its site files, its own `.htaccess`. */
function configurationsIn(workspace: Workspace, folder: string): string[] {
  const isWhole = (path: string): boolean => premisesOf(workspace.reading(path, () => workspace.store.get(path))).whole;
  const entries = entriesUnder(workspace, folder);
  if (entries.length > 0) return entries;
  const named = namedEntriesIn(workspace, folder).filter(isWhole);
  if (named.length > 0) return named;
  const { files } = filesFor(workspace, folder, false);
  const sites = uniqueBy(
    files.filter((path) => !isHtaccess(path)),
    (path) => workspace.realPath(path),
  );
  const own = files.filter((path) => dirname(path) === folder);
  const wholes = sites.filter(isWhole);
  const usual = wholes.filter((path) => ENTRY_NAMES.includes(basename(path)));
  return [usual, wholes, sites, own].find((each) => each.length > 0) ?? files;
}

/** For commands that work on one configuration. */
export function oneFileFor(workspace: Workspace, given: string): string {
  const path = workspace.resolve(given);
  if (workspace.files.kind(path) !== 'folder') return namedFile(workspace, path);
  const [first, second] = configurationsIn(workspace, path);
  if (second)
    throw new VhostLintError(
      `the folder ${given} has more than one configuration, such as ${workspace.showPath(first as string)} and ${workspace.showPath(second)}; name one`,
    );
  return first as string;
}
