import { getOrAdd } from '../collections';
import { LIMITS } from '../limits';
import { isUnresolvedName } from '../model/addresses';
import { isWildcardListener } from '../model/listeners';
import type { Model } from '../model/model';
import { otherIpOf } from '../routing/other-ip';
import { LimitError } from '../source/budget';

export interface Sample {
  readonly ip: string;
  readonly port: number;
  /** The address stands for all those that the configuration does not name. */
  readonly otherIp: boolean;
  readonly otherPort: boolean;
}

/** One address and port for each class of connection that any of these models tells apart. */
export function endpointsOf(models: readonly Model[]): Sample[] {
  const portsByIp = new Map<string, Set<number | '*'>>([['*', new Set()]]);
  const note = (ip: string, port: number | '*'): unknown => getOrAdd(portsByIp, ip, () => new Set()).add(port);
  for (const { table, listeners } of models) {
    for (const listener of listeners.all) note(isWildcardListener(listener) ? '*' : listener.ip, listener.port);
    for (const { ip, port } of table.entries) note(ip, port);
    for (const { member } of table.mixedPorts) note(member.address.ip, member.address.port);
  }
  const named = new Set([...portsByIp.values()].flatMap((ports) => [...ports]).filter((port) => port !== '*'));
  let otherPort = 80;
  while (named.has(otherPort)) otherPort++;
  const anyPort = models.some(({ listeners }) => listeners.open) ? [otherPort] : [];
  const wildcardPorts = portsByIp.get('*') as Set<number | '*'>;
  if (anyPort.length > 0) wildcardPorts.add(otherPort);
  const onAnyPort = [...portsByIp.values()].filter((ports) => ports.has('*')).length;
  const source = models.at(-1)?.config.entry;
  if (source && onAnyPort * wildcardPorts.size > LIMITS.endpoints)
    throw new LimitError('endpoints', { source, start: 0, end: 0 });
  const otherIp = otherIpOf(models);
  return [...portsByIp].flatMap(([ip, ports]) => {
    // An entry for any port meets every port that is listened on everywhere, or that has a wildcard entry.
    const all = ports.has('*') ? new Set([...ports, ...wildcardPorts, ...(isUnresolvedName(ip) ? named : [])]) : ports;
    return [...all]
      .filter((port) => port !== '*')
      .map((port) => ({ ip: ip === '*' ? otherIp : ip, port, otherIp: ip === '*', otherPort: port === otherPort }));
  });
}
