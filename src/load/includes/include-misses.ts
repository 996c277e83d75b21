import { basename } from 'node:path';
import type { Series } from '../../apache/versions';
import { FileError } from '../../files/file-system';
import { spanOf } from '../../source/source';
import { quote } from '../../text';
import type { Node, Problem } from '../effective-config';
import { firstValue } from '../node-queries';
import type { Miss } from './include-paths';

/** What to say of a file that an `Include` did not get. Undefined where Apache goes on and nothing is in doubt. */
export function problemWith(miss: Miss, include: Node, series: Series, treeConfirmed: boolean): Problem | undefined {
  const { reason, standing, path } = miss;
  const written = firstValue(include) ?? '';
  const at = spanOf(include.source, include.args[0] ?? include);
  const optional = include.key === 'includeoptional';
  const isItself = reason === 'no-match' || written.replaceAll('\\', '/').includes(basename(path));
  const subject = isItself ? quote(written) : `${quote(basename(path))} in ${quote(written)}`;
  const refused = (message: string): Problem => ({ kind: 'missing-include', at, message: `${subject} ${message}` });
  const unread = (message: string): Problem => ({ kind: 'unread-include', at, message: `${subject} ${message}` });

  if (reason === 'special') return refused('is a device, pipe or socket, which Apache refuses to read; include a file');
  if (reason === 'loop')
    return refused('is a link back to a folder that holds it, so the include never ends; remove the link');
  if (reason !== 'missing' && reason !== 'no-match' && reason !== 'dangling') {
    return unread(`was not checked, as ${new FileError(reason).message}; it may hold anything`);
  }
  const certain = standing === 'tree' || (standing === 'mapped' && treeConfirmed);
  if (!certain)
    return unread('is not in this tree, so what it holds was not checked; use --path-map if it is kept elsewhere');
  if (reason === 'dangling') {
    const problem = refused(
      `is a link to nothing, so Apache ${optional ? 'skips it' : 'will not start'}; mend or remove the link`,
    );
    return { ...problem, severity: optional ? 'warning' : 'error' };
  }
  if (optional || (reason === 'no-match' && series !== '2.4')) return undefined;
  const remedy = `correct the path, which counts from ServerRoot${series === '2.4' ? ', or use IncludeOptional' : ''}`;
  return refused(`${reason === 'missing' ? 'does not exist' : 'matches no file'}, so Apache will not start; ${remedy}`);
}
