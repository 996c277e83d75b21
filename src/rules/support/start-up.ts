import { isFilePattern } from '../../apache/wildcards';
import type { Config, Node, Severity } from '../../load/effective-config';
import { firstValue } from '../../load/node-queries';

/** On the server, the folder may hold files that the checkout does not. */
const takesAFolder = (include: Node): boolean => {
  const path = firstValue(include) ?? '';
  return !include.parent && (isFilePattern(path) || path.endsWith('/'));
};

/** How sure it is that Apache will not start, when `line` needs something that was found in no file. */
export function startUpFailure(config: Config, line: Node): { severity: Severity; outcome: string } {
  const mayHaveMore = !config.isComplete && config.allOf(['include', 'includeoptional']).some(takesAFolder);
  // 1.3 had several TLS modules, and they differ.
  return mayHaveMore || line.guard.assumes.length > 0 || config.version.series === '1.3'
    ? { severity: 'warning', outcome: 'Apache will not start with these files alone' }
    : { severity: 'error', outcome: 'Apache will not start' };
}
