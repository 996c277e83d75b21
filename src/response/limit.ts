import type { Node } from '../load/effective-config';
import { isLimit } from './scope';

const methodOf = (method: string): string => (method === 'HEAD' ? 'GET' : method);

/** Whether every `<Limit>` and `<LimitExcept>` around the line lets it apply to this method. */
export function isFor(line: Node, method: string): boolean {
  for (let section = line.parent; section; section = section.parent) {
    if (!isLimit(section)) continue;
    const isListed = section.syntax.values.some((each) => methodOf(each) === methodOf(method));
    if (isListed !== (section.key === '<limit')) return false;
  }
  return true;
}
