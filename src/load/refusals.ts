import { argumentFault } from '../apache/arguments';
import { type Fault, restOf, type Surroundings } from '../apache/arguments/call';
import { type Context, SECTION_CONTEXTS } from '../apache/directives';
import { versionsWith } from '../apache/modules';
import { cached, getOrAdd, groupBy } from '../collections';
import type { Config, Node } from './effective-config';
import { enclosingVhost } from './node-queries';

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

const declared = cached((_: Config) => new Map<string, ReadonlySet<string>>());

const linesByServer = cached((_: Config) => new Map<string, ReadonlyMap<Node | undefined, readonly Node[]>>());

/** Past this many earlier lines, one of them is taken to fit, so that time stays in step with size. */
const MOST_SEARCHED = 500;

class SurroundingsOfNode implements Surroundings {
  readonly context: Context | undefined;
  readonly section: Node | undefined;

  constructor(
    private readonly node: Node,
    private readonly config: Config,
  ) {
    this.context = contextOf(node, config);
    this.section = node.parent;
  }

  isInHtaccess(): boolean {
    return this.config.role === 'htaccess';
  }

  hasModule(module: string): boolean {
    return this.config.modules.presence(module) !== 'absent';
  }

  thirdParties(): 'none' | 'possible' | 'loaded' {
    const { modules } = this.config;
    const isOthers = (assumed: string): boolean => !versionsWith(assumed);
    if (modules.thirdParty.length > 0 || this.node.guard.assumes.some(isOthers)) return 'loaded';
    return modules.isComplete ? 'none' : 'possible';
  }

  declares(key: string, word: string): boolean {
    const { config } = this;
    const words = (): Set<string> =>
      new Set([...config.all(key).map(({ syntax }) => syntax.values), ...config.switchedOff.valuesOf(key)].flat());
    return getOrAdd(declared(config), key, words).has(word);
  }

  follows(keys: readonly string[], passes: (argument: string) => boolean): boolean {
    const { node, config } = this;
    return keys.some((key) => {
      const groups = getOrAdd(linesByServer(config), key, () => groupBy(config.all(key), enclosingVhost));
      const earlier = (groups.get(enclosingVhost(node)) ?? [])
        .slice(0, MOST_SEARCHED)
        .filter(({ order }) => order < node.order);
      return (
        earlier.length === MOST_SEARCHED || earlier.some((line) => line.unresolved || line.syntax.values.some(passes))
      );
    });
  }
}

/** Why Apache would refuse the line's first `count` arguments, or why it might. */
export function faultOf(node: Node, config: Config, count: number = node.args.length): Fault | undefined {
  const { facts } = node;
  if (!facts || node.unresolved) return undefined;
  const args = count === node.args.length ? node.args : node.args.slice(0, count);
  return argumentFault(facts, {
    name: facts.name,
    key: facts.key,
    args,
    series: config.version.series,
    around: new SurroundingsOfNode(node, config),
    rest: (index) => restOf(args, index, node.source.text),
  });
}

/** Why Apache would refuse the line's first `count` arguments, if it is known to. */
export function refusalOf(node: Node, config: Config, count?: number): Fault | undefined {
  const fault = faultOf(node, config, count);
  return fault?.severity ? undefined : fault;
}
