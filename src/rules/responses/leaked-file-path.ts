import { type Area, areasOf } from '../../analysis/responses/areas';
import type { Prober } from '../../analysis/responses/prober';
import { samplesOfRewrite } from '../../analysis/responses/samples';
import { changesSubject } from '../../analysis/responses/universes';
import { escapePath } from '../../response/escaping';
import { type RewriteRule, rewriteRulesOf } from '../../response/mod-rewrite/rules';
import type { Outcome } from '../../response/response';
import type { Site } from '../../response/site';
import { parseUri } from '../../routing/request';
import { quote } from '../../text';
import { defineRule } from '../engine/rule';
import { describeRequest } from '../support/requests';
import { inEachSite, interestIn, type LineReport, oncePerLine } from '../support/sites';

const isRelative = (target: string): boolean => !/^(?:\/|\w+:|%\{(?:REQUEST_(?:URI|SCHEME)|ENV:\w+)\})/i.test(target);

/** A path on disk can come from a relative target, a variable, or the capture of a rule that sees the whole file name. */
function maySpellPath({ kind }: Area, { substitution, flags }: RewriteRule, isAfterChange: boolean): boolean {
  if (substitution === undefined || (!flags.has('r') && !/^https?:/i.test(substitution)) || kind === 'server')
    return false;
  return (
    isRelative(substitution) ||
    /_FILENAME|_ROOT/i.test(substitution) ||
    ((kind === 'section' || isAfterChange) && /\$\d/.test(substitution))
  );
}

function* reportsIn(site: Site, prober: Prober): Generator<LineReport> {
  for (const area of areasOf(site)) {
    let isAfterChange = false;
    for (const rule of rewriteRulesOf(area.layer).rules) {
      const { line, substitution = '' } = rule;
      const isSuspect = maySpellPath(area, rule, isAfterChange);
      isAfterChange ||= changesSubject(rule);
      const rootOf = ({ acts }: Outcome): string => {
        const pass = acts.findLast((act) => act.kind === 'redirect' && act.line === line)?.pass;
        return pass ? escapePath((pass.context?.root ?? pass.documentRoot).replace(/\/$/, '')) : '';
      };
      const leaks = (outcome: Outcome, { target }: { target: string }): boolean => {
        const root = rootOf(outcome);
        return (
          root !== '' &&
          !target.includes(root) &&
          !substitution.includes(root) &&
          parseUri(outcome.response.location ?? '')?.path.includes(`${root}/`) === true
        );
      };
      const found = isSuspect ? prober.find(site, samplesOfRewrite(area, rule).slice(0, 12), leaks) : undefined;
      if (!found) continue;
      const path = parseUri(found.outcome.response.location ?? '')?.path ?? '';
      const shown = site.files.lone?.isAssumed ? path.replace(rootOf(found.outcome), '/(the folder on disk)') : path;
      const remedy =
        isRelative(substitution) && area.kind === 'folder'
          ? 'start the target with a slash, or add RewriteBase'
          : 'build the target from %{REQUEST_URI}';
      yield {
        at: line,
        part: line.args[1],
        message: `${describeRequest(found.request)} is redirected to ${quote(shown)}, which is a path on disk and no URL of the site; ${remedy}`,
        witness: found.request,
      };
    }
  }
}

export default defineRule({
  id: 'leaked-file-path',
  severity: 'warning',
  summary: 'A redirect puts a path on disk into its URL',
  details:
    "In a folder, a relative target gets the folder's path put before it, and only RewriteBase takes that off again for a redirect. In <Location>, <Files> and <If>, a rule sees the whole file name.",
  wrong: `
<VirtualHost *:80>
    ServerName example.com
    DocumentRoot /srv/www
    <Directory /srv/www>
        RewriteEngine On
        RewriteRule ^old$ new.html [R=301,L]
    </Directory>
</VirtualHost>`,
  right: `
<VirtualHost *:80>
    ServerName example.com
    DocumentRoot /srv/www
    <Directory /srv/www>
        RewriteEngine On
        RewriteRule ^old$ /new.html [R=301,L]
    </Directory>
</VirtualHost>`,
  check(context) {
    const interest = interestIn(context, ['rewriterule'], true);
    const lines = interest.lines.filter(
      ({ parent }) => context.config.role === 'htaccess' || (parent && parent.key !== '<virtualhost'),
    );
    return oncePerLine(inEachSite(context, { ...interest, lines }, reportsIn));
  },
});
