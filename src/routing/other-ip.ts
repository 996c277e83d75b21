import type { Model } from '../model/model';

/** An address that no line names, from the blocks kept for documentation. */
export function otherIpOf(models: readonly Model[]): string {
  const named = new Set<string>();
  for (const { table, listeners } of models) for (const { ip } of [...table.entries, ...listeners.all]) named.add(ip);
  for (let count = 0; ; count++) {
    const ip = count < 254 ? `203.0.113.${count + 1}` : `240.${count >> 16}.${(count >> 8) & 255}.${count & 255}`;
    if (!named.has(ip)) return ip;
  }
}
