import type { Directive, Section, Statement } from '../../grammar/config/ast';
import { hasRawBody, sameName } from '../../grammar/config/nesting';
import { LIMITS } from '../limits';
import { LimitError } from '../source/budget';
import { parseExpansion } from '../source/expansion';
import { writtenPlace } from '../source/locate';
import { holdsUnknown } from '../source/placeholders';
import { type Source, type SourceFile, type Span, spanOf } from '../source/source';
import { quote } from '../text';
import type { CompactNode } from './compact-node';
import { CONDITIONS, type Verdict } from './conditions';
import { DanglingSections } from './dangling-sections';
import type { Node } from './effective-config';
import { EFFECTS } from './effects';
import { Includes } from './includes/includes';
import { readNcsaFiles } from './includes/ncsa-files';
import type { LoadState } from './load-state';
import { Macros } from './macros';
import { TagChecks } from './tags';
import { UnsetVariables } from './unset-variables';

/** Walks the syntax trees in the order that Apache reads them. */
export class TreeWalker {
  readonly includes: Includes;
  private readonly macros: Macros;
  private readonly tags: TagChecks;
  private readonly unset: UnsetVariables;
  private readonly dangling: DanglingSections;
  private depth = 0;
  private hasUnknownLine = false;

  constructor(private readonly state: LoadState) {
    this.includes = new Includes(state, (file, include) => this.file(file, include));
    this.macros = new Macros(state);
    this.unset = new UnsetVariables(state);
    this.tags = new TagChecks(state);
    this.dangling = new DanglingSections(state, this.tags);
  }

  read(): void {
    const { entry, top, premises, options } = this.state;
    this.file(entry, { source: entry, start: 0, end: 0 });
    if (options.version.series === '1.3') readNcsaFiles(this.includes, top, premises.whole);
    this.includes.misses.report();
    this.unset.report();
    for (const [name = ''] of this.state.switchedOff.valuesOf('loadmodule')) this.state.modules.doubt(name);
  }

  private file(file: SourceFile, from: Span): void {
    const { state, dangling } = this;
    state.budget.spend('characters', file.text.length, from);
    state.files.add(file);
    if (file.foreign) state.markIncomplete();
    state.hasPlaceholders ||= file.hasPlaceholders;
    const outer = dangling.enterFile();
    this.statements(file, file.tree.statements, from);
    dangling.leaveFile(outer);
  }

  private statements(source: Source, statements: readonly Statement[], from: Span): void {
    if (++this.depth > LIMITS.nesting) throw new LimitError('nesting', from);
    for (let index = 0; index < statements.length && !this.state.betterPremises; index++) {
      const statement = statements[index] as Statement;
      if (statement.kind === 'closing-tag') this.dangling.closeBy(source, statement);
      else if (statement.form === 'variable') this.lineWithVariables(source, statement);
      else if (statement.kind === 'directive') this.directive(this.state.add(source, statement, false));
      else this.section(source, statement, source, statement, false);
    }
    this.depth--;
  }

