import type { Node } from '../load/effective-config';
import { fromBytes, toBytes } from '../patterns/bytes';
import { stepsSpent } from '../patterns/pattern';
import type { Request } from '../routing/request';
import type { Routed } from '../routing/router';
import type { Pass } from './pass';
import type { Act, Assumption, Doubt, TraceStep } from './response';

export const DEFAULT_CLIENT = '198.51.100.7';

/** No real request comes near this many rules and patterns, or this many steps in them. */
const MOST_WORK = 300_000;
const MOST_PATTERN_STEPS = 10_000_000;

/** Ends a run that cannot go on without knowing. It is no Error, as a stack is slow to make and never wanted. */
export class Unsettled {
  constructor(readonly doubt: Doubt) {}
}

export class Trace {
  readonly steps: TraceStep[] = [];
  depth = 0;
  pass = 1;

  /** `text` may hold the bytes of a URL. */
  add(level: TraceStep['level'], line: Node | undefined, text: string): void {
    this.steps.push({
      level,
      line,
      text: /[^\0-\xff]/.test(text) ? text : fromBytes(text),
      depth: this.depth,
      pass: this.pass,
    });
  }

  /** For an attempt that came to nothing. */
  demoteFrom(index: number): void {
    this.steps.push(...this.steps.splice(index).map((step): TraceStep => ({ ...step, level: 'detail' })));
  }
}

export interface ExchangeSetup {
  readonly routed: Routed;
  readonly isTls: boolean;
  readonly trace: boolean;
  /** What unread text could set or build is in doubt too: variables, a proxy's headers, files that a checkout lacks. */
  readonly isWary: boolean;
  /** Rules and sections to leave out, to see what they do. The first line of an `.htaccess` file stands for all of it. */
  readonly without: ReadonlySet<Node> | undefined;
  /** The answer to take for each doubt in turn. Past its end, the first. */
  readonly picks: readonly number[];
  /** Takes a subrequest through the phases. */
  prepare(pass: Pass): number | undefined;
}

/** One run of one request: what its passes share, and the record of what they did. */
export class Exchange {
  readonly request: Request;
  readonly client: string;
  /** By lower-cased name. Undefined is a value that is not known. */
  headers = new Map<string, string | undefined>();
  readonly acts: Act[] = [];
  readonly passes: Pass[] = [];
  readonly assumes: Assumption[] = [];
  readonly doubts: Doubt[] = [];
  /** How many answers each assumption had to choose from. */
  readonly widths: number[] = [];
  readonly trace: Trace | undefined;
  /** Rules and patterns tried so far. */
  work = 0;
  private readonly stepsBefore = stepsSpent();
  private answers: Map<string, number> | undefined;

  constructor(readonly setup: ExchangeSetup) {
    const { request } = setup.routed;
    this.request = request;
    this.client = request.client ?? DEFAULT_CLIENT;
    this.trace = setup.trace ? new Trace() : undefined;
    if (request.host !== null) this.headers.set('host', toBytes(request.host));
    for (const name in request.headers) this.headers.set(name.toLowerCase(), toBytes(request.headers[name] as string));
  }

  /** Counts the work of trying a line, and ends a run that has had too much. */
  spend(work: number, line: Node): void {
    this.work += work;
    if (this.work > MOST_WORK || stepsSpent() - this.stepsBefore > MOST_PATTERN_STEPS)
      throw new Unsettled({ kind: 'limit', question: 'where so many rules would end', line });
  }

  /** The index of the answer that this run takes. The same question always gets the same one. */
  assume(doubt: Doubt, answers: readonly string[]): number {
    this.answers ??= new Map();
    const known = this.answers.get(doubt.question);
    if (known !== undefined) return known;
    const pick = this.setup.picks[this.widths.length] ?? 0;
    const answer = answers[pick] as string;
    this.answers.set(doubt.question, pick);
    this.widths.push(answers.length);
    this.assumes.push({ ...doubt, answer });
    this.trace?.add('detail', doubt.line, `supposing that ${answer}`);
    return pick;
  }

  /** For a yes or a no about `subject`, such as `this condition`. */
  assumeHolds(line: Node | undefined, subject: string, remedy?: string): boolean {
    const doubt = { kind: 'value', question: `whether ${subject} holds`, remedy, line } as const;
    return this.assume(doubt, [`${subject} does not hold`, `${subject} holds`]) === 1;
  }

  /** Goes on as if it changed nothing. */
  doubt(doubt: Doubt): void {
    if (!this.doubts.some(({ question, line }) => question === doubt.question && line === doubt.line))
      this.doubts.push(doubt);
  }
}

export function unsettle(line: Node | undefined, question: string, remedy?: string): never {
  throw new Unsettled({ kind: 'value', question, remedy, line });
}
