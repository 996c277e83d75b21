import { childrenOf, type PatternNode, type Place, type Repeat } from '../../grammar/pattern/ast';
import { ANY_BYTE, type ByteSet } from '../../grammar/pattern/byte-sets';
import { lengthsOf } from '../../grammar/pattern/lengths';
import { isAnchored } from './edges';

// A RegExp is several times as fast as the matcher, but reads some constructs differently and cannot be stopped.

/** V8 is slow to compile far larger ones, or refuses them when they are first run. */
const MOST = { characters: 8_192, groups: 100 };

const ANCHORS: Readonly<Partial<Record<Place, string>>> = {
  start: '^',
  end: '$',
  'word-edge': '\\b',
  'no-word-edge': '\\B',
};

/** On a subject of n bytes, backtracking tries at most about `factor * (n + 1) ** degree` ways. */
export interface Cost {
  readonly factor: number;
  readonly degree: number;
}

const ONE_WAY: Cost = { factor: 1, degree: 0 };
const DIFFERENT: Cost = { factor: Infinity, degree: 0 };

/** JavaScript clears a group's captures at each turn, and will not take a turn that matches nothing. */
function repeatCost({ body, min, max }: Repeat): Cost {
  const isOneByte = body.kind === 'set' || body.kind === 'text';
  if (!isOneByte && (max > 1 || lengthsOf(body).min === 0)) return DIFFERENT;
  const { factor, degree } = costOf(body);
  return max > 16 ? { factor, degree: degree + 1 } : { factor: factor * (max - min + 1), degree };
}

function costOf(node: PatternNode): Cost {
  switch (node.kind) {
    case 'text':
    case 'set':
      return ONE_WAY;
    case 'anchor':
      return node.at in ANCHORS ? ONE_WAY : DIFFERENT;
    case 'sequence':
      return node.items.map(costOf).reduce((a, b) => ({ factor: a.factor * b.factor, degree: a.degree + b.degree }), {
        factor: 1 + node.items.length / 16,
        degree: 0,
      });
    case 'alternation':
      return node.branches
        .map(costOf)
        .reduce((a, b) => ({ factor: a.factor + b.factor, degree: Math.max(a.degree, b.degree) }));
    case 'group':
      return costOf(node.body);
    case 'look':
      return node.isBehind ? DIFFERENT : costOf(node.body);
    case 'repeat':
      return repeatCost(node);
    default:
      return DIFFERENT;
  }
}

const capturesIn = (node: PatternNode): number =>
  childrenOf(node).reduce((sum, child) => sum + capturesIn(child), node.kind === 'group' && node.number ? 1 : 0);

/** What a search with `regExpOf` can cost. Infinite unless that surely gives the matches that PCRE2 does. */
export function nativeCostOf(root: PatternNode, groupCount: number): Cost {
  // After "(?|" some groups share a number.
  if (root.end > MOST.characters || groupCount > MOST.groups || capturesIn(root) !== groupCount) return DIFFERENT;
  const { factor, degree } = costOf(root);
  return { factor, degree: isAnchored(root) ? degree : degree + 1 };
}

export function waysOn({ factor, degree }: Cost, subject: string): number {
  let ways = factor;
  for (let power = 0; power < degree; power++) ways *= subject.length + 1;
  return ways;
}

const escaped = (byte: number): string => `\\x${byte.toString(16).padStart(2, '0')}`;

function classOf(set: ByteSet): string {
  const bits = set.toString(2);
  const ranges = Array.from(bits.matchAll(/1+/g), ({ 0: run, index }) => {
    const last = bits.length - 1 - index;
    return `${escaped(last - run.length + 1)}-${escaped(last)}`;
  });
  return `[${ranges.join('')}]`;
}

function sourceOf(node: PatternNode): string {
  const parts = childrenOf(node).map(sourceOf);
  switch (node.kind) {
    case 'text':
      // JavaScript's own flag would give cases to bytes past ASCII too.
      return node.bytes.replace(node.ignoresCase ? /\D/g : /\W/g, (byte) =>
        /[A-Za-z]/.test(byte) ? `[${byte.toLowerCase()}${byte.toUpperCase()}]` : escaped(byte.charCodeAt(0)),
      );
    case 'set':
      return node.set === ANY_BYTE ? '[^]' : classOf(node.set);
    case 'anchor':
      return ANCHORS[node.at] as string;
    case 'group':
      return `(${node.number ? '' : '?:'}${parts[0]})`;
    case 'look':
      return `(?${node.isNegated ? '!' : '='}${parts[0]})`;
    case 'repeat':
      return `${parts[0]}{${node.min},${node.max === Infinity ? '' : node.max}}${node.isLazy ? '?' : ''}`;
    default:
      return parts.join(node.kind === 'alternation' ? '|' : '');
  }
}

/** Only for a tree whose `nativeCostOf` is finite. */
export const regExpOf = (root: PatternNode): RegExp => new RegExp(sourceOf(root));
