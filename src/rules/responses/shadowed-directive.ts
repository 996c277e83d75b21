import { nextRequest } from '../../analysis/responses/following';
import { acted, type Prober } from '../../analysis/responses/prober';
import { type Shadow, shadowsIn } from '../../analysis/responses/shadows';
import { ALIAS_KEYS, PROXY_KEYS } from '../../apache/mapping-keys';
import { isStockAlias } from '../../apache/packages';
import { REDIRECT_KEYS, splitRedirect } from '../../apache/redirect-syntax';
import { cached, groupBy } from '../../collections';
import type { Node } from '../../load/effective-config';
import { enclosingVhost, textOf, titleOf } from '../../load/node-queries';
import { isSameResponse, type Outcome, type Response } from '../../response/response';
import type { Site } from '../../response/site';
import { type Request, urlOfRequest } from '../../routing/request';
import { listOf, plural, quote } from '../../text';
import { defineRule, type RuleContext } from '../engine/rule';
import { describeRequest } from '../support/requests';
import { deadInEveryUse, inEachSite, type LineReport, writtenKey } from '../support/sites';

const KEYS = ['rewriterule', ...PROXY_KEYS, ...REDIRECT_KEYS, ...ALIAS_KEYS];

const stageOf = ({ key }: Node): number =>
  [['rewriterule'], PROXY_KEYS, REDIRECT_KEYS, ALIAS_KEYS].findIndex((keys) => keys.includes(key));

function sourceOf(line: Node): string {
  if (switchOf(line) !== line) return line.parent?.syntax.values.at(-1) ?? '';
  return (stageOf(line) === 2 ? splitRedirect(line.args).source?.value : line.syntax.values[0]) ?? '';
}

const describe = (line: Node): string => `${titleOf(line)} ${quote(sourceOf(line))}`;

/** It is there for a server that lacks what the other line needs. */
const isFallback = (line: Node, winner: Node): boolean =>
  winner.guard.assumes.some((each) => !line.guard.assumes.includes(each)) ||
  (winner.guard.conditional && winner.guard !== line.guard && stageOf(winner) !== stageOf(line));

function remedyFor({ line, isNarrower }: Shadow, winner: Node): string {
  if (stageOf(line) === stageOf(winner)) {
    if (switchOf(winner) !== winner && line.parent !== winner.parent)
      return `the last <Location> wins, so ${switchOf(line) === line ? 'put it in one' : 'move its section'} below that one`;
    if (isNarrower) return 'move it above that line';
    return line.key === 'rewriterule'
      ? 'remove one, or give the first a RewriteCond, which holds for one rule only'
      : 'remove one of the two';
  }
  if (stageOf(winner) === 1)
    return `ProxyPass is tried first wherever it stands, so put "ProxyPass ${line.key.endsWith('match') ? 'PATH' : sourceOf(line)} !" above it`;
  if (stageOf(winner) === 2)
    return 'Redirect is tried first wherever it stands, so leave this path out of it with RedirectMatch';
  return 'rules are tried first wherever they stand, so leave this path out of that one with a RewriteCond';
}

interface Comparison {
  readonly request: Request;
  /** `same`: the line would have changed nothing. `upgraded`: the request goes to HTTPS, which is not here. */
  readonly verdict: 'same' | 'upgraded' | 'differs';
}

