import type { Node } from '../load/effective-config';
import { firstValue, lastWithKey, valuesOf } from '../load/node-queries';

const HOST_RULES = ['order', 'allow', 'deny'];

const says = (line: Node, text: string): boolean => valuesOf(line).toLowerCase() === text;

const isRequirement = ({ key }: Node): boolean => key === 'require' || key.startsWith('<require');

export const isDenial = (line: Node): boolean =>
  (line.key === 'require' && says(line, 'all denied')) ||
  (line.key === 'deny' && says(line, 'from all')) ||
  (line.key === 'order' && !says(line, 'deny,allow'));

/** Whether anything in the section could let somebody in. */
export const mayGrant = ({ children }: Node): boolean =>
  children.some(
    (line) =>
      line.key === 'allow' || line.key === 'satisfy' || (line.key === 'require' && !isDenial(line)) || mayGrant(line),
  );

function requirementDenial(sections: readonly Node[]): Node | undefined {
  const section = sections.findLast(({ children }) => children.some(isRequirement));
  const lines = section?.children.filter(isRequirement) ?? [];
  return lines.every(isDenial) ? lines[0] : undefined;
}

/** Any one of `Order`, `Allow` and `Deny` makes a section forget all three of the sections before it. */
function hostDenial(sections: readonly Node[]): Node | undefined {
  const lines =
    sections.findLast(({ children }) => children.some(({ key }) => HOST_RULES.includes(key)))?.children ?? [];
  const order = lastWithKey(lines, 'order');
  const denyAll = lines.find((line) => line.key === 'deny' && isDenial(line));
  if (order && isDenial(order)) return denyAll ?? (lastWithKey(lines, 'allow') ? undefined : order);
  return lastWithKey(lines, 'allow') ? undefined : denyAll;
}

/** The line that shuts everyone out once these sections are merged in order, if one surely does. */
export function denialIn(sections: readonly Node[]): Node | undefined {
  const lines = sections.flatMap(({ children }) => children);
  const isSubtle = (line: Node): boolean =>
    line.unresolved ||
    line.key === 'authmerging' ||
    (line.key === 'satisfy' && says(line, 'any')) ||
    (!isRequirement(line) && mayGrant(line));
  return lines.some(isSubtle) ? undefined : (requirementDenial(sections) ?? hostDenial(sections));
}

/** Whether an `.htaccess` file could overrule the sections. */
export function allowsAccessOverride(sections: readonly Node[]): boolean {
  const line = lastWithKey(
    sections.flatMap(({ children }) => children),
    'allowoverride',
  );
  return line !== undefined && firstValue(line) !== undefined && /\b(?:all|authconfig|limit)\b/i.test(valuesOf(line));
}
