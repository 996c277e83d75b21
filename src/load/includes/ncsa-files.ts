import type { Node } from '../effective-config';
import { firstValue, lastWithKey } from '../node-queries';
import type { Includes } from './includes';

const STANDARD_FILES = [
  ['resourceconfig', 'conf/srm.conf'],
  ['accessconfig', 'conf/access.conf'],
] as const;

/** 1.3 reads two more files after a server's own lines. The standard ones need not exist, and only the main server has them unasked. */
export function readNcsaFiles(includes: Includes, lines: readonly Node[], isMain: boolean): void {
  for (const [key, standard] of STANDARD_FILES) {
    const named = lastWithKey(lines, key);
    if (named && firstValue(named) !== standard) includes.follow(named);
    else if (named || isMain) includes.readIfThere(standard);
  }
}
