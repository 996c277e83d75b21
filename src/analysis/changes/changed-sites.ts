import { groupBy, uniqueBy } from '../../collections';
import type { Node } from '../../load/effective-config';
import type { Server } from '../../model/servers';
import { htaccessAt } from '../../response/htaccess';
import type { Responder } from '../../response/responder';
import type { Site } from '../../response/site';
import type { Request } from '../../routing/request';
import type { Move } from '../diff';
import { folderPart, urlsOfFolder } from '../responses/areas';
import { mappedHtaccessFiles } from '../responses/htaccess-files';
import { shapesOf } from '../responses/site-shapes';
import { SitePairs } from '../site-pairs';
import type { Both } from './comparer';
import { type Edits, editsBetween, NO_EDITS } from './line-edits';
import type { Written } from './rows';

/** Two servers that answer the same requests, one on each side, and may do so differently. */
export interface ChangedSite extends Both<Server> {
  /** Its own, the main server's and those of `.htaccess` files. */
  readonly edits: readonly Edits[];
  /** Set where they are not one site: a request that goes from the one to the other. */
  readonly handedOver: Request | undefined;
  /** Sites with one shape had the same lines and got the same edits, but for their domain and folder. */
  readonly shape: string | undefined;
}

interface ChangedFile {
  /** On the server. */
  readonly folder: string;
  readonly edits: Edits;
}

/** Those under the mapped folders, by their place on the server. */
function changedHtaccessFiles({ before, after }: Both<Responder>): ChangedFile[] {
  const [olds, news] = [before, after].map(
    ({ files }) => new Set(mappedHtaccessFiles(files.config).map(({ path }) => path)),
  ) as [Set<string>, Set<string>];
  const writtenAt = ({ files }: Responder, known: Set<string>, path: string): Written => {
    const file = known.has(path) ? htaccessAt(files, path) : 'unreadable';
    return file === 'unreadable'
      ? { config: files.config, lines: [] }
      : { config: file.config, lines: file.config.top };
  };
  return [...new Set([...olds, ...news])]
    .map((path) => ({
      folder: folderPart(path),
      edits: editsOfFile(writtenAt(before, olds, path), writtenAt(after, news, path)),
    }))
    .filter(({ edits }) => edits.size > 0);
}

/** What Apache refuses in an `.htaccess` file makes a 500 of every request, whichever directive it is. */
function editsOfFile(before: Written, after: Written): Edits {
  const edits = editsBetween(before, after);
  const textOf = ({ config, lines }: Written): string => (lines.length > 0 ? config.entry.asSaved : '');
  if (edits.size > 0 || textOf(before) === textOf(after)) return edits;
  const edit = { before: before.lines[0], after: after.lines[0] };
  return new Map([edit.before, edit.after].filter((line) => line !== undefined).map((line) => [line, edit]));
}

const MAPS_ANYWHERE = /^(?:(?:script)?aliasmatch|virtual\w+|rewriterule|<location(?:match)?)$/;

function mayServe(site: Site, folder: string): boolean {
  const mapsAnywhere = ({ layer }: Site): boolean => [...layer.keys].some((key) => MAPS_ANYWHERE.test(key));
  if (urlsOfFolder(site, folder).length > 0) return true;
  // On a server with many sites, one's folder is not another's.
  return site.model.vhosts.length <= 50 && (mapsAnywhere(site) || (site.base !== undefined && mapsAnywhere(site.base)));
}

/** All that can answer otherwise. A site whose lines in effect are the same is not among them. */
export function changedSites(responders: Both<Responder>, moves: readonly Move[]): ChangedSite[] {
  const [old, now] = [responders.before.router.model, responders.after.router.model];
  const editsOf = (before: readonly Node[], after: readonly Node[]): Edits =>
    (now.config.role === 'htaccess' ? editsOfFile : editsBetween)(
      { config: old.config, lines: before },
      { config: now.config, lines: after },
    );
  const mainEdits = editsOf(old.main.lines, now.main.lines);
  const files = changedHtaccessFiles(responders);
  const isAllNew =
    JSON.stringify(old.config.version) !== JSON.stringify(now.config.version) || old.isPartial !== now.isPartial;
  const pairOf = (before: Server, after: Server, handedOver?: Request): ChangedSite[] => {
    const edits = [
      before.node && after.node ? editsOf(before.lines, after.lines) : NO_EDITS,
      mainEdits,
      ...files
        .filter(
          ({ folder }) =>
            mayServe(responders.after.siteOf(after), folder) || mayServe(responders.before.siteOf(before), folder),
        )
        .map((file) => file.edits),
    ].filter(({ size }) => size > 0);
    if (edits.length === 0 && !isAllNew && !handedOver) return [];
    const shapes = handedOver ? [undefined] : [shapesOf(old)(before), shapesOf(now)(after)];
    return [{ before, after, edits, handedOver, shape: shapes.includes(undefined) ? undefined : shapes.join() }];
  };
  const pairs = new SitePairs(old, now);
  const kept = [...now.vhosts, now.main].flatMap((after) => {
    const before = pairs.predecessor(after);
    return before ? pairOf(before, after) : [];
  });
  const routed = moves.map(({ request }) => ({
    request,
    before: responders.before.router.route(request).server,
    after: responders.after.router.route(request).server,
  }));
  const moved = [...groupBy(routed, ({ before }) => before).values()]
    .flatMap((same) => uniqueBy(same, ({ after }) => after))
    .flatMap(({ before, after, request }) => pairOf(before, after, request));
  return [...kept, ...moved];
}
