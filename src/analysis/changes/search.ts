import { sampleOf } from '../../apache/wildcards';
import { getOrAdd, groupBy, uniqueBy } from '../../collections';
import type { Server } from '../../model/servers';
import { escapeProxyPath } from '../../response/escaping';
import type { Responder } from '../../response/responder';
import type { Handled } from '../../response/response';
import { normalHost, type Request } from '../../routing/request';
import { MOST_SITES_REPEATED } from '../listed-sites';
import { Reachability } from '../reachability';
import { Prober } from '../responses/prober';
import { Boundaries } from './boundaries';
import type { ChangedSite } from './changed-sites';
import { type Both, Comparer, type Shift } from './comparer';
import { type Probe, Probes } from './probes';

/** In the responder's units: about a second. Only the requests that are needed get more, by the line. */
const MOST_WORK = 1_600_000;
const WORK_PER_LINE = 220;
const MOST_WORK_OF_ALL = 4_000_000;
/** What sampling a site costs before any request is made. */
const WORK_PER_SITE = 1_000;
const MOST_TYPICAL = 40;
const MOST_REPEATED = 6;

type Door = Pick<Request, 'ip' | 'port' | 'host'>;

/** Returns whether the shift was news, which makes its request worth repeating on sites of the same shape. */
export type OnShift = (shift: Shift, site: ChangedSite) => boolean;

/** The lines that a request met, and how it ended. */
const wayOf = ({ outcomes: [first] }: Handled): string =>
  `${first?.response.status} ${first?.acts.map(({ kind, line }) => line?.order ?? kind)} ${first?.passes.map(
    ({ scope }) => scope.layers.map(({ section, path }) => section?.order ?? path),
  )}`;

/** One site's requests, which are tried in rounds so that every site has its likeliest before any has them all. */
interface Trial {
  readonly site: ChangedSite;
  readonly probes: Probes;
  readonly tried: Set<string>;
  readonly pathByWay: Map<string, string>;
  readonly telling: [Probe, Shift][];
}

/** Looks for requests that the changed sites answer differently, within a budget that counts steps and not time. */
export class Search {
  readonly comparer: Comparer;
  readonly boundaries = new Boundaries();
  /** Sites on which not even the edited lines could all be tried. */
  readonly unfinished = new Set<ChangedSite>();
  /** Sites on which they could, but not all their crossings with other lines. */
  readonly cutShort = new Set<ChangedSite>();
  /** How many sites got the same edit as another, and were counted with it. */
  unlisted = 0;
  private repeats = 0;
  private readonly probers: Both<Prober>;
  private readonly doors = new Map<ChangedSite, readonly Door[]>();
  private readonly start: number;
  private readonly budget: number;

  constructor(
    private readonly responders: Both<Responder>,
    private readonly onShift: OnShift,
  ) {
    this.comparer = new Comparer(responders);
    const proberOf = ({ router }: Responder): Prober => {
      let reachability: Reachability | undefined;
      return new Prober(router, () => (reachability ??= new Reachability(router)), { place: () => '' });
    };
    this.probers = { before: proberOf(responders.before), after: proberOf(responders.after) };
    const { config } = responders.after.files;
    const lines = config.keys.reduce((sum, key) => sum + config.all(key).length, 0);
    this.start = this.comparer.work;
    this.budget = Math.min(MOST_WORK_OF_ALL, MOST_WORK + WORK_PER_LINE * lines);
  }

  /** `isThorough` goes on to requests that take several lines to reach. */
  run(sites: readonly ChangedSite[], isThorough: boolean): void {
    const groups = [...groupBy(sites, (site) => site.shape ?? site).values()]
      .map((group) => group.slice(group.findIndex((site) => this.doorsOf(site).length > 0)))
      .filter(([first]) => first && this.doorsOf(first).length > 0);
    const trials = new Map<readonly ChangedSite[], Trial>();
    const rounds = [
      ({ probes }: Trial): Iterable<Probe> => probes.needed(),
      ({ probes }: Trial): Iterable<Probe> => probes.nearby(),
      ({ probes, pathByWay }: Trial): Iterable<Probe> =>
        probes.further(() => [...pathByWay.values()].slice(0, MOST_TYPICAL)),
    ].slice(0, isThorough ? undefined : 2);
    for (const [round, probesOf] of rounds.entries()) {
      for (const [index, group] of groups.entries()) {
        const left = this.start + (round === 0 ? this.budget : MOST_WORK) - this.comparer.work;
        // Most sites need less than their share, so each may take a few.
        const limit = this.comparer.work + Math.min(left, (4 * left) / (groups.length - index));
        const trial = left > 0 ? getOrAdd(trials, group, () => this.trialOf(group[0] as ChangedSite)) : undefined;
        if (trial && this.tryAll(trial, probesOf(trial), limit)) continue;
        for (const site of group) (round === 0 ? this.unfinished : this.cutShort).add(site);
      }
    }
    for (const [[, ...alike], trial] of trials) this.repeat(trial, trial.telling.length > 0 ? alike : []);
  }

