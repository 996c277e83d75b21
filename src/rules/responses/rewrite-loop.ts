import type { Loop } from '../../analysis/responses/loops';
import type { Evidence } from '../../analysis/responses/prober';
import type { Node } from '../../load/effective-config';
import { titleOf } from '../../load/node-queries';
import { fromBytes } from '../../patterns/bytes';
import { quote } from '../../text';
import { defineRule, type RuleContext } from '../engine/rule';
import { loopsIn, uncheckedLines } from '../support/loops';
import { describeRequest } from '../support/requests';
import { type LineReport, oncePerLine } from '../support/sites';

function remedyFor(line: Node, { outcome: { passes, acts } }: Evidence, series: string): string {
  if (line.key === 'fallbackresource') return 'name a file that exists, by its whole path';
  if (passes.length === 1)
    return acts.some(({ kind }) => kind === 'index')
      ? 'add [NS] to keep it off subrequests'
      : 'make sure that its result stops matching, or drop [N]';
  return `[L] ends only one pass, so ${series === '2.4' ? 'use [END], or ' : ''}add a RewriteCond that leaves the result out`;
}

function reportOf({ hops, lines: [first, ...others] }: Loop, { place, model }: RuleContext): LineReport {
  const evidence = hops[0] as Evidence;
  const line = first as Node;
  const { request, outcome } = evidence;
  const result = outcome.passes[1] && `, first to ${quote(fromBytes(outcome.passes[1].uri))}`;
  const how = others[0] ? `this ${titleOf(line)} and the line at ${place(others[0])}` : `this ${titleOf(line)}`;
  return {
    at: line,
    message: `${describeRequest(request)} is sent on by ${how} again and again${result ?? ''}, until Apache answers 500; ${remedyFor(line, evidence, model.series)}`,
    related: others.map((each) => ({ at: each, message: 'this is in the loop too' })),
    rival: others[0],
    witness: request,
  };
}

export default defineRule({
  id: 'rewrite-loop',
  severity: 'warning',
  summary: 'Internal redirects never end, so the request gets 500',
  details:
    'In a folder, [L] ends one pass, and a changed URL starts another. A loop of [N], or a FallbackResource that is itself missing, counts too. The loop must be there whichever files exist, unless --path-map says which do.',
  wrong: `
<VirtualHost *:80>
    ServerName example.com
    DocumentRoot /srv/www
    <Directory /srv/www>
        RewriteEngine On
        RewriteRule ^(.*)$ index.php/$1 [L]
    </Directory>
</VirtualHost>`,
  right: `
<VirtualHost *:80>
    ServerName example.com
    DocumentRoot /srv/www
    <Directory /srv/www>
        RewriteEngine On
        RewriteRule ^(.*)$ index.php/$1 [END]
    </Directory>
</VirtualHost>`,
  *check(context) {
    const loops = loopsIn(context).filter(({ isInternal }) => isInternal);
    yield* oncePerLine(loops.map((loop) => reportOf(loop, context)));
    // One search serves both rules, and one of them says what it left.
    if (context.options.levels.get('redirect-loop') === 'off') yield* uncheckedLines(context);
  },
});
