import type { PatternNode, Place, Repeat } from '../../grammar/pattern/ast';
import { ANY_BYTE, type ByteSet, setAt } from '../../grammar/pattern/byte-sets';
import { LIMITS } from '../limits';
import { isAnchored } from './edges';

/** It takes a byte of `set` if it has one, holds only `at` a place if it has one, and goes on to any of `next`. */
export interface State {
  readonly set?: ByteSet;
  readonly at?: Place;
  readonly next: State[];
}

export interface States {
  readonly first: State;
  /** A match is complete, whatever follows. */
  readonly matched: State;
}

class Inexpressible {}

class Builder {
  private size = 0;

  /** If `isLoose`, what cannot be expressed is replaced by something that matches more. */
  constructor(private readonly isLoose: boolean) {}

  anything(next: State): State {
    const loop: State = { next: [next] };
    loop.next.push({ set: ANY_BYTE, next: [loop] });
    return loop;
  }

  build(node: PatternNode, next: State): State {
    this.size += node.kind === 'text' ? node.bytes.length : 1;
    if (this.size > LIMITS.automatonStates) throw new Inexpressible();
    switch (node.kind) {
      case 'text':
        return [...node.bytes].reduceRight<State>(
          (after, _, index) => ({ set: setAt(node, index), next: [after] }),
          next,
        );
      case 'set':
        return { set: node.set, next: [next] };
      case 'anchor':
        return { at: node.at, next: [next] };
      case 'sequence':
        return node.items.reduceRight((after, item) => this.build(item, after), next);
      case 'alternation':
        return { next: node.branches.map((branch) => this.build(branch, next)) };
      case 'group':
        return this.build(node.body, next);
      case 'repeat':
        return this.repeat(node, next);
      default:
        if (!this.isLoose || node.kind === 'unknown') throw new Inexpressible();
        if (node.kind === 'atomic') return this.build(node.body, next);
        return node.kind === 'look' ? next : this.anything(next);
    }
  }

  private repeat({ body, min, max }: Repeat, next: State): State {
    let first = next;
    let copies = min;
    if (max === Infinity) {
      const loop: State = { next: [next] };
      const turn = this.build(body, loop);
      loop.next.push(turn);
      first = min === 0 ? loop : turn;
      copies--;
    } else for (let count = min; count < max; count++) first = { next: [this.build(body, first), next] };
    for (; copies > 0; copies--) first = this.build(body, first);
    return first;
  }
}

/** The states that look for a match anywhere in a subject. Undefined if there can be none, or too many. */
export function statesOf(root: PatternNode, isLoose: boolean): States | undefined {
  const builder = new Builder(isLoose);
  const matched: State = { set: ANY_BYTE, next: [] };
  matched.next.push(matched);
  try {
    const first = builder.build(root, matched);
    return { first: isAnchored(root) ? first : builder.anything(first), matched };
  } catch (stop) {
    if (stop instanceof Inexpressible) return undefined;
    throw stop;
  }
}