  /** On the other sites of its shape. Past the first few, they are counted with the site that was searched. */
  private repeat({ site: searched, telling, probes }: Trial, alike: readonly ChangedSite[]): void {
    for (const site of alike) {
      const isAsked = this.repeats++ < MOST_SITES_REPEATED && this.comparer.work - this.start < MOST_WORK_OF_ALL;
      if (!isAsked && site.edits[0] !== searched.edits[0]) this.unlisted++;
      for (const [probe, shift] of telling.slice(0, MOST_REPEATED)) {
        if (isAsked) this.ask(site, probe, false, probes.weight);
        else this.onShift(shift, { ...searched, after: site.after });
      }
    }
  }

  private trialOf(site: ChangedSite): Trial {
    const { before, after } = this.responders;
    const sites = { before: before.siteOf(site.before), after: after.siteOf(site.after) };
    this.comparer.spend(WORK_PER_SITE + 5 * (sites.after.base?.layer.lines.length ?? 0));
    const probes = new Probes(sites, site.edits, this.boundaries);
    return { site, probes, tried: new Set(), pathByWay: new Map(), telling: [] };
  }

  private tryAll(trial: Trial, probes: Iterable<Probe>, limit: number): boolean {
    for (const probe of probes) {
      if (this.comparer.work > limit) return false;
      this.comparer.spend(2 + (probe.path.length >> 4));
      const isPlain = Object.keys(probe).length === 1;
      const key = isPlain ? probe.path : JSON.stringify(probe);
      if (trial.tried.has(key)) continue;
      trial.tried.add(key);
      const { way, news } = this.ask(trial.site, probe, isPlain, trial.probes.weight);
      if (news) trial.telling.push([probe, news]);
      if (isPlain) getOrAdd(trial.pathByWay, way, () => probe.path);
    }
    return true;
  }

  private ask(site: ChangedSite, probe: Probe, wantsWay = false, weight = 0): { way: string; news: Shift | undefined } {
    const { path, query, isEscaped, host, ...sender } = probe;
    const target = (isEscaped ? path : escapeProxyPath(path)) + (query === undefined ? '' : `?${query}`);
    let way = '';
    let news: Shift | undefined;
    for (const door of this.doorsOf(site)) {
      if ('sni' in sender && door.port === 80) continue;
      const request = { ...door, ...(host !== undefined && { host }), target, ...sender };
      if (host !== undefined && !this.leadsTo(site, request)) continue;
      const { before, after, shift } = this.comparer.compare(request);
      this.comparer.spend(weight * (before.outcomes.length + after.outcomes.length));
      if (shift && this.onShift(shift, site)) news ??= shift;
      if (wantsWay) way += wayOf(before) + wayOf(after);
    }
    return { way, news };
  }

  private leadsTo(site: ChangedSite, request: Request): boolean {
    const { before, after } = this.responders;
    return after.router.route(request).server === site.after && before.router.route(request).server === site.before;
  }

  /** Ways in that lead to the site on both sides. */
  private doorsOf(site: ChangedSite): readonly Door[] {
    return getOrAdd(this.doors, site, () => {
      if (site.handedOver) return [site.handedOver];
      const entrancesOf = (prober: Prober, server: Server): Door[] =>
        prober.entrancesOf(prober.responder.siteOf(server)).map(({ connection: { ip, port }, host }) => ({
          ip,
          port,
          host: port === 80 || port === 443 ? host : `${host}:${port}`,
        }));
      const leads = (door: Door): boolean => this.leadsTo(site, { ...door, target: '/' });
      const own = entrancesOf(this.probers.after, site.after);
      if (own.length > 0 && own.every(leads)) return own;
      const names = site.after.names.slice(0, 20).map(({ pattern }) => normalHost(sampleOf(pattern)));
      const others = [...own, ...entrancesOf(this.probers.before, site.before)].flatMap((door) =>
        [door.host, ...names, 'unknown.invalid', null].map((host) => ({ ...door, host })),
      );
      return uniqueBy(others.filter(leads), ({ ip, port }) => `${ip} ${port}`);
    });
  }
}
