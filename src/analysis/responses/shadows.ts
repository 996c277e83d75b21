import { cached } from '../../collections';
import type { Node } from '../../load/effective-config';
import { enclosingVhost } from '../../load/node-queries';
import { toBytes } from '../../patterns/bytes';
import { redirectsOf, sectionRedirectIn } from '../../response/mod-alias';
import { type RewriteRule, rewriteRulesOf } from '../../response/mod-rewrite/rules';
import { serverRewritesOf } from '../../response/mod-rewrite/settings';
import type { Site } from '../../response/site';
import { type Area, areasOf, folderPart, ownAreasOf } from './areas';
import type { Effort } from './effort';
import { ALL_PATHS, pathTaker, rewriteTakers, serverTakers } from './line-order';
import { holds, membersOf, plainlyCovers, type Universe } from './regions';
import { ANY_NAME, pathOfSubject, type Sample, samplesOfRewrite } from './samples';
import { type Taker, Takers } from './takers';
import { universesOf } from './universes';

export interface Shadow {
  readonly line: Node;
  readonly by: readonly Node[];
  /** It would take any path, and only several lines together leave it none. */
  readonly isLastResort: boolean;
  /** It asks more of a request than the first of them, so the two would both act if they changed places. */
  readonly isNarrower: boolean;
  /** They take only what is no file, and no file is there that it could match. */
  readonly restsOnFiles: boolean;
  /** Requests that it was written for. */
  readonly samples: readonly Sample[];
}

/** What `DirectoryIndex` and `FallbackResource` look up. A rule with `[R]` or `[NS]` never sees those subrequests. */
const lookedUpIn = cached((site: Site): string[] => [
  ...new Set([
    'index.html',
    'index.php',
    ...areasOf(site).flatMap(({ layer }) =>
      layer.allOf(['directoryindex', 'fallbackresource']).flatMap(({ syntax }) => syntax.values.map(toBytes)),
    ),
  ]),
]);

const isSkippedInSubrequests = ({ flags }: RewriteRule): boolean => flags.has('r') || flags.has('ns');

/** Whether a subrequest could come to the line, from a request that the rules before it let through. */
function maySeeSubrequest(area: Area, hidden: Taker, by: readonly Taker[], universe: Universe): boolean {
  if (by.some(({ region, conditions }) => conditions.length === 0 && plainlyCovers(region, ALL_PATHS, universe)))
    return false;
  const top = universe === 'bare' ? '' : '/';
  const folders = new Set([
    top,
    `${top}${ANY_NAME}/`,
    ...membersOf(hidden.region, universe).flatMap((member) => [folderPart(member), `${member}/`]),
  ]);
  const isTaken = (folder: string): boolean =>
    by.some(({ region, conditions }) => conditions.length === 0 && holds(region, folder));
  return lookedUpIn(area.site).some((name) =>
    name[0] === '/'
      ? holds(hidden.region, area.kind === 'folder' ? name.slice(area.paths[0]?.length ?? 1) : name) !== false
      : [...folders].some((folder) => holds(hidden.region, folder + name) !== false && !isTaken(folder)),
  );
}

const isNarrower = (hidden: Taker, winner: Taker, universe: Universe): boolean =>
  `${hidden.conditions}` !== `${winner.conditions}` ||
  membersOf(winner.region, universe).some((member) => !holds(hidden.region, member));

function* shadowsAmong(
  area: Area,
  list: Takers,
  rules: readonly RewriteRule[],
  isOwn: (line: Node) => boolean,
): Generator<Shadow> {
  const skipped = new Set(rules.filter(isSkippedInSubrequests).map(({ line }) => line));
  for (const [position, hidden] of list.takers.entries()) {
    const by = position > 0 && isOwn(hidden.line) && !hidden.line.unresolved ? list.hiding(position) : undefined;
    if (!by) continue;
    const universe = list.universeAt(position);
    if (
      !skipped.has(hidden.line) &&
      by.some(({ line }) => skipped.has(line)) &&
      maySeeSubrequest(area, hidden, by, universe)
    )
      continue;
    const rule = rules[position];
    const paths = membersOf(hidden.region, universe).map((member) => (rule ? pathOfSubject(area, member) : member));
    yield {
      line: hidden.line,
      by: by.map(({ line }) => line),
      isLastResort: by.length > 1 && plainlyCovers(hidden.region, ALL_PATHS, universe),
      restsOnFiles: hidden.given !== hidden.conditions && by.some(({ conditions }) => conditions.length > 0),
      isNarrower: isNarrower(hidden, by[0] as Taker, universe),
      samples: rule ? samplesOfRewrite(area, rule, paths) : paths.map((path) => ({ path })),
    };
  }
}

/** The lines of a site whose every request is taken by others. */
export function* shadowsIn(site: Site, effort: Effort): Generator<Shadow> {
  for (const area of ownAreasOf(site)) {
    if (effort.stopsAt(area.layer.lines[0])) return;
    const isServer = area.kind === 'server';
    const rules = isServer ? serverRewritesOf(site).rules.items : rewriteRulesOf(area.layer).rules;
    const universes = universesOf(area, rules);
    const takers = isServer ? serverTakers(area, rules) : rewriteTakers(area, rules);
    const isOwn = (line: Node): boolean => !isServer || enclosingVhost(line) === site.server.node;
    if (takers.length > 1)
      yield* shadowsAmong(area, new Takers(takers, (at) => universes[at] ?? 'slash', effort), rules, isOwn);
    const redirects = isServer || sectionRedirectIn(area.scope) ? [] : redirectsOf(area.layer);
    if (redirects.length > 1)
      yield* shadowsAmong(
        area,
        new Takers(
          redirects.map((rule) => pathTaker(rule)),
          () => 'slash',
          effort,
        ),
        [],
        isOwn,
      );
  }
}
