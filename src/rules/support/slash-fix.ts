import type { Word } from '../../../grammar/config/ast';
import type { Node } from '../../load/effective-config';
import { isSubstituted } from '../../source/locate';
import type { Edit } from '../engine/rule';

/** No host is meant to have a path stuck to it, and a slash after one changes nothing for the source itself. */
export const isBareHost = (url: string): boolean =>
  /^(?:https?|wss?|h2c?|ajp|balancer):\/\/(?:[\w.-]+|\[[\da-f:.]+\])(?::\d+)?$/i.test(url);

/** Another use of a macro or a variable may give a source with no slash, so those get none. */
export function slashAfterHost(line: Node, target: Word): Edit[] | undefined {
  if (!isBareHost(target.value) || target.quote === 'unclosed' || isSubstituted(line)) return undefined;
  const end = target.quote === 'closed' ? target.end - 1 : target.end;
  return [{ start: end, end, text: '/' }];
}
