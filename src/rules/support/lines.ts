import { lastPassing } from '../../../grammar/config/offset-map';
import { surelyRightArguments } from '../../apache/arguments';
import { cached, groupBy } from '../../collections';
import type { Config, Node } from '../../load/effective-config';
import { commentIndex } from '../../load/node-queries';
import { faultOf, refusalOf } from '../../load/refusals';
import type { SourceFile } from '../../source/source';

/** How many different right lines of one directive are remembered. */
const REMEMBERED = 16;

/** For lines of one directive. Site after site repeats the same few lines, and each is judged once. */
export function refusedAmong(lines: readonly Node[], config: Config): Node[] {
  const facts = lines[0]?.facts;
  if (!facts) return [];
  const surelyRight = surelyRightArguments(facts);
  const accepted: string[] = [];
  let section: string | undefined;
  return lines.filter((line) => {
    const { syntax, source, parent } = line;
    if (surelyRight) {
      surelyRight.lastIndex = syntax.nameEnd;
      if (syntax.form === 'plain' && surelyRight.test(source.text) && surelyRight.lastIndex >= syntax.end) return false;
    }
    const text = source.text.slice(syntax.nameEnd, syntax.end);
    if (parent?.key !== section) accepted.length = 0;
    section = parent?.key;
    if (accepted.includes(text)) return false;
    if (faultOf(line, config)) return true;
    if (accepted.length < REMEMBERED && !line.unresolved) accepted.push(text);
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
