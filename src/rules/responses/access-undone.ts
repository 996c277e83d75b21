import { saysAll } from '../../analysis/responses/closed-folders';
import { droppedDenialsIn, guardsIn, type Undoing } from '../../analysis/responses/undone-access';
import type { Node } from '../../load/effective-config';
import { distinctLines, enclosingVhost, titleOf, valuesOf } from '../../load/node-queries';
import { describeAccessLine } from '../../response/access';
import { quote } from '../../text';
import { defineRule, type RuleContext } from '../engine/rule';
import { describeRequest } from '../support/requests';
import { deadInEveryUse, hasLeftAny, inEachSite, interestIn, type LineReport, oncePerLine } from '../support/sites';

const spell = (line: Node): string => quote(`${titleOf(line)} ${valuesOf(line)}`);

function reportOf({ guard, how, by, request }: Undoing, { place }: RuleContext): LineReport {
  if (how === 'dropped')
    return {
      at: by,
      message: `this folder's rewrite lines replace those above it, so the [F] rule at ${place(guard)} no longer keeps out ${describeRequest(request)}; add "RewriteOptions InheritBefore"`,
      related: [{ at: guard, message: 'this is dropped' }],
      witness: request,
    };
  const isBeside = how === 'beside';
  const why =
    by.key === 'satisfy'
      ? 'makes the address enough, and no address is denied'
      : isBeside
        ? 'beside it is enough on its own'
        : 'is merged later and replaces it';
  const remedy =
    by.key === 'satisfy'
      ? 'remove that line, or add "Deny from all"'
      : by.key === 'allow' && isBeside
        ? 'use "Order allow,deny"'
        : isBeside
          ? 'remove that line, or put both in <RequireAll>'
          : 'remove that grant, or move it to a section that is merged before this one';
  const isBlanket = guard.key === 'deny' ? saysAll(guard) : /^all denied$/i.test(valuesOf(guard));
  return {
    at: guard,
    // Whoever wrote "all" both ways in one section wanted it open.
    severity: isBeside && isBlanket && by.key !== 'satisfy' && guard.parent === by.parent ? 'info' : undefined,
    message: `${spell(guard)} keeps nobody out, as ${isBeside ? spell(by) : describeAccessLine(by)} at ${place(by)} ${why}; ${remedy}`,
    related: [{ at: by, message: 'this lets everyone in' }],
    rival: by,
    witness: request,
  };
}

export default defineRule({
  id: 'access-undone',
  severity: 'warning',
  summary: 'A denial, login or [F] rule keeps nobody out of what it covers',
  details:
    "One of a section's Require lines is enough, and a later section's lines replace an earlier one's; <Location> is merged after <Directory> and <Files>. Satisfy Any with no Deny asks for no login. A subfolder's rewrite rules replace its parent's, which is reported if a file that the parent forbids is then given out. Opening a narrower path is deliberate, and so is a vhost's section that repeats one of the main server's.",
  wrong: `
<VirtualHost *:80>
    ServerName example.com
    DocumentRoot /srv/www
    <Location />
        Require all granted
    </Location>
    <Directory /srv/www/staff>
        Require ip 10.0.0.0/8
    </Directory>
</VirtualHost>`,
  right: `
<VirtualHost *:80>
    ServerName example.com
    DocumentRoot /srv/www
    <Directory /srv/www>
        Require all granted
    </Directory>
    <Directory /srv/www/staff>
        Require ip 10.0.0.0/8
    </Directory>
</VirtualHost>`,
  *check(context) {
    const { config } = context;
    const isGuard = (line: Node): boolean => !/^all granted$/i.test(valuesOf(line));
    const lines = [
      ...(distinctLines(config.all('require')).some(isGuard) ? config.all('require').filter(isGuard) : []),
      ...config.all('deny'),
    ];
    const holding = new Set<Node>();
    const undone = [
      ...inEachSite(context, { lines, keys: ['require', 'deny'], isInherited: true }, function* (site, prober) {
        for (const [guard, undoing] of prober.entrancesOf(site).length > 0 ? guardsIn(prober, site) : []) {
          if (undoing) yield undoing;
          else holding.add(guard);
        }
      }),
    ];
    // A site that was not looked at may be one where the main server's line holds.
    const mayHold = (guard: Node): boolean => holding.has(guard) || (hasLeftAny(context) && !enclosingVhost(guard));
    yield* deadInEveryUse(
      context,
      undone.filter(({ guard }) => !mayHold(guard)).map((each) => reportOf(each, context)),
    );
    const dropped = inEachSite(context, interestIn(context, ['rewriteengine', 'rewriterule']), (site, prober) =>
      droppedDenialsIn(prober, site),
    );
    yield* oncePerLine([...dropped].map((each) => reportOf(each, context)));
  },
});
