import type { ClosingTag, Section, Statement, Word } from '../../grammar/config/ast';
import { sameName } from '../../grammar/config/nesting';
import { refusesTextAfter, takesNoArguments } from '../apache/arguments';
import { writtenPlace } from '../source/locate';
import { type Source, spanOf } from '../source/source';
import { quote } from '../text';
import type { Node, Severity } from './effective-config';
import type { LoadState } from './load-state';

function lineOf(source: Source, statement: Statement): number {
  const { source: file, start } = writtenPlace(spanOf(source, statement));
  return file.position(start).line;
}

const closes = (tag: ClosingTag, { name }: Section): boolean => sameName(tag.written.slice(2, -1), name);

/** The first tag that does not pair, in text that Apache skips. */
function firstUnpaired(section: Section): Statement | undefined {
  for (const statement of section.body) {
    if (statement.kind === 'closing-tag') return statement;
    const unpaired = statement.kind === 'section' ? firstUnpaired(statement) : undefined;
    if (unpaired) return unpaired;
  }
  // Apache takes the whole first word for the name.
  const isNameSpoilt = section.args.length === 0 && section.dropped[0]?.start === section.nameEnd + 1;
  if (!section.endedBy || section.interrupted || isNameSpoilt) return section;
  return closes(section.endedBy, section) ? undefined : section.endedBy;
}

/** Reports tags that are malformed or do not pair. */
export class TagChecks {
  private readonly reported = new Set<ClosingTag>();
  /** Closing tags that were lost by standing behind another tag. Their sections get no second finding. */
  private readonly lostClosers = new Set<string>();

  constructor(private readonly state: LoadState) {}

  opening(node: Node, tag: Section): void {
    if (!tag.hasBracket && !takesNoArguments(node.key)) {
      this.state.report('syntax-error', node, `${quote(`<${tag.name}`)} has no ">" at the end of its line; add one`);
    }
    if (tag.dropped.length === 0) return;
    const [first] = tag.dropped;
    const isEmptyWord = first?.value === '' && node.source.text[first.start - 1] !== '>';
    if (!refusesTextAfter(node.key) || (node.key === '<ifversion' && isEmptyWord))
      this.dropped(node.source, tag.dropped);
    else
      this.state.report(
        'syntax-error',
        node,
        `Apache refuses any text after <${tag.name}>; move it to a line of its own`,
      );
  }

  closing(source: Source, section: Section, tag: ClosingTag): void {
    const isExact = tag.name === section.name && tag.written.length === tag.name.length + 3 && tag.dropped.length === 0;
    if (isExact || this.reported.has(tag)) return;
    const wanted = `</${section.name}>`;
    if (sameName(tag.written, wanted)) {
      this.dropped(source, tag.dropped);
      return;
    }
    this.reported.add(tag);
    const opened = `<${section.name}> from line ${lineOf(source, section)}`;
    const message = section.interrupted
      ? `comes while ${opened} is still open; put ${wanted} before it`
      : `does not close ${opened}; write exactly ${wanted}`;
    this.state.report(
      'syntax-error',
      spanOf(source, tag),
      `${quote(source.text.slice(tag.start, tag.end))} ${message}`,
    );
  }

  /** A true condition ends only at a line that is its closing tag and nothing else. */
  closingCondition(source: Source, section: Section, tag: ClosingTag): void {
    const [first] = tag.dropped;
    if (!first || !sameName(tag.written, `</${section.name}>`)) {
      this.closing(source, section, tag);
      return;
    }
    this.noteLostClosers(tag.dropped);
    const at = { source, start: first.start, end: tag.end };
    this.state.report(
      'syntax-error',
      at,
      `with ${quote(source.text.slice(at.start, at.end))} after it, ${tag.written} closes nothing, so Apache will not start; move that to a line of its own`,
    );
  }

  stray(source: Source, tag: ClosingTag): void {
    this.state.report(
      'syntax-error',
      spanOf(source, tag),
      `${quote(tag.written)} closes nothing; remove it, or open the section earlier in this file`,
    );
  }

  unclosed(node: Node, severity?: Severity): void {
    const { name } = node.syntax;
    this.state.report(
      'syntax-error',
      node,
      `<${name}> is never closed; add </${name}> on a line of its own, in this file`,
      severity,
    );
  }

  /** Apache puts up with this for as long as the condition holds. */
  unclosedCondition({ syntax: { name }, source, start, end }: Node): void {
    if (this.lostClosers.has(`</${name.toLowerCase()}>`)) return;
    const message = `<${name}> is never closed, so it runs to the end of the file, and Apache will not start once it is false; add </${name}>`;
    this.state.report('syntax-error', { source, start, end }, message, 'warning');
  }

  /** Apache blames the condition's own line for whatever is wrong inside a false branch. */
  skipped(node: Node, source: Source, section: Section): void {
    const unpaired = firstUnpaired(section);
    if (unpaired === section) {
      this.unclosed(node);
    } else if (unpaired) {
      const tag = `${quote(source.text.slice(unpaired.start, unpaired.end))} on line ${lineOf(source, unpaired)}`;
      this.state.report(
        'syntax-error',
        node,
        `${tag} has no matching tag, and tags must pair even in a branch that is skipped; correct it`,
      );
    }
  }

  private noteLostClosers(words: readonly Word[]): void {
    for (const { value } of words) if (value.startsWith('</')) this.lostClosers.add(value.toLowerCase());
  }

  private dropped(source: Source, words: readonly Word[]): void {
    const [first] = words;
    if (!first || first.value[0] === '#') return;
    this.noteLostClosers(words);
    const at = { source, start: first.start, end: (words.at(-1) as Word).end };
    this.state.report(
      'ignored-text',
      at,
      `${quote(source.text.slice(at.start, at.end))} follows a tag, so Apache drops it; move it to a line of its own`,
    );
  }
}
