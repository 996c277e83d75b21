// The order in which Apache tries the lines of a site, as far as one can keep a request from another.
import { PROXY_KEYS } from '../../apache/mapping-keys';
import { cached } from '../../collections';
import type { Config, Node } from '../../load/effective-config';
import { isOn } from '../../load/node-queries';
import { fromBytes, lowerBytes } from '../../patterns/bytes';
import type { PathRule } from '../../response/matching';
import { sectionAliasIn, sectionRedirectIn, serverAliasesOf, serverRedirectsOf } from '../../response/mod-alias';
import { sectionProxyIn, serverProxiesOf } from '../../response/mod-proxy';
import { type RewriteRule, rewriteRulesOf } from '../../response/mod-rewrite/rules';
import { folderRewritesIn } from '../../response/mod-rewrite/settings';
import type { Scope } from '../../response/scope';
import { locationsIn } from '../../response/sections';
import type { Site } from '../../response/site';
import { type Area, areasOf } from './areas';
import { regionOfPathRule, regionOfRewrite } from './regions';
import { groupsOf, NO_SUCH_FILE, type Taker } from './takers';
import { inheritsRules } from './universes';

export const ALL_PATHS = { prefix: '/' };
const NO_END = Number.POSITIVE_INFINITY;

const endsRun = ({ flags, endsWith }: RewriteRule): boolean =>
  endsWith !== undefined || ['l', 'end', 'p', 'pt'].some((flag) => flags.has(flag));

/** After it, no other module maps the URL. */
const decides = ({ flags, endsWith, substitution }: RewriteRule): boolean =>
  endsWith !== undefined || (substitution !== undefined && !flags.has('pt'));

/** Whether the folder is known to hold nothing that the rule's pattern could match. */
function matchesNoFile({ site, kind, layer }: Area, { pattern, isNegated, flags }: RewriteRule): boolean {
  const { files } = site;
  // A checkout may lack what is on the server, but nobody redirects a file that they have just put there.
  if (kind !== 'folder' || isNegated || inheritsRules(site) || (files.lone?.isAssumed && !flags.has('r'))) return false;
  const [first = '', below] = lowerBytes(pattern.prefix).split('/');
  const names =
    first === '' || files.kindOf(layer.path?.slice(0, -1) ?? '') !== 'folder'
      ? undefined
      : files.namesIn(layer.path ?? '');
  const start = fromBytes(first);
  return (
    names?.every((name) =>
      below === undefined ? !name.toLowerCase().startsWith(start) : name.toLowerCase() !== start,
    ) === true
  );
}

export function rewriteTakers(area: Area, rules: readonly RewriteRule[]): Taker[] {
  let from = 0;
  let skippedUpTo = -1;
  let isAfterFileTest = false;
  return rules.map((rule, position) => {
    const isSure = position > skippedUpTo && !rules[position - 1]?.flags.has('c') && !rule.line.unresolved;
    const conditions = groupsOf(rule.conditions);
    const taker = {
      line: rule.line,
      region: rule.isUnknown ? ALL_PATHS : regionOfRewrite(rule),
      conditions,
      given: isAfterFileTest && from === 0 && matchesNoFile(area, rule) ? [...conditions, ...NO_SUCH_FILE] : conditions,
      takes: isSure && endsRun(rule),
      // One that skips, or that leaves the URL as it is, may send a request on to the other modules.
      reach: (endsRun(rule) && !decides(rule)) || rule.flags.has('s') ? rules.length : NO_END,
      from,
    };
    isAfterFileTest ||= rule.conditions.some(({ test, isNegated }) => test === '-f' && isNegated);
    if (!endsRun(rule) && rule.substitution !== undefined) from = position + 1;
    if (!endsRun(rule)) skippedUpTo = Math.max(skippedUpTo, position + (Number(rule.flags.get('s')) || 0));
    return taker;
  });
}

export const pathTaker = (rule: PathRule, from = 0, reach = NO_END): Taker => ({
  line: rule.line,
  region: rule.isUnknown ? ALL_PATHS : regionOfPathRule(rule),
  conditions: [],
  given: [],
  takes: !rule.isUnknown,
  reach,
  from,
});

/** The variable no-proxy keeps a request from every `ProxyPass`, and so may a vhost's section from the main server's. */
const mayBypassProxy = cached((config: Config): boolean => config.files.some(({ text }) => text.includes('no-proxy')));
const hasSectionExclusion = cached((config: Config): boolean =>
  config.allOf(PROXY_KEYS).some(({ syntax }) => syntax.values[0] === '!'),
);

/** Among `<Location>` sections the last one wins. One with wildcards may replace any, and then nothing is sure. */
function sectionRules(site: Site, lineIn: (scope: Scope) => Node | undefined): PathRule[] {
  const found = (locationsIn(site.defaults) ?? []).flatMap((section) => {
    const line = lineIn(section.scope);
    return line ? [{ ...section, line }] : [];
  });
  return found.some(({ fits, isUnknown }) => fits || isUnknown) ? [] : found.reverse();
}

/** Whether the server's rules see every request before the other modules do, and see the same path. */
function rulesComeFirst(site: Site, rules: readonly RewriteRule[]): boolean {
  const areas = areasOf(site);
  // Vhosts take over the main server's other lines, but not its rules.
  if (!site.server.node && site.model.vhosts.length > 0) return false;
  const isAlwaysOn =
    isOn(folderRewritesIn(site.defaults)?.engine) &&
    areas.every(({ layer, kind }) => kind !== 'section' || layer.all('rewriteengine').every(isOn));
  // After a folder's [END], the next pass skips the server's rules too.
  const mayEnd = ({ kind, layer }: Area): boolean =>
    kind !== 'server' && rewriteRulesOf(layer).rules.some(({ flags }) => flags.has('end'));
  return isAlwaysOn && !rules.some(({ flags }) => flags.has('pt')) && !areas.some(mayEnd);
}

/** In the order that translation tries them: rules, `ProxyPass`, `Redirect`, `Alias`. */
export function serverTakers(area: Area, rules: readonly RewriteRule[]): Taker[] {
  const { site } = area;
  const { config, vhosts } = site.model;
  const from = rules.length > 0 && rulesComeFirst(site, rules) ? 0 : rules.length;
  // The sections were chosen by the path as it was before [PT].
  const inSections = (lineIn: (scope: Scope) => Node | undefined): PathRule[] =>
    rules.some(({ flags }) => flags.has('pt')) ? [] : sectionRules(site, lineIn);
  const proxies = [...inSections((scope) => sectionProxyIn(scope)?.line), ...serverProxiesOf(site).items];
  const end = rules.length + proxies.length;
  const isAnyExcluded =
    proxies.length > 0 &&
    (mayBypassProxy(config) ||
      (hasSectionExclusion(config) &&
        (site.server.node ? proxies.every(({ line }) => line.syntax.values[0] !== '!') : vhosts.length > 0)));
  const excludes = ({ line }: PathRule): boolean => isAnyExcluded || line.syntax.values.includes('!');
  return [
    ...rewriteTakers(area, rules),
    ...proxies.map((rule) => pathTaker(rule, from, excludes(rule) ? end : NO_END)),
    ...[
      ...inSections(sectionRedirectIn),
      ...serverRedirectsOf(site).items,
      ...inSections(sectionAliasIn),
      ...serverAliasesOf(site).items,
    ].map((rule) => pathTaker(rule, from)),
  ];
}
