import { append, cached, getOrAdd } from '../../collections';
import type { Node } from '../../load/effective-config';
import type { Model } from '../../model/model';

const PART = /[\w-]+/g;
/** A part that more statements have is no site's own, and stands for itself. */
const MOST_STATEMENTS = 8;
/** A longer statement is taken for a list, which treats alike all that it names. */
const LONGEST_STATEMENT = 4_096;

function wordsOf({ key, syntax, children }: Node): string {
  const own = `${key} ${syntax.values.join(' ')}\n`;
  return children.length > 0 ? `${children.reduce((text, child) => text + wordsOf(child), own)}>\n` : own;
}

/** In lower case. A rule is one with its conditions, and an `<If>` with its other branches. */
function statementsAmong(lines: readonly Node[]): string[] {
  const statements: string[] = [];
  let isConditioned = false;
  for (const line of lines.filter(({ key }) => key !== '<virtualhost')) {
    const before = isConditioned || line.key.startsWith('<else') ? statements.pop() : undefined;
    statements.push((before ?? '') + wordsOf(line).toLowerCase());
    isConditioned = line.key === 'rewritecond' || (isConditioned && line.key !== 'rewriterule');
  }
  return statements;
}

/**
 * Rewrites a domain or a folder, part by part, as what the main server says of that part. Two that come out alike get
 * the same from it: neither is named, or each has a `<Directory>` of its own with the same lines.
 */
export const asMainSeesIt = cached(({ main }: Model): ((name: string) => string) => {
  const statementsByPart = new Map<string, string[]>();
  for (const [index, text] of statementsAmong(main.lines).entries()) {
    const statement = text.length > LONGEST_STATEMENT ? `list ${index}\n` : text;
    for (const part of new Set(text.match(PART))) append(statementsByPart, part, statement);
  }
  const numbers = new Map<string, string>();
  const said = new Map<string, string>();
  function saidOf(part: string): string {
    const statements = statementsByPart.get(part) ?? [];
    if (statements.length > MOST_STATEMENTS) return part;
    const text = statements.join('').replace(PART, (each) => (each === part ? '\0' : each));
    return getOrAdd(numbers, text, () => `#${numbers.size}`);
  }
  return (name) =>
    name
      .toLowerCase()
      .replace(PART, (part) => (statementsByPart.has(part) ? getOrAdd(said, part, () => saidOf(part)) : ''));
});
