import { servedHtaccessFiles } from '../../analysis/responses/areas';
import { mappedHtaccessFiles } from '../../analysis/responses/htaccess-files';
import { firstLineOf, Prober } from '../../analysis/responses/prober';
import { shapesOf } from '../../analysis/responses/site-shapes';
import { cached, getOrAdd } from '../../collections';
import type { Config, Node } from '../../load/effective-config';
import type { Server } from '../../model/servers';
import type { Site } from '../../response/site';
import { writtenPlace } from '../../source/locate';
import type { Span } from '../../source/source';
import type { Report, Rule, RuleContext } from '../engine/rule';

export interface LineReport extends Report {
  readonly at: Node;
}

const probers = new WeakMap<RuleContext, Prober>();

export function proberOf(context: RuleContext): Prober {
  const prober =
    probers.get(context) ??
    new Prober(context.router, () => context.reachability, { place: context.place, isWary: true });
  probers.set(context, prober);
  return prober;
}

export const hasLeftAny = (context: RuleContext): boolean => probers.get(context)?.effort.hasLeftAny === true;

/** The first line that has been left unchecked since this was last asked. */
export const firstLeft = (context: RuleContext): Node | undefined => probers.get(context)?.effort.settle();

/** The rule, with one info for where it stopped early. */
export const sayingWhatIsLeft = (rule: Rule): Rule => ({
  ...rule,
  *check(context) {
    yield* rule.check(context);
    const at = firstLeft(context);
    const message = `this takes too many steps to follow, so it and some later lines were not checked for ${rule.id}; simplify the patterns, or lint the sites one by one`;
    if (at) yield { at, severity: 'info', message };
  },
});

export interface Interest {
  /** A site is looked at if it has one of these lines. */
  readonly lines: readonly Node[];
  /** Or if it serves a known `.htaccess` file with one of these directives. */
  readonly keys: readonly string[];
  /** The main server's lines make every vhost worth a look. */
  readonly isInherited?: boolean;
}

export const interestIn = ({ config }: RuleContext, keys: readonly string[], isInherited = false): Interest => ({
  lines: config.allOf(keys),
  keys,
  isInherited,
});

function* serversFor(context: RuleContext, { lines, keys, isInherited }: Interest): Generator<Server> {
  const { model, config } = context;
  const hasFiles = keys.length > 0 && mappedHtaccessFiles(config).length > 0;
  if (lines.length === 0 && !hasFiles) return;
  const owners = new Set(lines.map((line) => model.serverOf(line)));
  const isForAll = isInherited && owners.has(model.main);
  const servesFile = (server: Server): boolean => {
    const { responder, effort } = proberOf(context);
    const files = servedHtaccessFiles(responder.siteOf(server));
    effort.spend(files.length);
    return effort.isSpent || files.some((file) => keys.some((key) => file.config.all(key).length > 0));
  };
  for (const server of [...model.vhosts, model.main])
    if (isForAll || owners.has(server) || (hasFiles && servesFile(server))) yield server;
}

/** A vhost's analysis goes over the main server's sections and mappings again, and over the files that it serves. */
const sharedPartsOf = cached(
  ({ top }: Config) =>
    top.filter(({ key }) => /^(?:<(?!virtualhost)|redirect|rewriterule|proxypass)|alias/.test(key)).length,
);

const STEPS_PER_PART = { first: 16, again: 2 };
/** Thousands of parts that are kept for each of many sites fill the heap, and each then takes longer. */
const CROWDED = { sites: 4, parts: 2_000 };
const visitedIn = cached((_: Config) => new Set<Site>());

function stepsToVisit(site: Site): number {
  const { config } = site.model;
  const parts = site.base ? sharedPartsOf(config) + 4 * servedHtaccessFiles(site).length : 0;
  const visited = visitedIn(config);
  if (visited.has(site)) return STEPS_PER_PART.again * parts;
  const crowding = visited.add(site).size > CROWDED.sites ? Math.max(1, parts / CROWDED.parts) : 1;
  return STEPS_PER_PART.first * parts * crowding;
}

/** The same for each time that a file is included or a macro used. */
export function writtenKey(span: Span): string {
  const { source, start } = writtenPlace(span);
  return `${start} ${source.path}`;
}

/** Checks each site that is of interest, but for those with the shape of one that had nothing to report. */
export function* inEachSite<T>(
  context: RuleContext,
  interest: Interest,
  check: (site: Site, prober: Prober) => Iterable<T>,
): Generator<T> {
  const cleanShapes = new Set<string | undefined>();
  for (const server of serversFor(context, interest)) {
    // One that no request reaches has nothing to report, whatever it says.
    const shape = shapesOf(context.model)(server)?.concat(context.reachability.reaches(server) ? '' : ' unreached');
    if (shape !== undefined && cleanShapes.has(shape)) continue;
    const prober = proberOf(context);
    const site = prober.responder.siteOf(server);
    if (prober.effort.stopsAt(firstLineOf(site))) return;
    const found = [...check(site, prober)];
    prober.effort.spend(stepsToVisit(site));
    if (found.length === 0) cleanShapes.add(shape);
    yield* found;
  }
}

/** A file that several vhosts include has its mistake once. */
export function oncePerLine<T extends LineReport>(reports: Iterable<T>): T[] {
  const byLine = new Map<string, T>();
  for (const report of reports) {
    const key = `${writtenKey(report.at)} ${report.part ? report.part.start - report.at.start : ''}`;
    const known = byLine.get(key);
    if (!known || (!known.witness && report.witness)) byLine.set(key, report);
  }
  return [...byLine.values()];
}

const usesByKey = cached((_: Config) => new Map<string, Map<string, number>>());

function usesOf(config: Config, line: Node): number {
  const counts = getOrAdd(usesByKey(config), line.key, () => {
    const found = new Map<string, number>();
    for (const key of config.all(line.key).map(writtenKey)) found.set(key, (found.get(key) ?? 0) + 1);
    return found;
  });
  return counts.get(writtenKey(line)) ?? 1;
}

/** A line is dead only if it is dead wherever its file is included or its macro used. */
export function deadInEveryUse<T extends LineReport>({ config }: RuleContext, reports: Iterable<T>): T[] {
  const all = [...reports];
  const dead = new Map<string, Set<Node>>();
  for (const { at } of all) getOrAdd(dead, writtenKey(at), () => new Set()).add(at);
  return oncePerLine(all.filter(({ at }) => (dead.get(writtenKey(at))?.size ?? 0) >= usesOf(config, at)));
}
