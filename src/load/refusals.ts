import type { Fault } from '../apache/argument-checks';
import { argumentFault } from '../apache/arguments';
import { type Context, SECTION_CONTEXTS } from '../apache/directives';
import { cached } from '../collections';
import type { Config, Node } from './effective-config';
import { rawArguments } from './node-queries';

const hasTopLevelVhost = cached((config: Config) => config.all('<virtualhost').some(({ parent }) => !parent));

/** Undefined where it cannot be known, as at the top of a file that may be included anywhere. */
export function contextOf(node: Node, config: Config): Context | undefined {
  const { parent } = node;
  if (parent)
    return (
      SECTION_CONTEXTS.get(parent.key) ?? (parent.key.startsWith('<require') ? contextOf(parent, config) : undefined)
    );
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
