import { cached } from '../../collections';
import type { Config, Node } from '../../load/effective-config';
import { isOn } from '../../load/node-queries';
import { toBytes } from '../../patterns/bytes';
import type { PathRule } from '../../response/matching';
import { redirectsOf, sectionRedirectIn, serverAliasesOf, serverRedirectsOf } from '../../response/mod-alias';
import { PROXY_KEYS, sectionProxyIn, serverProxiesOf } from '../../response/mod-proxy';
import { type RewriteRule, rewriteRulesOf } from '../../response/mod-rewrite/rules';
import { folderRewritesIn, serverRewritesOf } from '../../response/mod-rewrite/settings';
import { locationsIn } from '../../response/sections';
import type { Site } from '../../response/site';
import { type Area, areasOf, folderPart, ownAreasOf } from './areas';
import { holds, membersOf, plainlyCovers, regionOfPathRule, regionOfRewrite, type Universe } from './regions';
import { ANY_NAME, pathOfSubject, type Sample, samplesOfRewrite } from './samples';
import { groupsOf, type Taker, Takers } from './takers';
import { universesOf } from './universes';

export interface Shadow {
  readonly line: Node;
  readonly by: readonly Node[];
  /** It would take any path, and only several lines together leave it none. */
  readonly isLastResort: boolean;
  /** It asks more of a request than the first of them, so the two would both act if they changed places. */
  readonly isNarrower: boolean;
  /** Requests that it was written for. */
  readonly samples: readonly Sample[];
}

const ALL_PATHS = { prefix: '/' };
const MOST_PROOFS = 500;

const endsRun = ({ flags, endsWith }: RewriteRule): boolean =>
  endsWith !== undefined || ['l', 'end', 'p', 'pt'].some((flag) => flags.has(flag));

/** After it, no other module maps the URL. */
const decides = ({ flags, endsWith, substitution }: RewriteRule): boolean =>
  endsWith !== undefined || (substitution !== undefined && !flags.has('pt'));

function rewriteTakers(rules: readonly RewriteRule[]): Taker[] {
  let from = 0;
  let skippedUpTo = -1;
  return rules.map((rule, position) => {
    const isSure = position > skippedUpTo && !rules[position - 1]?.flags.has('c') && !rule.line.unresolved;
    const taker = {
      line: rule.line,
      region: rule.isUnknown ? ALL_PATHS : regionOfRewrite(rule),
      conditions: groupsOf(rule.conditions),
      takes: isSure && endsRun(rule),
      // One that skips, or that leaves the URL as it is, may send a request on to the other modules.
      reach: (endsRun(rule) && !decides(rule)) || rule.flags.has('s') ? rules.length : Number.POSITIVE_INFINITY,
      from,
    };
    if (!endsRun(rule) && rule.substitution !== undefined) from = position + 1;
    if (!endsRun(rule)) skippedUpTo = Math.max(skippedUpTo, position + (Number(rule.flags.get('s')) || 0));
    return taker;
  });
}

const pathTaker = (rule: PathRule, from: number, reach = Number.POSITIVE_INFINITY): Taker => ({
  line: rule.line,
  region: rule.isUnknown ? ALL_PATHS : regionOfPathRule(rule),
  conditions: [],
  takes: !rule.isUnknown,
  reach,
  from,
});

/** For the main server, a vhost's sections count too. */
const excludesInSections = cached((site: Site): boolean =>
  site.server.node
    ? areasOf(site).some(({ scope }) => sectionProxyIn(scope)?.target === '!')
    : site.model.config.allOf(PROXY_KEYS).some(({ syntax }) => syntax.values[0] === '!'),
);

/** The variable no-proxy keeps a request from every `ProxyPass`. */
const mayBypassProxy = cached((config: Config): boolean => config.files.some(({ text }) => text.includes('no-proxy')));

/** The lines of `<Location>` sections that take all of their section: those that no later section could replace. */
function sectionTakers(site: Site, from: number): Taker[] {
  const sections = locationsIn(site.defaults) ?? [];
  return sections.flatMap((section) => {
    const line = excludesInSections(site) ? undefined : sectionProxyIn(section.scope)?.line;
    return line && !section.fits && !section.pattern ? [pathTaker({ ...section, line }, from)] : [];
  });
}

/** In the order that translation tries them: rules, `ProxyPass`, `Redirect`, `Alias`. */
function serverTakers(site: Site, rules: readonly RewriteRule[]): Taker[] {
  const areas = areasOf(site);
  const allRules = areas.flatMap(({ layer }) => rewriteRulesOf(layer).rules);
  const isEngineAlwaysOn =
    isOn(folderRewritesIn(site.defaults)?.engine) &&
    areas.every(({ layer, kind }) => kind !== 'section' || layer.all('rewriteengine').every(isOn));
  // After [PT] the other modules see another path, and after [END] they see the next pass before any rule does.
  const passesThrough = rules.some(({ flags }) => flags.has('pt'));
  // Vhosts take over the main server's other lines, but not its rules.
  const isAlone = site.server.node !== undefined || site.model.vhosts.length === 0;
  const rulesComeFirst =
    isAlone &&
    isEngineAlwaysOn &&
    !passesThrough &&
    !allRules.some((rule) => rule.flags.has('end') && !rules.includes(rule));
  const from = rulesComeFirst ? 0 : rules.length;
  const mayBypass = mayBypassProxy(site.model.config);
  const inSections = passesThrough ? [] : sectionTakers(site, from);
  const proxies = serverProxiesOf(site).items;
  const end = rules.length + inSections.length + proxies.length;
  const isExcluded = mayBypass || excludesInSections(site);
  return [
    ...rewriteTakers(rules),
    ...inSections.map((taker) => (mayBypass ? { ...taker, reach: end } : taker)),
    ...proxies.map((rule) => pathTaker(rule, from, rule.target === '!' || isExcluded ? end : undefined)),
    ...[...serverRedirectsOf(site).items, ...serverAliasesOf(site).items].map((rule) => pathTaker(rule, from)),
  ];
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
    const by =
      position > 0 && isOwn(hidden.line) && !hidden.line.unresolved && list.proofs < MOST_PROOFS
        ? list.hiding(position)
        : undefined;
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
      isNarrower: isNarrower(hidden, by[0] as Taker, universe),
      samples: rule ? samplesOfRewrite(area, rule, paths) : paths.map((path) => ({ path })),
    };
  }
}

/** The lines of a site whose every request is taken by others. */
export function* shadowsIn(site: Site): Generator<Shadow> {
  for (const area of ownAreasOf(site)) {
    const isServer = area.kind === 'server';
    const rules = isServer ? serverRewritesOf(site).rules.items : rewriteRulesOf(area.layer).rules;
    const universes = universesOf(area, rules);
    const takers = isServer ? serverTakers(site, rules) : rewriteTakers(rules);
    const isOwn = (line: Node): boolean => !isServer || line.parent === site.server.node;
    if (takers.length > 1)
      yield* shadowsAmong(area, new Takers(takers, (at) => universes[at] ?? 'slash'), rules, isOwn);
    const redirects = isServer || sectionRedirectIn(area.scope) ? [] : redirectsOf(area.layer);
    if (redirects.length > 1)
      yield* shadowsAmong(
        area,
        new Takers(
          redirects.map((rule) => pathTaker(rule, 0)),
          () => 'slash',
        ),
        [],
        isOwn,
      );
  }
}
