import { leftOutBehind } from '../project/look-alikes/look-alikes';
import type { Job } from './jobs';

/** With those of the sites that were left out. */
export function vhostCount({ opened: { model, lookAlikes } }: Job): number {
  const standsFor = leftOutBehind(lookAlikes);
  return model.vhosts.reduce((sum, vhost) => sum + 1 + standsFor(vhost), 0);
}

/** The same key for a section that several jobs skip. */
export function skippedSectionKeys({ opened, only }: Job): string[] {
  const copies = new Map((opened.lookAlikes?.likenessesOn() ?? []).map(({ path, others }) => [path, others]));
  return opened.config.skipped.flatMap(({ source, start }) =>
    [source.path, ...(copies.get(source.path) ?? [])]
      .filter((path) => only?.has(path) ?? true)
      .map((path) => `${start} ${path}`),
  );
}
