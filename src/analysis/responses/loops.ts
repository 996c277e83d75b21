import type { Node } from '../../load/effective-config';
import { redirectsOf, sectionRedirectIn } from '../../response/mod-alias';
import { type RewriteRule, rewriteRulesOf } from '../../response/mod-rewrite/rules';
import type { Outcome } from '../../response/response';
import type { Site } from '../../response/site';
import { parseUri, type Request } from '../../routing/request';
import { type Area, areasOf } from './areas';
import { isDeadEnd } from './dead-ends';
import { connectionFor, nextRequest } from './following';
import { type Evidence, isSure, type Prober } from './prober';
import {
  atAndUnder,
  pathOfTarget,
  pathsOfPathRule,
  pathsOfRewrite,
  type Sample,
  samplesOfRewrite,
  samplesOfSite,
  samplesOfTargets,
} from './samples';

export interface Loop {
  /** The requests of one round. An internal loop has one. */
  readonly hops: readonly Evidence[];
  /** Those that keep it going, in the order they first act. */
  readonly lines: readonly Node[];
  /** Apache goes round by itself, and answers 500. */
  readonly isInternal: boolean;
  /** The URL is longer on each round. */
  readonly grows: boolean;
}

/** As many as browsers follow. */
const MOST_HOPS = 20;
/** For the requests that no one line suggests. It is shared among the sites, and each gets at most a fifth. */
const SURVEY_WORK = 1_000_000;
const ON_EACH_SITE = 200_000;

/** Every round passes through a redirect's target, so of a list longer than this little but the targets is asked for. */
const LONG_LIST = 100;

const keyOf = ({ port, host, target, method, client, headers }: Request): string =>
  `${port} ${host}${target} ${method} ${client} ${headers ? JSON.stringify(headers) : ''}`;

const isInternalLoop = ({ acts, response }: Outcome): boolean =>
  response.status === 500 && acts.some(({ kind }) => kind === 'limit');

/** Those of the last pass before the limit: the rules that changed the URL, or else what made the subrequests. */
function linesOfInternalLoop({ acts, passes }: Outcome): Node[] {
  const before = acts.slice(
    0,
    acts.findIndex(({ kind }) => kind === 'limit'),
  );
  const recent = before.filter(({ pass }) => passes.length < 3 || !passes.slice(0, -3).includes(pass)).slice(-50);
  const changing = recent.filter(
    ({ kind, line }) => line && (kind === 'fallback' || (kind === 'rewrite' && line.syntax.values[1] !== '-')),
  );
  const lines = (
    changing.length > 0 ? changing : recent.filter(({ kind }) => kind === 'rewrite' || kind === 'index')
  ).flatMap(({ line }) => line ?? []);
  return [...new Set(lines)];
}

/** A `DirectorySlash` has no line of its own, so the rewrite that led to its folder stands for it. */
function linesOfRedirect({ acts }: Outcome): Node[] {
  const last = acts.findLast(({ kind }) => kind === 'redirect' || kind === 'slash');
  if (last?.kind === 'redirect') return last.line ? [last.line] : [];
  return acts
    .filter(({ kind, line }) => kind === 'rewrite' && line?.syntax.values[1] !== '-')
    .flatMap(({ line }) => line ?? []);
}

/** Finds the requests that never get an answer: by internal redirects, or by the client's. */
export class Loops {
  private readonly blamed = new Set<Node>();
  private readonly tried = new Set<string>();
  private readonly elsewhere: Loops | undefined;
  private surveyWork = 0;

  constructor(private readonly prober: Prober) {
    const other = prober.elsewhere();
    this.elsewhere = other && new Loops(other);
  }

  /** A loop is given once, for the first site that is asked about and has it. */
  *of(site: Site): Generator<Loop> {
    const { prober } = this;
    let isWorthSurvey = false;
    for (const [line, samples] of prober.entrancesOf(site).length > 0 ? this.suspects(site) : []) {
      if (prober.effort.stopsAt(line)) return;
      isWorthSurvey = true;
      for (const sample of samples) if (!this.blamed.has(line)) yield* this.probe(site, sample);
    }
    const start = prober.effort.spent;
    const allowance = Math.min(ON_EACH_SITE, (SURVEY_WORK - this.surveyWork) / 5);
    for (const sample of isWorthSurvey && allowance > 1_000 ? samplesOfSite(site) : []) {
      if (prober.effort.spent - start > allowance || prober.effort.isSpent) break;
      yield* this.probe(site, sample);
    }
    this.surveyWork += prober.effort.spent - start;
  }

