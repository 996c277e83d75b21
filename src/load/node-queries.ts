import type { Range } from '../../grammar/config/ast';
import { joinLines } from '../../grammar/config/parse';
import { cached } from '../collections';
import type { Node } from './effective-config';

export const firstValue = (node: Node | undefined): string | undefined => node?.args[0]?.value;

export const valuesOf = (node: Node): string => node.args.map(({ value }) => value).join(' ');

export const isOn = (node: Node | undefined): boolean => firstValue(node)?.toLowerCase() === 'on';

export const nameRange = ({ syntax }: Node): Range => ({ start: syntax.start, end: syntax.nameEnd });

/** `ServerName` or `<Directory>`, in Apache's spelling if it has one. */
export function titleOf({ facts, syntax }: Node): string {
  if (syntax.kind === 'directive') return facts?.name ?? syntax.name;
  return `${facts?.name ?? `<${syntax.name}`}>`;
}

/** The arguments as written, up to `last`. */
export const rawArguments = (node: Node, last: Range | undefined = node.args.at(-1)): string =>
  joinLines(node.source.text.slice(node.syntax.nameEnd, last?.end ?? 0)).trim();

/** The index of the argument that starts what was meant as a comment; -1 for none. `#fff` and `#-1` are values. */
export const commentIndex = ({ args }: Node): number =>
  args.findIndex(
    ({ value, quote }) => value[0] === '#' && quote === 'none' && !/^#(?:-?\d+|[\da-f]{3}|[\da-f]{6})$/i.test(value),
  );

export const textOf = ({ source, syntax }: Node): string => source.text.slice(syntax.start, syntax.end);

/** Whether the line is written just so. Most that are not differ in length. */
export const isWritten = ({ source, syntax }: Node, text: string): boolean =>
  syntax.end - syntax.start === text.length && source.text.slice(syntax.start, syntax.end) === text;

/** Less those that say just what the one before does, as a line that every site has will. */
export const distinctLines = cached((lines: readonly Node[]): readonly Node[] => {
  let before = '';
  return lines.filter((line) => {
    if (isWritten(line, before)) return false;
    before = textOf(line);
    return true;
  });
});

export function lastWithKey(nodes: readonly Node[], key: string): Node | undefined {
  for (let index = nodes.length - 1; index >= 0; index--) {
    if ((nodes[index] as Node).key === key) return nodes[index];
  }
  return undefined;
}

export function enclosingVhost(node: Node): Node | undefined {
  let current: Node | undefined = node;
  while (current && current.key !== '<virtualhost') current = current.parent;
  return current;
}

/** Each rests on an assumption that the other does not, so they may never be in effect together. */
export function areAlternatives({ guard: a }: Node, { guard: b }: Node): boolean {
  return a.assumes.some((each) => !b.assumes.includes(each)) && b.assumes.some((each) => !a.assumes.includes(each));
}
