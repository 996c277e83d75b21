import { compareText, uniqueBy } from '../../collections';
import type { Plan } from '../../lint/jobs';
import { mappedFilesOf } from '../../lint/mapped-files';
import type { Workspace } from '../../project/workspace';
import { printableLine, printablePath } from '../printable';

export interface ListedFile {
  readonly file: string;
  readonly as: 'whole' | 'fragment' | 'htaccess' | 'included' | 'passed-over';
  /** The configuration that includes it. */
  readonly entry?: string;
  readonly reason?: string;
}

const ROLES = { whole: 'a whole configuration', fragment: 'a fragment', htaccess: 'an .htaccess file' } as const;

/** Each file with how it is read, once for each configuration that reads it, or with why it is not. */
export function listFiles(workspace: Workspace, { jobs, passedOver, ignored }: Plan): ListedFile[] {
  const { showPath } = workspace;
  const read = jobs.flatMap(({ opened: { config }, only }) =>
    config.files
      .filter(({ path }) => only?.has(path) ?? true)
      .flatMap(({ path, foreign }): ListedFile[] => {
        if (foreign) return [{ file: showPath(path), as: 'passed-over', reason: foreign.message }];
        if (path === config.entry.path) return [{ file: showPath(path), as: config.role }];
        // A link and its target are both named.
        const names = new Set([showPath(path), workspace.showRealPath(path)]);
        return [...names].map((file) => ({ file, as: 'included', entry: showPath(config.entry.path) }));
      }),
  );
  const mapped = jobs.flatMap(({ opened, only }) =>
    mappedFilesOf(opened)
      .filter((path) => only?.has(path) ?? true)
      .map((path): ListedFile => ({ file: showPath(path), as: 'htaccess', entry: showPath(opened.config.entry.path) })),
  );
  const unread = [...passedOver, ...ignored.map((path) => ({ path, reason: 'ignored by the settings' }))].map(
    ({ path, reason }): ListedFile => ({ file: showPath(path), as: 'passed-over', reason }),
  );
  const all = uniqueBy([...read, ...mapped, ...unread], ({ file, as, entry }) => `${as} ${entry} ${file}`);
  return all.sort((a, b) => compareText(a.file, b.file));
}

function describe({ as, entry, reason }: ListedFile): string {
  if (as === 'passed-over') return `passed over: ${reason}`;
  return as === 'included' ? `included by ${entry}` : `read as ${ROLES[as]}${entry ? ` of ${entry}` : ''}`;
}

export const fileListText = (files: readonly ListedFile[]): string =>
  files.map((each) => `${printableLine(`${printablePath(each.file)}: ${describe(each)}`)}\n`).join('');