  /** The lines that send a request on within this Apache, each with requests that set it off or that it leads to. */
  private *suspects(site: Site): Generator<[Node, Sample[]]> {
    for (const area of areasOf(site)) {
      const { layer, scope } = area;
      const inArea = (): Sample[] => area.paths.flatMap(atAndUnder).map((path) => ({ path }));
      const { rules } = rewriteRulesOf(layer);
      for (const rule of rules) {
        const mayLoop = this.mayComeBack(site, rule.substitution) || rule.flags.has('n');
        if (!mayLoop) continue;
        const isIdle = rules.length > LONG_LIST && isDeadEnd(site, rule.substitution);
        yield [rule.line, isIdle ? [] : this.samplesFor(area, rule)];
      }
      const redirects = redirectsOf(layer);
      for (const rule of redirects) {
        if (!this.mayComeBack(site, rule.target)) continue;
        if (redirects.length > LONG_LIST && isDeadEnd(site, rule.target)) {
          yield [rule.line, []];
          continue;
        }
        const target = pathOfTarget(area, rule.target ?? '') ?? '/';
        const isFixed = redirects.length > LONG_LIST && !(rule.pattern && rule.target?.includes('$'));
        yield [rule.line, [target, ...(isFixed ? [] : pathsOfPathRule(rule))].map((path) => ({ path }))];
      }
      for (const line of [sectionRedirectIn(scope) ?? [], ...layer.all('fallbackresource')].flat())
        yield [line, inArea()];
      for (const line of layer.all('errordocument'))
        if (/^https?:/.test(line.syntax.values[1] ?? '')) yield [line, inArea()];
    }
  }

  private samplesFor(area: Area, rule: RewriteRule): Sample[] {
    const isLong = rewriteRulesOf(area.layer).rules.length > LONG_LIST;
    const targets = isLong && rule.flags.has('r') ? samplesOfTargets(area, rule) : undefined;
    if (targets) return targets;
    const target = pathOfTarget(area, rule.substitution ?? '');
    const paths = [...pathsOfRewrite(area, rule).slice(0, isLong ? 1 : undefined), ...(target ? [target] : [])];
    return samplesOfRewrite(area, rule, paths);
  }

  private mayComeBack(site: Site, target: string | undefined): boolean {
    const uri = target === undefined ? undefined : parseUri(target);
    if (!uri || /[$%]/.test(uri.host)) return target !== undefined;
    return this.prober
      .entrancesOf(site)
      .some(
        ({ connection: { ip, port }, host }) =>
          connectionFor(this.prober, uri, { ip, port, host }) !== undefined || this.isTestedFor(site, uri.host),
      );
  }

  /** An `.htaccess` file shows its own names only in its conditions. */
  private isTestedFor({ model: { config } }: Site, host: string): boolean {
    const name = host.replace(/^www\./, '');
    return (
      config.role === 'htaccess' &&
      config
        .all('rewritecond')
        .slice(0, 100)
        .some(
          ({ syntax }) =>
            /HOST|SERVER_NAME/i.test(syntax.values[0] ?? '') && syntax.values[1]?.replaceAll('\\', '').includes(name),
        )
    );
  }

  private *probe(site: Site, sample: Sample): Generator<Loop> {
    for (const request of this.prober.requestsFor(site, sample)) {
      const loop = this.follow(request, this.tried);
      if (
        !loop ||
        loop.lines.length === 0 ||
        loop.lines.some((line) => this.blamed.has(line)) ||
        !this.holdsElsewhere(loop)
      )
        continue;
      for (const line of loop.lines) this.blamed.add(line);
      yield loop;
    }
  }

  private holdsElsewhere({ hops: [first] }: Loop): boolean {
    if (!this.elsewhere || !first) return true;
    const { request } = first;
    return (
      this.elsewhere.follow({ ...request, target: this.elsewhere.prober.top + request.target }, new Set()) !== undefined
    );
  }

  /** `tried` has the requests that have been followed before, and gains these. */
  private follow(start: Request, tried: Set<string>): Loop | undefined {
    const { prober } = this;
    const hops: Evidence[] = [];
    const keys: string[] = [];
    for (let request: Request | undefined = start; request; ) {
      const key = keyOf(request);
      if (keys.includes(key)) return this.confirmed(hops.slice(keys.indexOf(key)), false);
      if (hops.length > MOST_HOPS) return this.confirmedGrowing(hops);
      if (tried.has(key)) return undefined;
      tried.add(key);
      const outcome = prober.likeliest(request);
      if (!isSure(outcome)) return undefined;
      if (isInternalLoop(outcome))
        return (
          prober.always(request, isInternalLoop) && {
            hops: [{ request, outcome }],
            lines: linesOfInternalLoop(outcome),
            isInternal: true,
            grows: false,
          }
        );
      keys.push(key);
      hops.push({ request, outcome });
      request = nextRequest(prober, request, outcome);
    }
    return undefined;
  }

  /** A URL that grows never comes back, but its lines do. */
  private confirmedGrowing(hops: readonly Evidence[]): Loop | undefined {
    const last = hops.at(-1) as Evidence;
    const [line] = linesOfRedirect(last.outcome);
    const from = hops.findIndex(({ outcome }) => linesOfRedirect(outcome)[0] === line);
    const isGrowing = (hops[from]?.request.target.length ?? 0) + 5 < last.request.target.length;
    return isGrowing ? this.confirmed(hops.slice(from), true) : undefined;
  }

  private confirmed(hops: readonly Evidence[], grows: boolean): Loop | undefined {
    const isAlways = hops.every(({ request, outcome }) =>
      this.prober.always(request, ({ response }) => response.location === outcome.response.location),
    );
    return isAlways
      ? { hops, lines: [...new Set(hops.flatMap(({ outcome }) => linesOfRedirect(outcome)))], isInternal: false, grows }
      : undefined;
  }
}
