import { branchesOf, contains, type LookAround, type PatternNode, type Repeat } from '../../grammar/pattern/ast';
import { ANY_BYTE, type ByteSet, setAt } from '../../grammar/pattern/byte-sets';
import { lengthsOf } from '../../grammar/pattern/lengths';
import { LIMITS } from '../limits';
import { lowerBytes } from './bytes';
import { firstSetOf, isAnchored } from './edges';
import { Instruction, Op, type Program, tableOf } from './instructions';

class TooLarge {}

/** Builds from the end backwards: each node is compiled knowing the instruction that follows it. */
class Compiler {
  private size = 0;
  private readonly accept = new Instruction(Op.Accept);
  /** Each group has three: its start, its end, and a start that waits for its end. Loops take the rest. */
  registers: number;

  constructor(groupCount: number) {
    this.registers = 3 * (groupCount + 1);
  }

  whole(node: PatternNode): Instruction {
    return this.compile(node, this.accept);
  }

  private compile(node: PatternNode, next: Instruction): Instruction {
    this.size += node.kind === 'text' ? node.bytes.length : 1;
    if (this.size > LIMITS.patternSize) throw new TooLarge();
    switch (node.kind) {
      case 'text':
        return node.ignoresCase
          ? new Instruction(Op.FoldedText, next, { text: lowerBytes(node.bytes), table: tableOf(setAt(node, 0)) })
          : new Instruction(Op.Text, next, { text: node.bytes, table: tableOf(setAt(node, 0)) });
      case 'set':
        return new Instruction(Op.Set, next, { table: tableOf(node.set) });
      case 'anchor':
        return new Instruction(Op.Anchor, next, { text: node.at });
      case 'sequence':
        return node.items.reduceRight((after, item) => this.compile(item, after), next);
      case 'alternation':
        return this.choice(node.branches, (branch) => this.compile(branch, next), firstSetOf);
      case 'group': {
        if (node.number === undefined) return this.compile(node.body, next);
        const register = 3 * node.number;
        const body = this.compile(node.body, new Instruction(Op.Capture, next, { register }));
        return new Instruction(Op.Mark, body, { register: register + 2 });
      }
      case 'atomic':
        return new Instruction(Op.Atomic, next, { other: this.whole(node.body) });
      case 'look':
        return new Instruction(node.isNegated ? Op.LookNot : Op.Look, next, { other: this.look(node) });
      case 'repeat':
        return this.repeat(node, next);
      case 'reference':
        return new Instruction(node.ignoresCase ? Op.FoldedReference : Op.Reference, next, { groups: node.numbers });
      case 'unknown':
        throw new TooLarge();
    }
  }

  private choice(
    branches: readonly PatternNode[],
    compile: (branch: PatternNode) => Instruction,
    guard: (branch: PatternNode) => ByteSet,
  ): Instruction {
    return branches
      .slice(0, -1)
      .reduceRight(
        (other, branch) => new Instruction(Op.Split, compile(branch), { other, table: tableOf(guard(branch)) }),
        compile(branches.at(-1) as PatternNode),
      );
  }

  private look({ isBehind, body }: LookAround): Instruction {
    if (!isBehind) return this.whole(body);
    const behind = (branch: PatternNode): Instruction =>
      new Instruction(Op.Back, this.whole(branch), { min: lengthsOf(branch).min });
    return this.choice(branchesOf(body), behind, () => ANY_BYTE);
  }

  /** Counted repeats are written out, as PCRE2 does, so only the endless part stops at a turn that takes nothing. */
  private repeat({ body, min, max, isLazy }: Repeat, next: Instruction): Instruction {
    if (!isLazy && (body.kind === 'set' || body.kind === 'text')) {
      const table = tableOf(firstSetOf(body));
      return new Instruction(Op.Run, new Instruction(Op.GiveBack, next, { table: tableAt(next) }), { table, min, max });
    }
    const optional = (again: Instruction): Instruction =>
      new Instruction(Op.Split, isLazy ? next : again, { other: isLazy ? again : next });
    let first = next;
    let copies = min;
    if (max === Infinity) {
      const register = this.registers++;
      const turn = new Instruction(Op.Mark, next, { register });
      const choice = optional(turn);
      turn.next = this.compile(body, new Instruction(Op.Progress, choice, { register, other: next }));
      first = min === 0 ? choice : turn;
      copies--;
    } else for (let count = min; count < max; count++) first = optional(this.compile(body, first));
    for (; copies > 0; copies--) first = this.compile(body, first);
    return first;
  }
}

/** The bytes on which an instruction can go on, where that is plain to see. */
function tableAt(instruction: Instruction): Uint8Array {
  let { op, next, table } = instruction;
  while (op === Op.Mark || op === Op.Capture) ({ op, next, table } = next);
  return op === Op.Text || op === Op.FoldedText || op === Op.Set ? table : tableOf(ANY_BYTE);
}

/** It starts with `.*` or `.+`, so it matches from the first byte if it matches at all. */
function startsWithAnything(node: PatternNode): boolean {
  if (node.kind === 'group') return startsWithAnything(node.body);
  if (node.kind === 'alternation') return node.branches.every(startsWithAnything);
  if (node.kind === 'sequence') return node.items[0] !== undefined && startsWithAnything(node.items[0]);
  return node.kind === 'repeat' && node.max === Infinity && node.body.kind === 'set' && node.body.set === ANY_BYTE;
}

/** Undefined if it is too large once its repeats are written out. */
export function compile(root: PatternNode, groupCount: number): Program | undefined {
  const compiler = new Compiler(groupCount);
  try {
    const entry = compiler.whole(root);
    const startsOnce =
      isAnchored(root) || (startsWithAnything(root) && !contains(root, ({ kind }) => kind === 'reference'));
    return { entry, groupCount, registers: compiler.registers, startsOnce, firstBytes: tableOf(firstSetOf(root)) };
  } catch (stop) {
    if (stop instanceof TooLarge) return undefined;
    throw stop;
  }
}
