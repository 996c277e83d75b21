import type { PatternNode } from './ast';

export interface Lengths {
  readonly min: number;
  /** NaN if it is not known. */
  readonly max: number;
}

const times = (length: number, count: number): number => (length === 0 || count === 0 ? 0 : length * count);

/** How many bytes the node can take. */
export function lengthsOf(node: PatternNode): Lengths {
  switch (node.kind) {
    case 'text':
      return { min: node.bytes.length, max: node.bytes.length };
    case 'set':
      return { min: 1, max: 1 };
    case 'anchor':
    case 'look':
      return { min: 0, max: 0 };
    case 'sequence':
      return node.items
        .map(lengthsOf)
        .reduce((a, b) => ({ min: a.min + b.min, max: a.max + b.max }), { min: 0, max: 0 });
    case 'alternation':
      return node.branches
        .map(lengthsOf)
        .reduce((a, b) => ({ min: Math.min(a.min, b.min), max: Math.max(a.max, b.max) }));
    case 'group':
    case 'atomic':
      return lengthsOf(node.body);
    case 'repeat': {
      const { min, max } = lengthsOf(node.body);
      return { min: times(min, node.min), max: times(max, node.max) };
    }
    default:
      return { min: 0, max: Number.NaN };
  }
}
