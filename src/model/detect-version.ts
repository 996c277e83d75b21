import { moduleNamed, ONCE_THIRD_PARTY, versionsWith } from '../apache/modules';
import type { Series } from '../apache/versions';
import type { Config, Node } from '../load/effective-config';
import { firstValue, titleOf } from '../load/node-queries';
import { labelOf } from './addresses';
import type { Model } from './model';
import { speaksTls } from './tls';

export interface VersionChoice {
  readonly series: Series;
  readonly how: 'given' | 'evidence' | 'guess' | 'default';
  /** What it was chosen from, to follow the word "from". */
  readonly clue?: string;
}

const PROVIDERS_OF_2_4 = /^(?:all|ip|host|local|env|method|expr|not|forward-dns)$/;

function versionsThatHave(node: Node): readonly Series[] | undefined {
  if (node.guard.versioned) return undefined;
  const first = firstValue(node) ?? '';
  if (node.key === 'require') return PROVIDERS_OF_2_4.test(first) ? ['2.4'] : undefined;
  if (node.key === 'namevirtualhost') return ['1.3', '2.2'];
  const module = node.key === 'loadmodule' ? (moduleNamed(first) ?? '') : node.facts?.modules[0];
  if (module === undefined || (ONCE_THIRD_PARTY.has(module) && node.facts?.versions.includes('2.4'))) return undefined;
  return node.key === 'loadmodule' ? versionsWith(module) : node.facts?.versions;
}

/** One line for each different thing that the configuration uses. */
function samples(config: Config): Node[] {
  return config.keys.flatMap((key) => {
    if (key === 'loadmodule') return config.all(key);
    return config.all(key).find((node) => (key === 'require' ? versionsThatHave(node) : !node.guard.versioned)) ?? [];
  });
}

function fromDirectives(config: Config): VersionChoice | undefined {
  const lines = samples(config);
  const choose = (
    series: Series,
    how: VersionChoice['how'],
    fits: (versions: readonly Series[]) => boolean,
  ): VersionChoice | undefined => {
    const line = lines.find((each) => fits(versionsThatHave(each) ?? ['1.3', '2.2', '2.4']));
    const detail = line?.key === 'loadmodule' || line?.key === 'require' ? ` ${firstValue(line)}` : '';
    return line && { series, how, clue: titleOf(line) + detail };
  };
  return (
    choose('2.4', 'evidence', (versions) => versions.join() === '2.4') ??
    choose('1.3', 'evidence', (versions) => versions.join() === '1.3') ??
    choose('2.2', 'guess', (versions) => !versions.includes('2.4'))
  );
}

function fromSharedAddresses(model: Model): VersionChoice | undefined {
  const shared = model.table.entries
    .map((entry) => ({
      entry,
      vhosts: entry.members.map(({ vhost }) => vhost).filter(({ node }) => !node.guard.versioned),
    }))
    .filter(({ vhosts }) => vhosts.some((vhost) => vhost !== vhosts[0]));
  const byName = shared.find(({ entry, vhosts }) => {
    const differ = vhosts.some(({ name }) => name?.toLowerCase() !== vhosts[0]?.name?.toLowerCase());
    return differ && (entry.ip === '*' || vhosts.some((vhost) => speaksTls(model, vhost)));
  });
  if (byName) return { series: '2.4', how: 'guess', clue: `named vhosts that share ${labelOf(byName.entry)}` };
  const byIp = shared.find(({ entry }) => entry.ip !== '*');
  return byIp && { series: '2.2', how: 'guess', clue: `vhosts that share ${labelOf(byIp.entry)}` };
}

/** The version that a configuration was written for, from the model of it as 2.4 would read it. */
export const detectVersion = (model: Model): VersionChoice =>
  fromDirectives(model.config) ?? fromSharedAddresses(model) ?? { series: '2.4', how: 'default' };
