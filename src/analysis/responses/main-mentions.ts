import { append, cached, getOrAdd } from '../../collections';
import type { Node } from '../../load/effective-config';
import type { Model } from '../../model/model';

const PART = /[\w-]+/g;
/** A part that more statements have is no site's own, and stands for itself. */
const MOST_STATEMENTS = 8;

const wordsOf = ({ key, syntax, children }: Node): string =>
  `${key} ${syntax.values.join(' ')}\n${children.map(wordsOf).join('')}${children.length > 0 ? '>\n' : ''}`;

/**
 * Rewrites a domain or a folder, part by part, as what the main server says of that part. Two that come out alike get
 * the same from it: neither is named, or each has a `<Directory>` of its own with the same lines.
 */
export const asMainSeesIt = cached(({ main }: Model): ((name: string) => string) => {
  const statementsByPart = new Map<string, string[]>();
  for (const line of main.lines) {
    const text = line.key === '<virtualhost' ? '' : wordsOf(line).toLowerCase();
    for (const part of new Set(text.match(PART))) append(statementsByPart, part, text);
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
