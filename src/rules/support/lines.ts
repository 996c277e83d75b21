import { lastPassing } from '../../../grammar/rewrite';
import type { Fault } from '../../apache/argument-checks';
import type { Word } from '../../../grammar/ast';
import { argumentFault, countOnlyCheck } from '../../apache/arguments';
import { type Context, SECTION_CONTEXTS } from '../../apache/directives';
import { cached, groupBy } from '../../collections';
import type { Config, Node } from '../../load/config';
import { commentIndex, rawArguments } from '../../load/nodes';
import type { SourceFile } from '../../load/source';

const hasTopLevelVhost = cached((config: Config) => config.all('<virtualhost').some(({ parent }) => !parent));

/** Undefined where it cannot be known, as at the top of a file that may be included anywhere. */
export function contextOf(node: Node, config: Config): Context | undefined {
  const { parent } = node;
  if (parent) return SECTION_CONTEXTS.get(parent.key) ?? (parent.key.startsWith('<require') ? contextOf(parent, config) : undefined);
  if (config.role === 'htaccess') return 'htaccess';
  return config.role === 'whole' || hasTopLevelVhost(config) ? 'server' : undefined;
}

/** Why Apache would refuse the line's first `count` arguments, if it is known to. */
export function refusalOf(node: Node, config: Config, count: number = node.args.length): Fault | undefined {
  const { facts } = node;
  if (!facts || node.unresolved) return undefined;
  const args = count === node.args.length ? node.args : node.args.slice(0, count);
  const context = contextOf(node, config);
  const perDirectory = context !== 'server' && context !== 'vhost';
  return argumentFault(facts, {
    name: facts.name,
    key: facts.key,
    args,
    series: config.version.series,
    perDirectory,
    rawText: () => rawArguments(node, args.at(-1)),
  });
}

function isRepeatOf(line: Node, other: Node): boolean {
  const { args } = line;
  if (args.length !== other.args.length || line.parent?.key !== other.parent?.key) return false;
  for (let index = 0; index < args.length; index++) {
    const word = args[index] as Word;
    const earlier = other.args[index] as Word;
    if (word.value !== earlier.value || word.quote !== earlier.quote) return false;
  }
  return true;
}

/** For lines of one directive. Site after site repeats the same line, which is judged once. */
export function refusalsAmong(lines: readonly Node[], config: Config): { line: Node; fault: Fault }[] {
  const refusals: { line: Node; fault: Fault }[] = [];
  const facts = lines[0]?.facts;
  if (!facts) return refusals;
  const isPlainlyRight = countOnlyCheck(facts);
  let accepted: Node | undefined;
  for (const line of lines) {
    if (isPlainlyRight ? isPlainlyRight(line.args) : accepted && isRepeatOf(line, accepted)) continue;
    const fault = refusalOf(line, config);
    if (fault) refusals.push({ line, fault });
    else accepted = line;
  }
  return refusals;
}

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
