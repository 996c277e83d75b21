import type { Place } from '../../grammar/pattern/ast';
import { LIMITS } from '../limits';
import { lowerBytes } from './bytes';
import { type Instruction, Op, type Program } from './instructions';
import { isAt } from './places';

export interface Match {
  readonly start: number;
  readonly end: number;
  /** [0] is the whole match. */
  readonly groups: readonly (string | undefined)[];
}

const FAILED = -1;
const OUT_OF_STEPS = -2;
const UNSET = -1;

/** As `startsWith`, with ASCII letters in either case. */
export function hasFolded(subject: string, at: number, lower: string): boolean {
  if (at + lower.length > subject.length) return false;
  for (let index = 0; index < lower.length; index++) {
    const byte = subject.charCodeAt(at + index);
    if ((byte >= 65 && byte <= 90 ? byte + 32 : byte) !== lower.charCodeAt(index)) return false;
  }
  return true;
}

/** Backtracks in PCRE's order. Its stacks are arrays, so only the pattern's nesting costs call stack. */
export class Matcher {
  /** By the latest match. */
  stepsTaken = 0;
  private stepsLeft = 0;
  private readonly registers: number[] = [];
  /** Pairs of a register and the value that it had. */
  private readonly trail: number[] = [];
  private trailSize = 0;
  /** The ways not yet tried, with three numbers each in `choiceData`: position, trail size, and the least position. */
  private readonly choices: Instruction[] = [];
  private readonly choiceData: number[] = [];

  /** Null for no match, and undefined past the step limit, which all start offsets share. */
  match(program: Program, subject: string): Match | null | undefined {
    const { entry, firstBytes, startsOnce } = program;
    const { length } = subject;
    for (let register = 0; register < program.registers; register++) this.registers[register] = UNSET;
    this.trailSize = 0;
    this.stepsLeft = LIMITS.matchSteps - program.registers;
    let start = 0;
    let end = FAILED;
    for (const last = startsOnce ? 0 : length; start <= last; start++) {
      if (start < length && firstBytes[subject.charCodeAt(start)] === 0) continue;
      end = this.run(entry, subject, start, 0);
      if (end !== FAILED) break;
    }
    this.stepsTaken = LIMITS.matchSteps - this.stepsLeft + start;
    if (end < 0) return end === FAILED ? null : undefined;
    const groups: (string | undefined)[] = [subject.slice(start, end)];
    for (let group = 1; group <= program.groupCount; group++) groups.push(this.captured(subject, group));
    return { start, end, groups };
  }

  /** Where the match ends. Choices below `base` are the caller's. */
  private run(entry: Instruction, subject: string, start: number, base: number): number {
    const { registers, choices, choiceData } = this;
    const { length } = subject;
    const firstTrailSize = this.trailSize;
    let depth = base;
    let step = entry;
    let at = start;
    let least = 0;
    for (;;) {
      if (--this.stepsLeft < 0) return OUT_OF_STEPS;
      let holds = true;
      let { next } = step;
      switch (step.op) {
        case Op.Text:
        case Op.FoldedText: {
          const { text } = step;
          holds = step.op === Op.Text ? subject.startsWith(text, at) : hasFolded(subject, at, text);
          this.stepsLeft -= text.length >> 4;
          at += text.length;
          break;
        }
        case Op.Set:
          holds = at < length && step.table[subject.charCodeAt(at++)] === 1;
          break;
        case Op.Run: {
          const { table } = step;
          const from = at;
          const most = Math.min(length, at + step.max);
          while (at < most && table[subject.charCodeAt(at)] === 1) at++;
          this.stepsLeft -= (at - from) >> 2;
          least = from + step.min;
          break;
        }
        case Op.GiveBack: {
          const { table } = step;
          const from = at;
          while (at >= least && at < length && table[subject.charCodeAt(at)] === 0) at--;
          this.stepsLeft -= (from - at) >> 2;
          holds = at >= least;
          if (at > least) this.offer(depth++, step, at - 1, least);
          break;
        }
        case Op.Split:
          if (at < length && step.table[subject.charCodeAt(at)] === 0) next = step.other;
          else this.offer(depth++, step.other, at, 0);
          break;
        case Op.Anchor:
          holds = isAt(step.text as Place, subject, at);
          break;
        case Op.Mark:
          this.write(step.register, at);
          break;
        case Op.Capture:
          this.write(step.register, registers[step.register + 2] as number);
          this.write(step.register + 1, at);
          break;
        case Op.Progress:
          if (registers[step.register] === at) next = step.other;
          break;
        case Op.Atomic:
        case Op.Look:
        case Op.LookNot: {
          const end = this.run(step.other, subject, at, depth);
          if (end === OUT_OF_STEPS) return end;
          holds = (end === FAILED) === (step.op === Op.LookNot);
          if (step.op === Op.Atomic) at = end;
          break;
        }
        case Op.Back:
          at -= step.min;
          holds = at >= 0;
          break;
        case Op.Reference:
        case Op.FoldedReference:
          at = this.afterReference(step, subject, at);
          holds = at !== FAILED;
          break;
        case Op.Accept:
          return at;
      }
      if (holds) step = next;
      else if (depth > base) {
        step = choices[--depth] as Instruction;
        at = choiceData[3 * depth] as number;
        this.undo(choiceData[3 * depth + 1] as number);
        least = choiceData[3 * depth + 2] as number;
      } else {
        this.undo(firstTrailSize);
        return FAILED;
      }
    }
  }

  private afterReference({ op, groups }: Instruction, subject: string, at: number): number {
    const group = groups.find((number) => this.registers[3 * number] !== UNSET);
    const text = group === undefined ? undefined : this.captured(subject, group);
    this.stepsLeft -= groups.length + (text?.length ?? 0);
    if (text === undefined) return FAILED;
    const holds = op === Op.Reference ? subject.startsWith(text, at) : hasFolded(subject, at, lowerBytes(text));
    return holds ? at + text.length : FAILED;
  }

  private captured(subject: string, group: number): string | undefined {
    const start = this.registers[3 * group];
    return start === UNSET ? undefined : subject.slice(start, this.registers[3 * group + 1]);
  }

  private offer(depth: number, step: Instruction, at: number, least: number): void {
    this.choices[depth] = step;
    this.choiceData[3 * depth] = at;
    this.choiceData[3 * depth + 1] = this.trailSize;
    this.choiceData[3 * depth + 2] = least;
  }

  private write(register: number, value: number): void {
    this.trail[this.trailSize++] = register;
    this.trail[this.trailSize++] = this.registers[register] as number;
    this.registers[register] = value;
  }

  private undo(size: number): void {
    const { trail, registers } = this;
    for (; this.trailSize > size; this.trailSize -= 2)
      registers[trail[this.trailSize - 2] as number] = trail[this.trailSize - 1] as number;
  }
}
