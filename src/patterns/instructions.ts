import { ANY_BYTE, type ByteSet, membersOf } from '../../grammar/pattern/byte-sets';

export enum Op {
  Text,
  FoldedText,
  /** One byte of `table`. */
  Set,
  /** From `min` to `max` bytes of `table`, as many as it can. A `GiveBack` follows. */
  Run,
  /** Shortens the run until a byte of `table` comes next. */
  GiveBack,
  /** Tries `next` if a byte of `table` comes next, and failing that `other`. */
  Split,
  /** `text` is the place. */
  Anchor,
  /** Notes the position in `register`. */
  Mark,
  /** Ends the group whose registers start at `register`. */
  Capture,
  /** Leaves a loop for `other` if nothing was taken since its `Mark`. */
  Progress,
  // These three run `other` as a match of its own.
  Atomic,
  Look,
  LookNot,
  /** Steps `min` bytes back. */
  Back,
  Reference,
  FoldedReference,
  Accept,
}

const MOST_TABLES = 4_096;
const tables = new Map<string, Uint8Array>();

/** 1 for each member. Patterns share their tables. */
export function tableOf(set: ByteSet): Uint8Array {
  // V8 hashes a bigint by its lowest 64 bits, in which most sets of letters are alike.
  const key = set === ANY_BYTE ? '' : set.toString(32);
  let table = tables.get(key);
  if (table) return table;
  table = new Uint8Array(256);
  for (const byte of membersOf(set)) table[byte] = 1;
  if (tables.size === MOST_TABLES) tables.clear();
  tables.set(key, table);
  return table;
}

const NO_GROUPS: readonly number[] = [];

/** One shape for every operation keeps the matcher's loop fast. */
export class Instruction {
  next: Instruction;
  readonly other: Instruction;
  readonly text: string;
  readonly table: Uint8Array;
  readonly min: number;
  readonly max: number;
  readonly register: number;
  readonly groups: readonly number[];

  constructor(
    readonly op: Op,
    next?: Instruction,
    operands: Partial<Omit<Instruction, 'op' | 'next'>> = {},
  ) {
    this.next = next ?? this;
    this.other = operands.other ?? this;
    this.text = operands.text ?? '';
    this.table = operands.table ?? tableOf(ANY_BYTE);
    this.min = operands.min ?? 0;
    this.max = Math.min(operands.max ?? 0, 2 ** 30 - 1) | 0;
    this.register = operands.register ?? 0;
    this.groups = operands.groups ?? NO_GROUPS;
  }
}

export interface Program {
  readonly entry: Instruction;
  readonly groupCount: number;
  readonly registers: number;
  /** Only a match from the first byte need be tried. */
  readonly startsOnce: boolean;
  readonly firstBytes: Uint8Array;
}
