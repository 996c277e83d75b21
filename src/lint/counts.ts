import { groupBy } from '../collections';
import { originPlace } from '../source/locate';
import type { Job } from './jobs';

/** With those of the sites that were left out. */
export function vhostCount({ opened }: Job): number {
  const { vhosts } = opened.model;
  const likenesses = opened.lookAlikes?.likenessesOn() ?? [];
  const byFile = groupBy(likenesses.length > 0 ? vhosts : [], ({ node }) => originPlace(node).source.path);
  return likenesses.reduce(
    (sum, { path, others }) => sum + others.length * (byFile.get(path)?.length ?? 0),
    vhosts.length,
  );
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
