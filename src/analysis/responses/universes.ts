import { cached } from '../../collections';
import { isOn } from '../../load/node-queries';
import { proxyRequestsLine } from '../../response/mod-proxy';
import { type RewriteRule, rewriteRulesOf } from '../../response/mod-rewrite/rules';
import type { Site } from '../../response/site';
import { type Area, areasOf } from './areas';
import type { Universe } from './regions';

/** The rules after it see its result, and not the request's path. */
export const changesSubject = ({ substitution, flags }: RewriteRule): boolean =>
  substitution !== undefined && !['l', 'end', 'p', 'pt'].some((flag) => flags.has(flag));

/** Its result is still a path as the area's rules expect one: with a first slash in a server, and none in a folder. */
const keepsForm = ({ substitution = '', flags }: RewriteRule, universe: Universe): boolean =>
  !flags.has('r') && (universe === 'slash' ? /^\/|^[\w.-]+(?:\/|$)/ : /^[\w.-]+(?:[/?]|$)/).test(substitution);

export const rewriteOptionsIn = cached(
  (site: Site): ReadonlySet<string> =>
    new Set(
      areasOf(site).flatMap(({ layer }) =>
        layer.all('rewriteoptions').flatMap(({ syntax }) => syntax.values.map((each) => each.toLowerCase())),
      ),
    ),
);

export const inheritsRules = (site: Site): boolean =>
  [...rewriteOptionsIn(site)].some((option) => option.startsWith('inherit'));

/** With inheritance, the rules of one area may run in another, or after another's. */
const mayBeMixed = cached(
  (site: Site): boolean =>
    inheritsRules(site) &&
    areasOf(site).some(
      ({ kind, layer }) =>
        (kind === 'section' && layer.allOf(['rewriterule', 'rewriteengine']).length > 0) ||
        rewriteRulesOf(layer).rules.some(changesSubject),
    ),
);

/** Whether the lines stand where the file says, and not in whatever includes a snippet. */
export const isPlaced = ({ kind, site: { server, model } }: Area): boolean =>
  kind !== 'server' || server.node !== undefined || model.config.role === 'whole' || model.vhosts.length > 0;

function startingUniverse(area: Area): Universe {
  const { kind, site, section } = area;
  if (kind === 'section' || !isPlaced(area) || section?.isUnknown || mayBeMixed(site)) return 'any';
  if (kind === 'folder') return rewriteOptionsIn(site).has('allownoslash') ? 'any' : 'bare';
  return rewriteOptionsIn(site).has('allowanyuri') || isOn(proxyRequestsLine(site.defaults)) ? 'any' : 'slash';
}

/** What the pattern of each of these rules may see. */
export function universesOf(area: Area, rules: readonly RewriteRule[]): Universe[] {
  let universe = rules.length > 0 ? startingUniverse(area) : 'any';
  const unsettles = (rule: RewriteRule): boolean => changesSubject(rule) && !keepsForm(rule, universe);
  // [N] goes back to the first rule with whatever the later ones have made.
  if (rules.some(({ flags }) => flags.has('n')) && rules.some(unsettles)) universe = 'any';
  return rules.map((rule) => {
    const seen = universe;
    if (unsettles(rule)) universe = 'any';
    return seen;
  });
}
