import type { Range, Word } from '../../grammar/config/ast';
import { expand } from '../source/expansion';
import { writtenPlace } from '../source/locate';
import { type Expansion, type FileSpan, type Span, spanOf } from '../source/source';
import { didYouMean, plural, quote } from '../text';
import type { Node } from './effective-config';
import type { LoadState } from './load-state';

interface Macro {
  readonly node: Node;
  readonly parameters: readonly string[];
  readonly pattern: RegExp;
  readonly body: Span;
}

const NEVER = /(?!)/g;
const UNENDED_NEXT_LINE = /[ \t\r]*\n[ \t]*([^#\s][^\n]*)$/y;
/** Each guess compares a word with every macro's name. */
const MOST_GUESSES = 50;

/** Where one parameter's name begins another's, the longer wins. */
function patternFor(parameters: readonly string[]): RegExp {
  const names = parameters.toSorted((a, b) => b.length - a.length).map((name) => name.replace(/\W/g, '\\$&'));
  return names.length > 0 ? new RegExp(names.join('|'), 'g') : NEVER;
}

/** mod_macro. Names ignore letter case. */
export class Macros {
  private readonly defined = new Map<string, Macro>();
  private readonly inUse = new Set<Macro>();

  constructor(private readonly state: LoadState) {}

  define(node: Node, body: Span): void {
    const [name, ...words] = node.args;
    if (!name) return;
    const seen = new Set<string>();
    for (const word of words) {
      if (word.value === '' || seen.has(word.value)) {
        this.state.report(
          'invalid-arguments',
          spanOf(node.source, word),
          `the parameter ${quote(word.value)} is empty or named twice; rename it`,
        );
      }
      seen.add(word.value);
    }
    const parameters = words.map(({ value }) => value);
    const pattern = patternFor(parameters.filter((each) => each !== '' && each.length < 1_000));
    this.defined.set(name.value.toLowerCase(), { node, parameters, pattern, body });
  }

  undefine(node: Node): void {
    if (this.find(node)) this.defined.delete((node.args[0] as Word).value.toLowerCase());
  }

  /** Hands the filled-in body to `read`. */
  use(node: Node, read: (body: Expansion) => void): void {
    const macro = this.find(node);
    if (!macro) return;
    const { state } = this;
    const name = quote((node.args[0] as Word).value);
    state.targets.set(node, [macro.node]);
    if (this.inUse.has(macro)) {
      state.report('syntax-error', node, `the macro ${name} uses itself, which never ends; remove this line`);
    } else if (node.args.length - 1 !== macro.parameters.length) {
      const wanted = `${plural(macro.parameters.length, 'argument')} (${macro.parameters.slice(0, 9).join(' ') || 'none'})`;
      if (node.unresolved) state.markIncomplete();
      else
        state.report(
          'invalid-arguments',
          node,
          `the macro ${name} takes ${wanted}, not ${node.args.length - 1}; give one for each, and quote a value that has spaces`,
        );
    } else {
      state.budget.spend('expansions', 1, node);
      this.inUse.add(macro);
      read(this.fillIn(macro, node));
      this.inUse.delete(macro);
      this.reportLostLine(writtenPlace(node));
    }
  }

  /** As a macro ends, mod_macro fetches the file's next line itself, and loses it if it has no line end. We read it as meant. */
  private reportLostLine({ source, end }: FileSpan): void {
    UNENDED_NEXT_LINE.lastIndex = end;
    const [whole = '', line] = UNENDED_NEXT_LINE.exec(source.text) ?? [];
    if (line === undefined) return;
    const at = { source, start: end + whole.length - line.length, end: end + whole.trimEnd().length };
    const isNeeded = /^<\/(?!if)/i.test(line);
    const result = isNeeded ? 'drops it and will not start' : 'drops it';
    const message = `${quote(line.trimEnd())} follows a Use and has no line end, so Apache ${result}; end the file with a newline`;
    this.state.report('ignored-text', at, message, isNeeded ? 'error' : 'warning');
  }

  private fillIn({ parameters, pattern, body }: Macro, use: Node): Expansion {
    const suppliedBy: Range[] = [];
    const fill = ([parameter]: RegExpExecArray): string => {
      const word = use.args[parameters.indexOf(parameter) + 1] as Word;
      suppliedBy.push(word);
      return parameter[0] === '@' ? `"${word.value.replace(/["\\]/g, '\\$&')}"` : word.value;
    };
    return expand(
      { source: body.source, range: body, pattern, fill, macro: { use, suppliedBy } },
      this.state.budget,
      use,
    );
  }

  private find(node: Node): Macro | undefined {
    const [word] = node.args;
    const macro = word && this.defined.get(word.value.toLowerCase());
    if (macro) return macro;
    const { state } = this;
    if (!word) {
      if (node.key === 'use') state.report('invalid-arguments', node, 'Use needs the name of a macro; add one');
    } else if (state.isAllReadSoFar && !node.unresolved) {
      const names =
        state.problems.length < MOST_GUESSES
          ? [...this.defined.values()].map((each) => (each.node.args[0] as Word).value)
          : [];
      const remedy = didYouMean(word.value, names) || '; define it with <Macro> before this line';
      state.report(
        'invalid-arguments',
        spanOf(node.source, word),
        `there is no macro ${quote(word.value)} at this point${remedy}`,
      );
    } else if (node.key === 'use') {
      state.markIncomplete();
      state.report(
        'unread-include',
        spanOf(node.source, word),
        `the macro ${quote(word.value)} is defined elsewhere, so what it adds was not checked; lint the configuration that defines it`,
      );
    }
    return undefined;
  }
}
