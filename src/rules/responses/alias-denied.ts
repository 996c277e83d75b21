import { folderPart } from '../../analysis/responses/areas';
import { closureOf } from '../../analysis/responses/closed-folders';
import { acted, type Prober } from '../../analysis/responses/prober';
import { pathsOfPathRule } from '../../analysis/responses/samples';
import { ALIAS_KEYS } from '../../apache/mapping-keys';
import { firstValue, titleOf } from '../../load/node-queries';
import { fromBytes } from '../../patterns/bytes';
import { type Alias, aliasesOf } from '../../response/mod-alias';
import type { Site } from '../../response/site';
import { quote } from '../../text';
import { defineRule, type RuleContext } from '../engine/rule';
import { denialReport, hasDenial, sectionOfDenial } from '../support/denials';
import { deadInEveryUse, inEachSite, interestIn, type LineReport } from '../support/sites';

function reportOn(alias: Alias, site: Site, prober: Prober, context: RuleContext): LineReport | undefined {
  const { line, source, pattern } = alias;
  const target = pattern && alias.target.includes('$') ? alias.target.replace(/(?:\/[^/$]*)?\$.*/s, '') : alias.target;
  if (line.unresolved || target[0] !== '/' || !site.model.isAllRead(site.server)) return undefined;
  const mount = {
    url: pattern ? folderPart(pattern.ignoresCase ? '' : pattern.prefix) || '/' : source,
    folder: target.replace(/\/*$/, '/'),
  };
  const closure = closureOf(prober, site, mount, pathsOfPathRule(alias));
  const closed = firstValue(closure && sectionOfDenial(closure.denial));
  // A folder that is closed by its own name is closed on purpose.
  if (!closure || closed === undefined || closed.replace(/\/$/, '') === fromBytes(target).replace(/\/$/, ''))
    return undefined;
  if (!acted(prober.likeliest(closure.request), line)) return undefined;
  return {
    at: line,
    part: line.args[1],
    ...denialReport(`the target ${quote(fromBytes(target))} of this ${titleOf(line)}`, closure, context),
  };
}

/** The main server's lines are in every vhost, and any of them may open the folder. */
function* reportsIn(site: Site, prober: Prober, context: RuleContext): Generator<LineReport> {
  const { model, server } = site;
  const users = server.node ? [site] : [site, ...model.vhosts.map((vhost) => prober.responder.siteOf(vhost))];
  const reached = users.filter((each) => prober.entrancesOf(each).length > 0);
  for (const alias of reached.length > 0 ? aliasesOf(site.layer) : []) {
    const report = reportOn(alias, reached[0] as Site, prober, context);
    if (report && reached.slice(1).every((each) => reportOn(alias, each, prober, context))) yield report;
  }
}

export default defineRule({
  id: 'alias-denied',
  severity: 'warning',
  summary: 'No request from anyone gets anything out of the folder that an Alias leads to',
  details:
    'It usually lies outside the folders that are granted. The rule needs all the configuration to have been read, and is quiet for a folder that is closed by its own name. It is only info where an .htaccess file that is not here could open it.',
  wrong: `
Listen 80
<Directory />
    Require all denied
</Directory>
Alias /theme/ /srv/theme/`,
  right: `
Listen 80
<Directory />
    Require all denied
</Directory>
Alias /theme/ /srv/theme/
<Directory /srv/theme>
    Require all granted
</Directory>`,
  check: (context) =>
    hasDenial(context.config)
      ? deadInEveryUse(
          context,
          inEachSite(context, { ...interestIn(context, ALIAS_KEYS), keys: [] }, (site, prober) =>
            reportsIn(site, prober, context),
          ),
        )
      : [],
});
