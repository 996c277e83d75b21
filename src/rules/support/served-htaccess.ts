import { servedHtaccessFiles, urlsOfFolder } from '../../analysis/responses/areas';
import { mappedHtaccessFiles, overrideOver } from '../../analysis/responses/htaccess-files';
import { firstLineOf } from '../../analysis/responses/prober';
import { ANY_NAME, classesOf, knownPathsIn, type Sample } from '../../analysis/responses/samples';
import { append, cached } from '../../collections';
import type { Node } from '../../load/effective-config';
import type { Override } from '../../response/allow-override';
import type { Htaccess } from '../../response/htaccess';
import type { Outcome } from '../../response/response';
import type { Site } from '../../response/site';
import type { Request } from '../../routing/request';
import type { RuleContext } from '../engine/rule';
import { proberOf } from './sites';

export interface Reader {
  readonly site: Site;
  readonly override: Override;
}

const STEPS_PER_READER = 10;

/** For too many pairs of site and file, the line of the site that the search stopped at. */
const searchIn = cached((context: RuleContext): Map<Htaccess, Reader[]> | { readonly left: Node | undefined } => {
  const { config, model } = context;
  const readers = new Map<Htaccess, Reader[]>();
  for (const server of mappedHtaccessFiles(config).length > 0 ? [...model.vhosts, model.main] : []) {
    const prober = proberOf(context);
    const site = prober.responder.siteOf(server);
    const files = prober.entrancesOf(site).length > 0 ? servedHtaccessFiles(site) : [];
    if (files.length > 0 && prober.effort.isSpent) return { left: firstLineOf(site) };
    prober.effort.spend(STEPS_PER_READER * files.length);
    for (const file of files) append(readers, file, { site, override: overrideOver(site, file.folder) });
  }
  return readers;
});

/** Each known `.htaccess` file, with all the sites that can be reached and serve its folder. */
export function readersOf(context: RuleContext): ReadonlyMap<Htaccess, readonly Reader[]> {
  const found = searchIn(context);
  if (!('left' in found)) return found;
  proberOf(context).effort.leave(found.left);
  return new Map();
}

/** A request that comes to the file's folder, and for which this holds. */
export function requestInto(
  context: RuleContext,
  file: Htaccess,
  { site }: Reader,
  shows: (outcome: Outcome) => boolean,
): Request | undefined {
  const prober = proberOf(context);
  const names = ['', ANY_NAME, ...knownPathsIn(site, file.folder, 0)];
  const paths = urlsOfFolder(site, file.folder).flatMap((url) => names.map((name) => url + name));
  function* samples(): Generator<Sample> {
    for (const traits of classesOf(site).traits.slice(0, 10)) for (const path of paths) yield { ...traits, path };
    for (const path of classesOf(site).paths.slice(0, 200)) yield { path };
  }
  return prober.find(site, samples(), shows)?.request;
}
