import type { Range } from '../../grammar/config/ast';
import type { Budget } from '../source/budget';
import { expand } from '../source/expansion';
import { type Expansion, type Source, spanOf } from '../source/source';
import type { Environment } from './environment';

const REFERENCE = /\$\{([^}\n]{0,256})\}/g;

export interface Unset extends Range {
  readonly name: string;
}

/** What `Define`, `-D` and the environment have set so far. */
export class Variables {
  /** For `<IfDefine>`, which minds letter case. `${NAME}` does not. */
  private readonly flags: Set<string>;
  private readonly values = new Map<string, string>();
  /** Goes up whenever something is set to a new value. */
  changes = 0;

  constructor(
    defines: readonly string[],
    readonly environment: Environment,
  ) {
    this.flags = new Set(defines);
  }

  copy(): Variables {
    const copy = new Variables([...this.flags], this.environment);
    for (const [name, value] of this.values) copy.values.set(name, value);
    return copy;
  }

  /** All that have a value. */
  get names(): string[] {
    return [...[...this.flags].filter((name) => this.hasValue(name)), ...this.environment.values.keys()];
  }

  /** From a `Define`. */
  hasValue(name: string): boolean {
    return this.values.has(name.toLowerCase());
  }

  isDefined(name: string): boolean {
    return this.flags.has(name);
  }

  define(name: string, value: string | undefined): void {
    if (!this.flags.has(name) || (value && this.values.get(name.toLowerCase()) !== value)) this.changes++;
    this.flags.add(name);
    if (value) this.values.set(name.toLowerCase(), value);
  }

  undefine(name: string): void {
    if (this.flags.delete(name)) this.changes++;
    this.values.delete(name.toLowerCase());
  }

  /** The line with its variables filled in. Those without a value stay as written, and are listed. */
  substitute(source: Source, range: Range, budget: Budget): { line: Expansion; unset: Unset[] } {
    const unset: Unset[] = [];
    const fill = ({ 0: written, 1: name = '', index }: RegExpExecArray): string | undefined => {
      const value = this.values.get(name.toLowerCase()) ?? this.environment.values.get(name);
      const start = range.start + index;
      // `${map:key}` belongs to mod_rewrite.
      if (value === undefined && !name.includes(':')) unset.push({ name, start, end: start + written.length });
      return value;
    };
    return { line: expand({ source, range, pattern: REFERENCE, fill }, budget, spanOf(source, range)), unset };
  }
}
