import { slipFor } from '../../apache/arguments/types';
import { PROVIDERS } from '../../apache/authorization';
import { getOrAdd } from '../../collections';
import type { Config, Node } from '../../load/effective-config';
import { distinctLines } from '../../load/node-queries';
import { quote } from '../../text';
import type { Report } from '../engine/rule';

/** Words that stray in from `Allow from`, and addresses with no provider before them. */
const NOT_PROVIDERS = /^(?:from|allow|deny|granted|denied|any|none|valid)$|^\d+\.|[^\w.:-]/i;

function faultOf(name: string, config: Config): string | undefined {
  const { modules } = config;
  const module = PROVIDERS.get(name);
  const areAllKnown =
    modules.isComplete && modules.hasOnlyOwn && !config.keys.some((key) => /^(?:luaauthz|authnzfcgi)/.test(key));
  if (module) {
    const isMissing =
      areAllKnown && modules.presence(module) === 'absent' && modules.presence('authz_core') !== 'absent';
    return isMissing
      ? `"Require ${name}" needs mod_${module}, which is not loaded; add "LoadModule ${module}_module"`
      : undefined;
  }
  if (config.all('<authzprovideralias').some(({ args }) => args[1]?.value === name)) return undefined;
  if (config.switchedOff.valuesOf('<authzprovideralias').some((values) => values[1] === name)) return undefined;
  const meant = slipFor(name, [...PROVIDERS.keys()]);
  if (meant) return `Require has no provider ${quote(name)}; did you mean ${quote(meant)}?`;
  return areAllKnown || NOT_PROVIDERS.test(name)
    ? `Require has no provider ${quote(name)}; start with one such as all, ip, user or valid-user`
    : undefined;
}

/** `Require` lines that name a provider which 2.4 does not have. */
export function* unknownProviders(config: Config): Generator<Report> {
  const faults = new Map<string, string | undefined>();
  const reportsOn = (line: Node): Report[] => {
    const word = line.args[line.args[0]?.value.toLowerCase() === 'not' ? 1 : 0];
    const message =
      word?.value && !line.unresolved ? getOrAdd(faults, word.value, () => faultOf(word.value, config)) : undefined;
    return message ? [{ at: line, part: word, message }] : [];
  };
  const lines = config.version.series === '2.4' ? config.all('require') : [];
  if (distinctLines(lines).some((line) => reportsOn(line).length > 0)) yield* lines.flatMap(reportsOn);
}
