import type { Directive, Section } from '../../grammar/config/ast';
import { factsOf } from '../apache/directives';
import { cachedLately, getOrAdd } from '../collections';
import { LIMITS } from '../limits';
import { Budget, LimitError } from '../source/budget';
import { hasPlaceholder } from '../source/placeholders';
import type { FileSpan, Source, SourceFile, Span } from '../source/source';
import type { SourceStore } from '../source/source-store';
import { CompactNode, type LineKind } from './compact-node';
import type { Config, Guard, LoadOptions, Node, Problem, Severity } from './effective-config';
import { environmentOf } from './environment';
import { Checkout } from './includes/checkout';
import { ModuleSet } from './module-set';
import { isHtaccess, type Premises } from './premises';
import { SwitchedOff } from './switched-off';
import { Variables } from './variables';

/** V8 compares two property names by identity, and other strings letter by letter. Keys are compared all the time. */
const interned = cachedLately((text: string): string => Object.keys({ [text]: true })[0] as string);

/** All that one pass over a configuration has learnt so far. */
export class LoadState {
  readonly top: Node[] = [];
  readonly irregular: Node[] = [];
  readonly byKey = new Map<string, Node[]>();
  readonly files = new Set<SourceFile>();
  readonly problems: Problem[] = [];
  readonly incomplete = new Set<Node | undefined>();
  readonly lacksOnlyTls = new Set<Node | undefined>();
  readonly skipped: FileSpan[] = [];
  readonly switchedOff = new SwitchedOff();
  readonly targets = new Map<Node, readonly Span[]>();
  readonly budget = new Budget();
  readonly variables: Variables;
  readonly modules: ModuleSet;
  readonly checkout: Checkout;
  readonly role: Config['role'];
  /** Set once a line shows that the premises were wrong. Reading then stops, to start again from these. */
  betterPremises: Premises | undefined = undefined;
  /** Some file so far had one, which a variable or a macro may carry anywhere. */
  hasPlaceholders = false;
  private count = 0;
  /** By the name as it is written, so that a line takes one look-up. */
  private readonly directiveKinds = new Map<string, LineKind>();
  private readonly sectionKinds = new Map<string, LineKind>();
  /** The section that lines are going into. */
  section: CompactNode | undefined = undefined;
  guard: Guard = { conditional: false, assumes: [], versioned: false };

  constructor(
    readonly entry: SourceFile,
    readonly store: SourceStore,
    readonly options: LoadOptions,
    readonly premises: Premises,
    /** For an `.htaccess`, the server that reads it. */
    server?: LoadState,
  ) {
    this.role = premises.whole ? 'whole' : server || isHtaccess(entry.path) ? 'htaccess' : 'fragment';
    this.variables =
      server?.variables.copy() ?? new Variables(options.defines, environmentOf(entry.path, store.files, options));
    this.modules = server?.modules.copy() ?? new ModuleSet(options.version.series, premises, options.modules);
    this.checkout = server?.checkout ?? new Checkout(store.files, entry.path, premises.whole, options);
  }

  /** What the options say outright is not learnt from the text. */
  learn(shown: Partial<Premises>): void {
    const { premises, options } = this;
    const better = { ...premises, ...this.betterPremises, ...shown };
    if (options.as) better.whole = premises.whole;
    if (options.complete !== undefined) better.complete = options.complete;
    const keys = Object.keys(better) as (keyof Premises)[];
    if (keys.some((key) => better[key] !== premises[key])) this.betterPremises = better;
  }

  /** Nothing before this line is unknown, so a name that is not defined here is not defined on the server. */
  get isAllReadSoFar(): boolean {
    return this.premises.whole && this.incomplete.size === this.lacksOnlyTls.size;
  }

  /** Stays the same for as long as every condition would come out the same. */
  get revision(): number {
    return this.variables.changes + this.modules.size;
  }

  add(source: Source, syntax: Directive | Section, hasUnsetVariable: boolean): CompactNode {
    const mayHavePlaceholder = this.hasPlaceholders && (source.kind !== 'file' || source.hasPlaceholders);
    const unresolved =
      hasUnsetVariable || (mayHavePlaceholder && hasPlaceholder(source.text.slice(syntax.start, syntax.end)));
    const kind =
      (syntax.kind === 'section' ? this.sectionKinds : this.directiveKinds).get(syntax.name) ?? this.newKind(syntax);
    const order = this.count++;
    const node = new CompactNode(source, syntax, kind, this.section, this.guard, order, unresolved);
    if (order >= LIMITS.directives) throw new LimitError('directives', node);
    if (order % 4096 === 4095) this.store.onProgress?.('reading directive', order + 1);
    if (this.section) this.section.adopt(node);
    else this.top.push(node);
    kind.lines.push(node);
    if (syntax.form !== 'plain') {
      this.budget.spend('words', syntax.args.length, node);
      this.irregular.push(node);
    }
    return node;
  }

  private newKind({ kind, name }: Directive | Section): LineKind {
    const key = interned(`${kind === 'section' ? '<' : ''}${name.toLowerCase()}`);
    const lineKind = { key, facts: factsOf(key), lines: getOrAdd(this.byKey, key, () => []) };
    (kind === 'section' ? this.sectionKinds : this.directiveKinds).set(name, lineKind);
    return lineKind;
  }

  report(kind: Problem['kind'], at: Span, message: string, severity?: Severity): void {
    if (this.problems.push({ kind, at, message, severity }) > LIMITS.findings) throw new LimitError('findings', at);
  }

  /** Something here could not be read, and may hold anything. */
  markIncomplete(): void {
    this.lacksOnlyTls.delete(this.section);
    this.incomplete.add(this.section);
    if (!this.section) this.modules.open = true;
  }

  /** Something here could not be read, but is known to hold only TLS settings. */
  markLackingTls(): void {
    if (!this.incomplete.has(this.section)) this.lacksOnlyTls.add(this.section);
    this.incomplete.add(this.section);
  }
}