  private lineWithVariables(source: Source, written: Directive | Section): void {
    const { state } = this;
    const { line, unset } = state.variables.substitute(source, written, state.budget);
    const isParameterList = written.kind === 'section' && sameName(written.name, 'macro');
    for (const variable of isParameterList ? [] : unset) this.unset.note(variable.name, spanOf(source, variable));
    const [filled] =
      line.replacements.length > 0 ? parseExpansion(line, spanOf(source, written)).statements : [written];
    const lineSource = filled === written ? source : line;
    // A value may itself hold a variable that was never set.
    const unresolved = unset.length > 0 || /\$\{[^}:]{0,256}\}/.test(line.text);
    if (filled?.kind === 'directive') this.directive(state.add(lineSource, filled, unresolved));
    else if (filled?.kind === 'closing-tag') this.dangling.closeBy(lineSource, filled);
    else if (filled)
      this.section(lineSource, filled, source, written.kind === 'section' ? written : filled, unresolved);
  }

  private directive(node: Node): void {
    // Apache refuses there all that could change how it reads, or what the server has.
    const isInert =
      this.state.role === 'htaccess' && node.key !== 'error' && node.facts?.refusedIn.includes('htaccess');
    if (isInert) return;
    switch (node.key) {
      case 'include':
      case 'includeoptional':
        this.includes.follow(node);
        break;
      case 'use':
        this.macros.use(node, (body) => this.statements(body, parseExpansion(body, node).statements, node));
        break;
      case 'undefmacro':
        this.macros.undefine(node);
        break;
      default:
        EFFECTS.get(node.key)?.(node, this.state);
        if (node.unresolved && holdsUnknown(node.syntax.name)) this.unknownLine(node);
    }
  }

  private unknownLine(node: Node): void {
    const { name } = node.syntax;
    this.state.markIncomplete();
    // An unset variable has a finding of its own.
    if (name.includes('${') || this.hasUnknownLine) return;
    this.hasUnknownLine = true;
    const message = `${quote(name)} is a placeholder for whole lines, so what takes its place was not checked; lint the file once it is filled in`;
    this.state.report('unread-include', node, message);
  }

  /** `tag` is the opening line with its variables filled in; `section` has the body. */
  private section(tagSource: Source, tag: Section, source: Source, section: Section, unresolved: boolean): void {
    const { state } = this;
    this.dangling.before(tag);
    const node = state.add(tagSource, tag, unresolved);
    if (!node.facts && !/^\w+$/.test(tag.name)) {
      // It is no tag at all, which unknown-directive says once.
      this.skip(source, section);
      return;
    }
    if (tag.form !== 'plain') this.tags.opening(node, tag);
    const condition = CONDITIONS.get(node.key);
    if (condition) {
      const verdict = node.unresolved ? { holds: true, assumes: `line ${node.order}` } : condition(node, state);
      this.branch(node, source, section, verdict);
    } else if (node.facts && (node.key === '<virtualhost' || !hasRawBody(tag.name))) {
      this.container(node, source, section);
    } else {
      if (node.key !== '<macro') this.skip(source, section);
      else if (section.endedBy) this.macros.define(node, { source, start: section.end, end: section.endedBy.start });
      if (section.endedBy) this.tags.closing(source, section, section.endedBy);
      else this.tags.unclosed(node);
    }
  }

  private container(node: CompactNode, source: Source, section: Section): void {
    const { state } = this;
    state.section = node;
    if (!section.endedBy) this.dangling.add(node);
    this.statements(source, section.body, node);
    if (!section.endedBy) return;
    if (state.section !== node) this.dangling.closeDownTo(node);
    if (state.options.version.series === '1.3' && node.key === '<virtualhost')
      readNcsaFiles(this.includes, node.children, false);
    this.tags.closing(source, section, section.endedBy);
    node.trim();
    state.section = node.parent;
  }

  private branch(node: Node, source: Source, section: Section, { holds, assumes, versioned = false }: Verdict): void {
    const { state } = this;
    if (!holds) {
      this.skip(source, section);
      const areFlagsKnown = state.premises.complete || state.options.defines.length > 0;
      if (node.key === '<ifdefine' && !areFlagsKnown && !node.args[0]?.value.startsWith('!'))
        state.switchedOff.add(section.body);
      this.tags.skipped(node, source, section);
      return;
    }
    const outer = state.guard;
    state.guard = {
      conditional: true,
      assumes: assumes ? [...outer.assumes, assumes] : outer.assumes,
      versioned: versioned || outer.versioned,
    };
    this.statements(source, section.body, node);
    state.guard = outer;
    if (section.endedBy) {
      this.tags.closingCondition(source, section, section.endedBy);
    } else if (source.kind === 'file') {
      this.tags.unclosedCondition(node);
      // Apache does not look for what else is open when the file ends inside a condition.
      this.dangling.closeDownTo(node.parent, 'warning');
    }
  }

  private skip(source: Source, { body, end, endedBy }: Section): void {
    if (body.length > 0)
      this.state.skipped.push(writtenPlace({ source, start: end, end: endedBy?.start ?? source.text.length }));
  }
}
