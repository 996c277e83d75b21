import { groupBy } from '../collections';
import type { Opened } from '../project/open';
import { originPlace } from '../source/locate';
import type { Job } from './jobs';

/** For each file of a sample, the files that were left out and are like it. */
function likenessesOf({ lookAlikes }: Opened): { path: string; others: string[] }[] {
  return (lookAlikes?.samplings ?? []).flatMap(({ samples, leftOut }) =>
    (samples[0]?.paths ?? []).map((path, index) => ({
      path,
      others: leftOut.map(({ paths }) => paths[index] as string),
    })),
  );
}

/** With those of the sites that were left out. */
export function vhostCount({ opened }: Job): number {
  const { vhosts } = opened.model;
  const likenesses = likenessesOf(opened);
  const byFile = groupBy(likenesses.length > 0 ? vhosts : [], ({ node }) => originPlace(node).source.path);
  return likenesses.reduce(
    (sum, { path, others }) => sum + others.length * (byFile.get(path)?.length ?? 0),
    vhosts.length,
  );
}

/** The same key for a section that several jobs skip. */
export function skippedSectionKeys({ opened, only }: Job): string[] {
  const copies = new Map(likenessesOf(opened).map(({ path, others }) => [path, others]));
  return opened.config.skipped.flatMap(({ source, start }) =>
    [source.path, ...(copies.get(source.path) ?? [])]
      .filter((path) => only?.has(path) ?? true)
      .map((path) => `${start} ${path}`),
  );
}
