import { lastPassing } from '../../../grammar/rewrite';
import type { Fault } from '../../apache/argument-checks';
import { argumentFault } from '../../apache/arguments';
import { type Context, SECTION_CONTEXTS } from '../../apache/directives';
import { cached, groupBy } from '../../collections';
import type { Config, Node } from '../../load/config';
import { commentIndex, rawArguments } from '../../load/nodes';
import type { SourceFile } from '../../load/source';

const hasTopLevelVhost = cached((config: Config) => config.all('<virtualhost').some(({ parent }) => !parent));

/** Undefined where it cannot be known, as at the top of a file that may be included anywhere. */
export function contextOf(node: Node, config: Config): Context | undefined {
  let section = node.parent;
  while (section?.key.startsWith('<require')) section = section.parent;
  if (section) return SECTION_CONTEXTS.get(section.key);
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
