import { servedHtaccessFiles, urlsOfFolder } from '../../analysis/responses/areas';
import { mappedHtaccessFiles, overrideOver } from '../../analysis/responses/htaccess-files';
import { append, cached } from '../../collections';
import type { Override } from '../../response/allow-override';
import type { Htaccess } from '../../response/htaccess';
import type { Site } from '../../response/site';
import type { Request } from '../../routing/request';
import type { RuleContext } from '../engine/rule';
import { proberOf } from './sites';

export interface Reader {
  readonly site: Site;
  readonly override: Override;
  /** A request for the file's folder. */
  request(): Request | undefined;
}

/** Each known `.htaccess` file, with the sites that can be reached and serve its folder. */
export const readersOf = cached((context: RuleContext): ReadonlyMap<Htaccess, readonly Reader[]> => {
  const { config, model } = context;
  const readers = new Map<Htaccess, Reader[]>();
  for (const server of mappedHtaccessFiles(config).length > 0 ? [...model.vhosts, model.main] : []) {
    const prober = proberOf(context);
    const site = prober.responder.siteOf(server);
    for (const file of prober.entrancesOf(site).length > 0 ? servedHtaccessFiles(site) : []) {
      const request = (): Request | undefined =>
        prober.requestsFor(site, { path: urlsOfFolder(site, file.folder)[0] ?? '/' })[0];
      append(readers, file, { site, override: overrideOver(site, file.folder), request });
    }
  }
  return readers;
});
