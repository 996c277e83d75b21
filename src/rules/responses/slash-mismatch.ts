import { ownAreasOf } from '../../analysis/responses/areas';
import { acted, type Prober } from '../../analysis/responses/prober';
import { ANY_NAME } from '../../analysis/responses/samples';
import { textOf } from '../../load/node-queries';
import { fromBytes } from '../../patterns/bytes';
import { aliasesOf } from '../../response/mod-alias';
import { proxyPassesOf } from '../../response/mod-proxy';
import type { Site } from '../../response/site';
import { quote } from '../../text';
import { defineRule } from '../engine/rule';
import { inEachSite, type LineReport, oncePerLine } from '../support/sites';
import { slashAfterHost } from '../support/slash-fix';

/** After a query, a separator or the start of a name, the rest of the path is meant to be stuck on. */
const isGlued = (source: string, target: string): boolean => source.endsWith('/') && !/\?|[/!=_.-]$/.test(target);

function* reportsIn(site: Site, prober: Prober): Generator<LineReport> {
  const users = site.server.node
    ? [site]
    : [site, ...site.model.vhosts.slice(0, 3).map((each) => prober.responder.siteOf(each))];
  for (const { layer } of ownAreasOf(site)) {
    for (const { line, source, target, pattern } of [...aliasesOf(layer), ...proxyPassesOf(layer)]) {
      if (pattern || line.unresolved || !isGlued(source, target)) continue;
      const path = source + ANY_NAME;
      const witness = users
        .flatMap((each) => prober.requestsFor(each, { path }))
        .find((request) => acted(prober.likeliest(request), line));
      if (!witness) continue;
      const written = fromBytes(target);
      const part = line.args.findLast(({ value }) => value === written);
      yield {
        at: line,
        part,
        message: `${quote(written)} has no final slash though ${quote(fromBytes(source))} has, so ${quote(fromBytes(path))} becomes ${quote(written + ANY_NAME)}; add the slash`,
        witness,
        fix: part && slashAfterHost(line, part),
      };
    }
  }
}

export default defineRule({
  id: 'slash-mismatch',
  severity: 'warning',
  summary: 'An Alias or ProxyPass glues the rest of the path onto its target',
  details:
    'That happens when the path ends in a slash and the target does not. Only the path itself then works. After a bare host name the result is another host, or no URL at all. Only that case is fixed, since a path may be a script or a file.',
  wrong: 'ProxyPass / http://127.0.0.1:3000',
  right: 'ProxyPass / http://127.0.0.1:3000/',
  fixable: true,
  check(context) {
    const lines = context.config
      .allOf(['alias', 'scriptalias', 'proxypass'])
      .filter((line) => !textOf(line).endsWith('/'));
    return oncePerLine(inEachSite(context, { lines, keys: [] }, reportsIn));
  },
});