/** Where a redirect leads, less what makes no difference to the visitor. */
const pageOf = ({ location }: Response): string | undefined =>
  location?.replace(/^https:|#$/g, (part) => (part === '#' ? '' : 'http:')).replace(/^(http:\/\/[^/]+)\/$/, '$1');

/** A line with no path of its own goes with its section. */
const switchOf = (line: Node): Node =>
  stageOf(line) > 0 && line.parent?.key.startsWith('<location') ? line.parent : line;

/** With no files to go by, two paths would both seem to be missing. */
const fileOf = ({ response, passes }: Outcome): string | undefined =>
  response.status === 404 || response.status === 403
    ? `${passes.at(-1)?.filename}${passes.at(-1)?.pathInfo}`
    : undefined;

const isByStatus = ({ acts }: Outcome): boolean =>
  acts.some(({ kind, line }) => kind === 'status' && line && stageOf(line) >= 0);

const copiesAmong = cached((lines: readonly Node[]) => groupBy(lines, textOf));

/** The line, and those beside it that say the same. A long list may have many. */
function copiesOf({ model }: Site, line: Node): readonly Node[] {
  return (
    (line.parent ? copiesAmong(line.parent.children) : copiesAmong(model.config.top))
      .get(textOf(line))
      ?.concat(line) ?? [line]
  );
}

/** Runs one of its requests with and without the lines that hide it. */
function compare(prober: Prober, site: Site, { line, by }: Shadow, request: Request): Comparison | undefined {
  const now = prober.likeliest(request);
  if (acted(now, line) || !by.some((winner) => acted(now, winner))) return undefined;
  const without = new Set(by.map(switchOf));
  let meant: Outcome = prober.likeliest(request, without);
  // Other lines may hide it too.
  for (let round = 0; round < 3 && !acted(meant, line); round++) {
    const takers = meant.acts.flatMap((act) => (act.line && stageOf(act.line) >= 0 ? act.line : []));
    for (const each of takers.flatMap((taker) => copiesOf(site, taker))) if (each !== line) without.add(switchOf(each));
    prober.effort.spend(without.size);
    meant = prober.likeliest(request, without);
  }
  if (!acted(meant, line)) return undefined;
  const next = nextRequest(prober, request, now);
  const arrival = next && prober.likeliest(next);
  const isAlike = (other: Outcome): boolean =>
    other.response.location === undefined
      ? isSameResponse(other.response, meant.response) && (isByStatus(other) || fileOf(other) === fileOf(meant))
      : pageOf(other.response) === pageOf(meant.response);
  if (isAlike(now) || (arrival && isAlike(arrival))) return { request, verdict: 'same' };
  const isUpgrade = now.response.location === urlOfRequest({ ...request, port: 443 }) && site.leansOnDefaults;
  return { request, verdict: isUpgrade && !next ? 'upgraded' : 'differs' };
}

function firstDifference(prober: Prober, site: Site, shadow: Shadow, requests: Request[]): Comparison | undefined {
  for (const request of requests) {
    const comparison = compare(prober, site, shadow, request);
    if (comparison && comparison.verdict !== 'same') return comparison;
  }
  return undefined;
}

interface Hidden extends LineReport {
  readonly winner: Node;
}

function* hiddenIn(site: Site, prober: Prober, { place }: RuleContext): Generator<Hidden> {
  for (const shadow of shadowsIn(site, prober.effort)) {
    const { line, by, samples, isLastResort, isNarrower, restsOnFiles } = shadow;
    const [winner] = by as [Node];
    if (isLastResort || by.some((each) => isFallback(line, each))) continue;
    // Nobody wrote a package's own aliases, or misses them behind a proxy.
    if (!enclosingVhost(line) && isStockAlias(line.syntax.values)) continue;
    // A line that is written twice does the same both times.
    if (by.length === 1 && !isNarrower && switchOf(line) === line && textOf(line) === textOf(winner)) continue;
    const sites = site.server.node
      ? [site]
      : [site, ...site.model.vhosts.slice(0, 3).map((each) => prober.responder.siteOf(each))];
    const requests = sites.flatMap((each) => samples.slice(0, 6).flatMap((sample) => prober.requestsFor(each, sample)));
    const shown = firstDifference(prober, site, shadow, requests.slice(0, 8));
    if (!shown) continue;
    const winners =
      by.length === 1
        ? `${describe(winner)} at ${place(winner)} takes`
        : `the lines at ${listOf(by.slice(0, 3).map(place), 'and')} take`;
    yield {
      at: line,
      winner,
      severity: shown.verdict === 'upgraded' ? 'info' : undefined,
      message: `${describe(line)} never acts, as ${winners} all its requests, such as ${describeRequest(shown.request)}${restsOnFiles ? ', for which there is no file' : ''}; ${remedyFor(shadow, winner)}`,
      related: by.map((each) => ({ at: each, message: 'this takes them' })),
      witness: shown.request,
    };
  }
}

/** One line that hides many is one mistake. */
function joined([first, ...others]: readonly Hidden[]): LineReport {
  const report = first as Hidden;
  if (others.length === 0) return report;
  return {
    ...report,
    message: `${report.message} (${plural(others.length, 'more line')} ${others.length === 1 ? 'is' : 'are'} hidden by it too)`,
    related: [
      ...(report.related ?? []),
      ...others.slice(0, 20).map(({ at }) => ({ at, message: 'this is hidden too' })),
    ],
  };
}

export default defineRule({
  id: 'shadowed-directive',
  severity: 'warning',
  summary: 'Other lines take every request that an Alias, Redirect, ProxyPass or RewriteRule could',
  details:
    'Apache tries RewriteRule, then ProxyPass, then Redirect, then Alias, wherever they stand; within each kind the first match wins. In <Location> the last wins. The line must be dead for every request and in every vhost that includes it. The rule is quiet where the line would have given the same response, is a fallback for a module that may be absent, or is a last catch-all. It is only info behind a redirect to an HTTPS site that is not here.',
  wrong: `
<VirtualHost *:80>
    ServerName example.com
    ProxyPass / http://127.0.0.1:3000/
    ProxyPass /api/ http://127.0.0.1:4000/
</VirtualHost>`,
  right: `
<VirtualHost *:80>
    ServerName example.com
    ProxyPass /api/ http://127.0.0.1:4000/
    ProxyPass / http://127.0.0.1:3000/
</VirtualHost>`,
  *check(context) {
    const all = context.config.allOf(KEYS);
    const inMain = all.some((line) => !enclosingVhost(line));
    // A line needs another in its server to hide it.
    const lines = inMain
      ? all
      : [...groupBy(all, enclosingVhost).values()].flatMap((own) => (own.length > 1 ? (own[0] as Node) : []));
    const found = inEachSite(context, { lines, keys: KEYS }, (site, prober) => hiddenIn(site, prober, context));
    const dead = deadInEveryUse(context, found);
    for (const same of groupBy(dead, ({ winner, severity }) => `${writtenKey(winner)} ${severity}`).values())
      yield joined(same);
  },
});
