import { lastPassing } from '../../../grammar/config/offset-map';
import { surelyRightArguments } from '../../apache/arguments';
import { cached, getOrAdd, groupBy } from '../../collections';
import type { Config, Node } from '../../load/effective-config';
import { commentIndex, isWritten, textOf } from '../../load/node-queries';
import { faultOf, refusalOf } from '../../load/refusals';
import type { SourceFile } from '../../source/source';

/** How many different right lines of one directive are remembered. */
const REMEMBERED = 1_000;

/** For lines of one directive. Site after site repeats the same few lines, and each is judged once. */
export function refusedAmong(lines: readonly Node[], config: Config): Node[] {
  const facts = lines[0]?.facts;
  if (!facts) return [];
  const surelyRight = surelyRightArguments(facts);
  const acceptedIn = new Map<string | undefined, Set<string>>();
  let lastText = '';
  let lastSection: string | undefined;
  return lines.filter((line) => {
    const { syntax, source } = line;
    if (surelyRight) {
      surelyRight.lastIndex = syntax.nameEnd;
      if (syntax.form === 'plain' && surelyRight.test(source.text) && surelyRight.lastIndex >= syntax.end) return false;
    }
    const section = line.parent?.key;
    if (section === lastSection && isWritten(line, lastText)) return false;
    const accepted = acceptedIn.get(section) ?? getOrAdd(acceptedIn, section, () => new Set());
    const text = textOf(line);
    if (!accepted.has(text) && faultOf(line, config)) return true;
    if (line.unresolved) return false;
    if (accepted.size < REMEMBERED) accepted.add(text);
    lastText = text;
    lastSection = section;
    return false;
  });
}

/** Of one directive's lines, those that may not be alone in their server. A section's stand together in the list. */
export const mayRepeat = (lines: readonly Node[]): Node[] =>
  lines.filter(
    ({ parent }, index) =>
      !parent ||
      (index > 0 && lines[index - 1]?.parent === parent) ||
      (index + 1 < lines.length && lines[index + 1]?.parent === parent),
  );

const NAME_LISTS = ['serveralias', '<virtualhost', 'listen', 'directoryindex', 'require', 'allow', 'deny'];

/** The index of the argument from which the line was meant as a comment; -1 for none. */
export function inlineCommentOf(node: Node, config: Config): number {
  const index = commentIndex(node);
  if (index < 0 || refusalOf(node, config, index)) return -1;
  const standsAlone = /^#+$/.test(node.args[index]?.value ?? '');
  if (refusalOf(node, config) || NAME_LISTS.includes(node.key)) return index;
  // Where any text will do, `#` may be a value: a file name to ignore, a separator, a fragment.
  return standsAlone && index > 0 && index < node.args.length - 1 && node.key !== 'indexignore' ? index : -1;
}

const skippedByFile = cached(({ skipped }: Config) => {
  const groups = groupBy(skipped, ({ source }) => source);
  for (const spans of groups.values()) spans.sort((a, b) => a.start - b.start);
  return groups;
});

/** Whether the offset is in text that Apache does not read. */
export function isSkipped(config: Config, file: SourceFile, offset: number): boolean {
  const spans = skippedByFile(config).get(file) ?? [];
  return offset < (spans[lastPassing(spans, ({ start }) => start <= offset)]?.end ?? 0);
}
