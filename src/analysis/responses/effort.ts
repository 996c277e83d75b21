import type { Config, Node } from '../../load/effective-config';
import { stepsSpent } from '../../patterns/pattern';

/** A step is about what it takes to try one rule on a path. */
const MOST_STEPS = 3_000_000;
/** A large configuration gets more, so that only work which grows faster than the text is ever cut short. */
const STEPS_PER_LINE = 200;
const COUNTED_KEYS = ['<virtualhost', 'rewriterule', 'redirect', 'redirectmatch', 'proxypass'];
/** For each question that comes after the steps have run out. */
const RESERVE = 100_000;
const PATTERN_STEPS_PER_STEP = 10;

/** The work that one configuration's analysis may take. It counts steps and not time, so every run ends alike. */
export class Effort {
  private steps = -stepsSpent() / PATTERN_STEPS_PER_STEP;
  private limit: number;
  private firstLeft: Node | undefined;

  constructor(config: Config, mappedFiles: number) {
    const lines = COUNTED_KEYS.reduce((sum, key) => sum + config.all(key).length, 2 * mappedFiles);
    this.limit = MOST_STEPS + STEPS_PER_LINE * lines;
  }

  get spent(): number {
    return this.steps + stepsSpent() / PATTERN_STEPS_PER_STEP;
  }

  get isSpent(): boolean {
    return this.spent > this.limit;
  }

  /** Something has been left unchecked since the last `settle`. */
  get hasLeftAny(): boolean {
    return this.firstLeft !== undefined;
  }

  spend(steps: number): void {
    this.steps += steps;
  }

  leave(line: Node | undefined): void {
    this.firstLeft ??= line;
  }

  /** Whether the work must stop before this line, which is then noted as left. */
  stopsAt(line: Node | undefined): boolean {
    if (this.isSpent) this.leave(line);
    return this.isSpent;
  }

  /** Ends one question, and gives the first line that it left unchecked. */
  settle(): Node | undefined {
    const line = this.firstLeft;
    this.firstLeft = undefined;
    this.limit = Math.max(this.limit, this.spent + RESERVE);
    return line;
  }
}
