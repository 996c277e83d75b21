import { dirname } from 'node:path';
import { type Area, areasOf, ownAreasOf } from '../../analysis/responses/areas';
import { isSure, type Prober } from '../../analysis/responses/prober';
import { samplesOfRewrite } from '../../analysis/responses/samples';
import { inheritsRules, isPlaced } from '../../analysis/responses/universes';
import { cached } from '../../collections';
import { childOf, foldersUpFrom } from '../../files/paths';
import { isOn } from '../../load/node-queries';
import { type RewriteRule, rewriteRulesOf } from '../../response/mod-rewrite/rules';
import { serverRewritesOf } from '../../response/mod-rewrite/settings';
import type { Site } from '../../response/site';
import { plural } from '../../text';
import { defineRule, type RuleContext } from '../engine/rule';
import { deadInEveryUse, inEachSite, interestIn, type LineReport } from '../support/sites';

const switchesOnIn = cached((site: Site): Area[] =>
  areasOf(site).filter(({ layer }) => layer.all('rewriteengine').some((line) => isOn(line) || line.unresolved)),
);

/** Whether any `RewriteEngine On` of the site could be in force for the area's rules. */
function mayBeOn(area: Area): boolean {
  const { site, kind, layer } = area;
  return switchesOnIn(site).some((other) => {
    if (other.kind === 'server') return true;
    // A server's rules run before the folders are merged, but after <Location> and <If>.
    if (kind === 'server')
      return (
        other.kind === 'section' &&
        other.outer?.kind !== 'folder' &&
        !/^<(?:files|directory)/.test(other.layer.section?.key ?? '')
      );
    return (
      kind === 'section' ||
      other.kind === 'section' ||
      inheritsRules(site) ||
      layer.path?.startsWith(other.layer.path ?? '') === true
    );
  });
}

/** A lone `.htaccess` file may well get its engine from one in a folder above. */
const hasFileAbove = ({ files: { lone, config } }: Site): boolean =>
  lone !== undefined &&
  foldersUpFrom(dirname(config.entry.path))
    .slice(1)
    .some((folder) => config.store.files.kind(childOf(folder, '.htaccess')) === 'file');

const theseRules = ({ length }: readonly RewriteRule[]): string =>
  length === 1 ? 'this rule' : `this rule and the ${plural(length - 1, 'rule')} after it`;

function engineOff(area: Area, rules: readonly RewriteRule[], prober: Prober): LineReport | undefined {
  const { site, layer, kind } = area;
  const [first] = rules as [RewriteRule];
  // One that says Off means it.
  if (
    layer.all('rewriteengine').length > 0 ||
    mayBeOn(area) ||
    !isPlaced(area) ||
    site.server.incomplete ||
    hasFileAbove(site)
  )
    return undefined;
  if (!site.server.node && site.model.vhosts.length > 0 && site.model.config.all('rewriteengine').some(isOn))
    return undefined;
  const [witness] = samplesOfRewrite(area, first).flatMap((sample) => prober.requestsFor(site, sample));
  if (kind !== 'server' && (!witness || !isSure(prober.likeliest(witness)))) return undefined;
  return {
    at: first.line,
    severity: site.leansOnDefaults ? 'info' : undefined,
    message: `${theseRules(rules)} never ${rules.length === 1 ? 'runs' : 'run'}, ${site.leansOnDefaults ? 'unless text that is not here switches the rewrite engine on' : 'as the rewrite engine is off here'}; add "RewriteEngine On" above`,
    witness,
  };
}

function notInherited(
  area: Area,
  rules: readonly RewriteRule[],
  prober: Prober,
  { model, config, reachability }: RuleContext,
): LineReport | undefined {
  const [first] = rules as [RewriteRule];
  if (
    area.kind !== 'server' ||
    area.site.server.node ||
    !config.isAllRead ||
    reachability.reaches(model.main) ||
    model.vhosts.length === 0
  )
    return undefined;
  const sites = model.vhosts.map((vhost) => prober.responder.siteOf(vhost));
  if (sites.some((site) => site.server.incomplete || serverRewritesOf(site).rules.items.includes(first)))
    return undefined;
  return {
    at: first.line,
    message: `${theseRules(rules)} never ${rules.length === 1 ? 'runs' : 'run'}, as vhosts take every request and inherit no rules; move them into the vhosts, or put "RewriteEngine On" and "RewriteOptions Inherit" in each`,
    witness: samplesOfRewrite(area, first).flatMap((sample) => prober.requestsFor(sites[0] as Site, sample))[0],
  };
}

function* reportsIn(site: Site, prober: Prober, context: RuleContext): Generator<LineReport> {
  for (const area of ownAreasOf(site)) {
    const { rules, leftOver } = rewriteRulesOf(area.layer);
    const report =
      rules.length > 0 ? (notInherited(area, rules, prober, context) ?? engineOff(area, rules, prober)) : undefined;
    if (report) yield report;
    const line = leftOver[0]?.line;
    // A snippet's conditions may be meant for a rule in the file that includes it.
    const mayGoOn = !isPlaced(area) || area.layer.config.incomplete.has(line?.parent);
    const isHandedOn = area.layer.config.skipped.some(
      ({ source, start }) =>
        source === line?.source && start > line.start && !/^\s*<\//m.test(source.text.slice(line.start, start)),
    );
    // Its rule may be there, and misspelt.
    const isBroken = area.layer.lines.some(
      ({ facts, order }) => !facts && order > (line?.order ?? Number.POSITIVE_INFINITY),
    );
    if (line && !mayGoOn && !isHandedOn && !isBroken)
      yield {
        at: line,
        message:
          'this RewriteCond has no RewriteRule after it in its section, so it does nothing; put it above its rule, or remove it',
      };
  }
}

export default defineRule({
  id: 'ignored-rewrite',
  severity: 'warning',
  summary: 'Rewrite rules or conditions that Apache never runs',
  details:
    'Rules need RewriteEngine On in their own server or folder, or in one above it. A vhost runs the main server\'s rules only under RewriteOptions Inherit. A RewriteCond belongs to the next RewriteRule of its section. That the engine is off is only info unless all the configuration was read, and is never said where a line says "RewriteEngine Off".',
  wrong: `
Listen 80
<VirtualHost *:80>
    ServerName example.com
    RewriteRule ^/forum/(.*)$ https://forum.example.org/$1 [R=301,L]
</VirtualHost>`,
  right: `
Listen 80
<VirtualHost *:80>
    ServerName example.com
    RewriteEngine On
    RewriteRule ^/forum/(.*)$ https://forum.example.org/$1 [R=301,L]
</VirtualHost>`,
  check: (context) =>
    deadInEveryUse(
      context,
      inEachSite(context, interestIn(context, ['rewriterule', 'rewritecond']), (site, prober) =>
        reportsIn(site, prober, context),
      ),
    ),
});
