import type { Directive, Section } from '../../grammar/ast';
import { type DirectiveFacts, factsOf } from '../apache/directives';
import { RegexRunner } from '../apache/regex';
import { getOrAdd } from '../collections';
import { LIMITS } from '../limits';
import { Budget, LimitError } from './budget';
import { Checkout } from './checkout';
import type { Guard, LoadOptions, Node, Problem, Severity } from './config';
import { ModuleSet, type Premises } from './module-set';
import type { FileSpan, Source, SourceFile, Span } from './source';
import type { SourceStore } from './source-store';
import { Variables } from './variables';

const NO_CHILDREN: readonly Node[] = [];

/** What all the lines with one name share. */
interface LineKind {
  readonly key: string;
  readonly facts: DirectiveFacts | undefined;
  readonly lines: Node[];
}

/** All that one pass over a configuration has learnt so far. */
export class Reading {
  readonly top: Node[] = [];
  readonly odd: Node[] = [];
  readonly byKey = new Map<string, Node[]>();
  readonly files = new Set<SourceFile>();
  readonly problems: Problem[] = [];
  readonly incomplete = new Set<Node | undefined>();
  readonly skipped: FileSpan[] = [];
  readonly targets = new Map<Node, readonly Span[]>();
  readonly budget = new Budget();
  readonly regexes = new RegexRunner();
  readonly variables: Variables;
  readonly modules: ModuleSet;
  readonly checkout: Checkout;
  private count = 0;
  /** By the name as it is written, so that a line takes one look-up. */
  private readonly kinds = { directive: new Map<string, LineKind>(), section: new Map<string, LineKind>() };
  /** The section that lines are going into. */
  section: Node | undefined = undefined;
  guard: Guard = { conditional: false, assumes: [], versioned: false };

  constructor(
    readonly entry: SourceFile,
    readonly store: SourceStore,
    readonly options: LoadOptions,
    readonly premises: Premises,
  ) {
    this.variables = new Variables(options.defines, options.env);
    this.modules = new ModuleSet(options.version.series, premises, options.modules);
    this.checkout = new Checkout(store.files, entry.path, premises.whole, options);
  }

  /** Stays the same for as long as every condition would come out the same. */
  get state(): number {
    return this.variables.changes + this.modules.size;
  }

  add(source: Source, syntax: Directive | Section, unresolved: boolean): Node {
    const isSection = syntax.kind === 'section';
    const { key, facts, lines } = (isSection ? this.kinds.section : this.kinds.directive).get(syntax.name) ?? this.newKind(syntax);
    const node: Node = {
      source,
      start: syntax.start,
      end: syntax.end,
      syntax,
      key,
      args: syntax.args,
      facts,
      parent: this.section,
      children: isSection ? [] : NO_CHILDREN,
      guard: this.guard,
      order: this.count++,
      unresolved,
    };
    if (this.count > LIMITS.directives) throw new LimitError('directives', node);
    if (node.order % 4096 === 4095) this.store.onProgress?.('reading directive', node.order + 1);
    this.budget.spendWords(syntax.args.length, node);
    (this.section ? (this.section.children as Node[]) : this.top).push(node);
    lines.push(node);
    if (syntax.hasOddWord) this.odd.push(node);
    return node;
  }

  private newKind({ kind, name }: Directive | Section): LineKind {
    const key = `${kind === 'section' ? '<' : ''}${name.toLowerCase()}`;
    const lineKind = { key, facts: factsOf(key), lines: getOrAdd(this.byKey, key, () => []) };
    this.kinds[kind].set(name, lineKind);
    return lineKind;
  }

  report(kind: Problem['kind'], at: Span, message: string, severity?: Severity): void {
    if (this.problems.push({ kind, at, message, severity }) > LIMITS.findings) throw new LimitError('findings', at);
  }

  /** Something here could not be read, and may hold anything. */
  markIncomplete(): void {
    this.markIncompleteAt(this.section);
  }

  markIncompleteAt(section: Node | undefined): void {
    this.incomplete.add(section);
    if (!section) this.modules.open = true;
  }
}
