import { type Mount, mountsOf } from '../../analysis/responses/areas';
import { closureOf } from '../../analysis/responses/closed-folders';
import type { Prober } from '../../analysis/responses/prober';
import { firstValue } from '../../load/node-queries';
import { fromBytes } from '../../patterns/bytes';
import { virtualRootLine } from '../../response/mod-vhost-alias';
import type { Site } from '../../response/site';
import { quote } from '../../text';
import { defineRule, type RuleContext } from '../engine/rule';
import { denialReport, hasDenial, sectionOfDenial } from '../support/denials';
import { inEachSite, interestIn, type LineReport, oncePerLine } from '../support/sites';

function* reportsIn(site: Site, prober: Prober, context: RuleContext): Generator<LineReport> {
  const { rootLine, server, model } = site;
  const closure = rootLine && !virtualRootLine(site.defaults) && closureOf(prober, site, mountsOf(site)[0] as Mount);
  const section = closure && sectionOfDenial(closure.denial);
  if (!rootLine || !closure || !section) return;
  const namesRoot = model.config.serverPath(firstValue(section) ?? '') === fromBytes(site.documentRoot);
  const isOwn = server.node !== undefined && section.parent === server.node;
  // The site that gets unknown names is often closed on purpose.
  const isDefault = prober.entrancesOf(site).some(({ connection }) => connection.fallback === server);
  if (isDefault && (namesRoot || isOwn || (server.node && !rootLine.parent))) return;
  if (!model.isAllRead(server) && !(namesRoot && isOwn)) return;
  const subject = `DocumentRoot ${quote(firstValue(rootLine) ?? '')}`;
  yield { at: rootLine, part: rootLine.args[0], ...denialReport(subject, closure, context) };
}

export default defineRule({
  id: 'document-root-denied',
  severity: 'warning',
  summary: 'No request from anyone gets anything out of the DocumentRoot',
  details:
    'The rule is quiet where no request is mapped to that folder, for a default site that is closed on purpose, and where any section or unread include may open some of it. It is only info where an .htaccess file that is not here could do so.',
  wrong: `
<Directory />
    Require all denied
</Directory>
<VirtualHost *:80>
    ServerName www.example.com
    DocumentRoot /srv/www
</VirtualHost>`,
  right: `
<Directory />
    Require all denied
</Directory>
<VirtualHost *:80>
    ServerName www.example.com
    DocumentRoot /srv/www
    <Directory /srv/www>
        Require all granted
    </Directory>
</VirtualHost>`,
  check: (context) =>
    hasDenial(context.config)
      ? oncePerLine(
          inEachSite(context, { ...interestIn(context, ['documentroot'], true), keys: [] }, (site, prober) =>
            reportsIn(site, prober, context),
          ),
        )
      : [],
});
