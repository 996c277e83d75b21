import { basename, dirname, isAbsolute, join } from 'node:path';
import { compareText } from '../collections';
import { VhostLintError } from '../errors';
import { FileError, listOrNothing } from '../files/file-system';
import { childOf, isInside } from '../files/paths';
import { Checkout, isLinkSavedAsText } from '../load/includes/checkout';
import { ENTRY_NAMES } from '../load/premises';
import type { Workspace } from './workspace';

const DEEPEST_SEARCH = 5;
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

function entriesBelow(workspace: Workspace, folder: string, depth: number): string[] {
  const here = namedEntriesIn(workspace, folder);
  if (here.length > 0 || depth === 0) return here;
  return listOrNothing(workspace.files, folder)
    .filter(({ name, kind }) => kind === 'folder' && name[0] !== '.' && name !== 'node_modules')
    .flatMap(({ name }) => entriesBelow(workspace, childOf(folder, name), depth - 1))
    .sort(compareText);
}

/** A link that was made on the server, or saved as text, stands for its target in the tree. */
function linkedFile(workspace: Workspace, path: string, isFile: boolean): string | undefined {
  const { files } = workspace;
  if (ENTRY_NAMES.includes(basename(path))) return undefined;
  const content = isFile ? workspace.reading(path, () => files.read(path)).toString('utf8', 0, 300) : '';
  const target = isLinkSavedAsText(content) ? content : files.linkTarget(path);
  if (target === undefined || (isFile && !isAbsolute(target) && target !== content)) return undefined;
  const { serverRoot, pathMap = {} } = workspace.settingsIn(dirname(path)).options;
  return new Checkout(files, path, false, { serverRoot, pathMap: Object.entries(pathMap) }).linkedFile(path, target);
}

/** The files that a path stands for. A folder means the configuration in it, or failing that its site files. */
export function filesFor(workspace: Workspace, path: string): string[] {
  const kind = workspace.files.kind(path);
  const linked = kind === 'file' || kind === 'missing' ? linkedFile(workspace, path, kind === 'file') : undefined;
  if (linked ?? kind === 'file') return [linked ?? path];
  if (kind !== 'folder')
    throw new VhostLintError(`cannot read ${workspace.showPath(path)}: ${new FileError(kind).message}`);
  workspace.reading(path, () => workspace.files.list(path));
  const htaccess = childOf(path, '.htaccess');
  for (const find of [
    (): string[] => workspace.settingsIn(path).entries.filter((entry) => isInside(dirname(entry), path)),
    (): string[] => namedEntriesIn(workspace, path),
    (): string[] => [...confFilesIn(workspace, path), ...entriesBelow(workspace, path, DEEPEST_SEARCH)],
    (): string[] => (workspace.files.kind(htaccess) === 'file' ? [htaccess] : []),
  ]) {
    const found = find();
    if (found.length > 0) return found;
  }
  throw new VhostLintError(
    `there is no Apache configuration in the folder ${workspace.showPath(path)}: no ${ENTRY_NAMES.join(', ')} or other .conf file; name the file to check`,
  );
}

/** For commands that work on one configuration. */
export function oneFileFor(workspace: Workspace, given: string): string {
  const [first, second] = filesFor(workspace, workspace.resolve(given));
  if (second)
    throw new VhostLintError(
      `the folder ${given} has more than one configuration, such as ${workspace.showPath(first as string)} and ${workspace.showPath(second)}; name one`,
    );
  return first as string;
}
