import { MOST_SITES_REPEATED } from '../../analysis/listed-sites';
import { groupBy } from '../../collections';
import { spellingOf } from '../../model/host-names';
import type { Survey } from './survey';

/** The labels of sites that are the same, file for file, but for those. In the order they are read. */
export type Family = readonly string[];

/** A diff has an entry for each of a few sites that got the same edit, and those must all be read. */
function suitsDiff(family: Family, { sites: olds }: Survey, { sites }: Survey): boolean {
  const [first = ''] = family;
  const orders = family.map((label) => sites.get(label)?.order ?? Number.NaN);
  return (
    orders.every((order, index) => order > (orders[index - 1] ?? -1)) &&
    (family.length > MOST_SITES_REPEATED || olds.get(first)?.shapes === sites.get(first)?.shapes)
  );
}

/** Of one configuration, or of the two sides of a diff. There they are alike on each side, and in the same order. */
export function familiesIn(survey: Survey, other?: Survey): Family[] {
  const { sites } = survey;
  const keyOf = (label: string): string =>
    `${spellingOf(label)} ${sites.get(label)?.shapes}/ ${other?.sites.get(label)?.shapes}`;
  const families = [...groupBy(sites.keys(), keyOf).values()];
  return other ? families.filter((family) => suitsDiff(family, survey, other)) : families;
}
