import { servedHtaccessFiles, urlsOfFolder } from '../../analysis/responses/areas';
import { mappedHtaccessFiles, overrideOver } from '../../analysis/responses/htaccess-files';
import { ANY_NAME, classesOf, knownPathsIn, type Sample } from '../../analysis/responses/samples';
import { append, cached } from '../../collections';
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

/** Each known `.htaccess` file, with the sites that can be reached and serve its folder. */
export const readersOf = cached((context: RuleContext): ReadonlyMap<Htaccess, readonly Reader[]> => {
  const { config, model } = context;
  const readers = new Map<Htaccess, Reader[]>();
  for (const server of mappedHtaccessFiles(config).length > 0 ? [...model.vhosts, model.main] : []) {
    const prober = proberOf(context);
    const site = prober.responder.siteOf(server);
    for (const file of prober.entrancesOf(site).length > 0 ? servedHtaccessFiles(site) : []) {
      append(readers, file, { site, override: overrideOver(site, file.folder) });
    }
  }
  return readers;
});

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
