import { append, getOrAdd } from '../collections';
import type { Config, Node } from '../load/effective-config';
import { firstValue } from '../load/node-queries';

const NO_LINES: readonly Node[] = [];

export const isLimit = ({ key }: Node): boolean => key === '<limit' || key === '<limitexcept';

/** The lines of one section, one server or one `.htaccess` file. */
export class Layer {
  /** With those inside `<Limit>`, which limits access control and nothing else. */
  readonly lines: readonly Node[];
  private readonly byKey = new Map<string, Node[]>();

  constructor(
    readonly config: Config,
    /** Undefined for a server, and for the top of an `.htaccess` file. */
    readonly section: Node | undefined,
    readonly written: readonly Node[],
    /** What Apache takes for its folder. Undefined for a server. */
    readonly path: string | undefined,
    /** Left out under `AllowOverride Nonfatal=`. */
    private readonly skipped: readonly Node[] = NO_LINES,
  ) {
    const flatten = (line: Node): Node | Node[] => (isLimit(line) ? line.children.flatMap(flatten) : line);
    this.lines = written.some(isLimit) ? written.flatMap(flatten) : written;
    for (const line of this.lines) append(this.byKey, line.key, line);
  }

  get keys(): Iterable<string> {
    return this.byKey.keys();
  }

  all(key: string): readonly Node[] {
    return this.byKey.get(key) ?? NO_LINES;
  }

  /** Even a skipped line gives its module settings here, which may replace those before. */
  mentions(keys: readonly string[]): boolean {
    return keys.some((key) => this.byKey.has(key)) || this.skipped.some(({ key }) => keys.includes(key));
  }

  /** In the order they are written. */
  allOf(keys: readonly string[]): readonly Node[] {
    const present = keys.filter((key) => this.byKey.has(key));
    if (present.length < 2) return present[0] ? this.all(present[0]) : NO_LINES;
    return this.lines.filter(({ key }) => present.includes(key));
  }
}

/** What is in force at some point: one layer, or one scope merged over another. Each module merges in its own way. */
export class Scope {
  readonly values: unknown[] = [];
  private merges: Map<Scope, Scope> | undefined;

  constructor(readonly of: Layer | readonly [base: Scope, over: Scope]) {}

  /** The same two always give the same scope. */
  with(over: Scope | undefined): Scope {
    if (!over) return this;
    this.merges ??= new Map();
    return this.merges.get(over) ?? getOrAdd(this.merges, over, () => new Scope([this, over]));
  }

  /** In the order they were merged. */
  get layers(): Layer[] {
    return this.of instanceof Layer ? [this.of] : [...this.of[0].layers, ...this.of[1].layers];
  }
}

export const mergeOnto = (base: Scope | undefined, over: Scope): Scope => (base ? base.with(over) : over);

let slots = 0;

/** One module's settings. `read` gives undefined for a layer with none of its directives, which is then not merged. */
export function moduleSettings<T>(
  read: (layer: Layer) => T | undefined,
  merge: (base: T, over: T) => T,
): (scope: Scope) => T | undefined {
  const slot = slots++;
  const settingsIn = (scope: Scope): T | undefined => {
    const known = scope.values[slot];
    if (known !== undefined) return known === null ? undefined : (known as T);
    let value: T | undefined;
    if (scope.of instanceof Layer) {
      value = read(scope.of);
    } else {
      const [base, over] = [settingsIn(scope.of[0]), settingsIn(scope.of[1])];
      value = base === undefined || over === undefined ? (over ?? base) : merge(base, over);
    }
    scope.values[slot] = value ?? null;
    return value;
  };
  return settingsIn;
}

export const replace = <T>(_: T, over: T): T => over;

export const concat = <T>(base: readonly T[], over: readonly T[]): readonly T[] => [...base, ...over];

export const unlessEmpty = <T>(items: readonly T[]): readonly T[] | undefined => (items.length > 0 ? items : undefined);

/** For a directive whose last line wins. */
export const lastLine = (key: string): ((scope: Scope) => Node | undefined) =>
  moduleSettings((layer) => layer.all(key).at(-1), replace);

export const keywordOf = (line: Node | undefined): string | undefined => firstValue(line)?.toLowerCase();
