import { groupBy, uniqueBy } from '../../collections';
import { textOf } from '../../load/node-queries';
import { escapeProxyPath } from '../../response/escaping';
import type { Site } from '../../response/site';
import type { Request } from '../../routing/request';
import { areasOf } from '../responses/areas';
import { ANY_NAME, classesOf } from '../responses/samples';
import { joinTraits, type Traits, traitsOfArea, traitsOfCondition } from '../responses/traits';
import type { Boundaries } from './boundaries';
import type { Both } from './comparer';
import type { Edit, Edits } from './line-edits';
import { around, endsOf, knownFilesOf, knownUrlsOf, mapKeysOf, withNames } from './paths';
import { type EditedSpot, editedSpotsOf, leadOf, type Spot, spotsOf, waysTo } from './spots';

/** A request to a site, less its address and port. Its path is in bytes, and not escaped unless it says so. */
export interface Probe extends Omit<Traits, 'host'>, Pick<Request, 'sni'> {
  readonly path: string;
  readonly isEscaped?: true;
  readonly host?: string | null;
}

type Manner = Omit<Probe, 'path'>;

/** What the model tells apart though no line names it. */
const COMMON_MANNERS: readonly Traits[] = [{ query: 'x=1' }, { method: 'POST' }, { client: '203.0.113.9' }];
const RARE_MANNERS: readonly Manner[] = [
  { query: 'q=a%20b&x=%2F' },
  { query: '' },
  { method: 'PUT' },
  { method: 'OPTIONS' },
  { method: 'TRACE' },
  { host: 'unknown.invalid' },
  { host: null },
  { sni: null },
  { sni: 'unknown.invalid' },
];

const TRIED_EACH_TIME = ['<if', '<elseif', '<files', 'require', 'setenvifexpr'];

/** Past this many lines, those that cannot meet an edited one are left out, and each gets fewer requests. */
const MANY = 200;
const MOST_RIVALS = 30;
const MOST_CROSSED = 40;

const distinct = <T>(items: readonly T[]): T[] => uniqueBy(items, (item) => JSON.stringify(item));

/** A port in the Host header, and a handshake under a neighbour's name. */
function mannersAmongSites({ server, model }: Site): Manner[] {
  const neighbours = new Set(
    model.vhosts.slice(0, 8).flatMap(({ name }) => (name && name !== server.name ? name : [])),
  );
  return [{ host: `${server.name ?? 'unknown.invalid'}:8080` }, ...[...neighbours].slice(0, 2).map((sni) => ({ sni }))];
}

const mayMeet = (a: string, b: string): boolean => a.startsWith(b) || b.startsWith(a);

function* crossed(paths: Iterable<string>, manners: readonly Manner[] = [{}]): Generator<Probe> {
  const all = manners.length > 1 ? [...paths] : paths;
  for (const manner of manners) for (const path of all) yield { path, ...manner };
}

/** The requests to try on one site, the likeliest to show a change first. */
export class Probes {
  /** What each request costs in lines that the responder tries and does not count. */
  readonly weight: number;
  private readonly sites: readonly Site[];
  private readonly edited: readonly EditedSpot[];
  private readonly spotsByEdit: ReadonlyMap<Edit, readonly EditedSpot[]>;
  /** The lines that an edited one may take requests from, leave them to, or get them from. */
  private readonly near: readonly Spot[];

  constructor(
    { before, after }: Both<Site>,
    private readonly edits: readonly Edits[],
    private readonly boundaries: Boundaries,
  ) {
    this.sites = [before, after];
    this.edited = this.sites.flatMap((site) => editedSpotsOf(site, edits));
    this.spotsByEdit = groupBy(this.edited, ({ edit }) => edit);
    const leads = [...new Set(this.edited.map(leadOf))];
    const isNear = (spot: Spot): boolean =>
      [leadOf(spot), spot.target()?.toLowerCase()].some(
        (own) => own !== undefined && leads.some((lead) => mayMeet(lead, own)),
      );
    const spots = spotsOf(after);
    this.weight = 8 * areasOf(after).reduce((sum, { layer }) => sum + layer.allOf(TRIED_EACH_TIME).length, 0);
    this.near = spots.length > MANY && leads.length > 0 && leads.length < MANY ? spots.filter(isNear) : spots;
  }

  /** For the edited lines, and for each line that they meet. A comparison that has not tried these is not done. */
  *needed(): Generator<Probe> {
    const { edited, near } = this;
    const isLong = edited.length > MANY;
    for (const spot of edited) yield* crossed(spot.paths().slice(0, 1), waysTo(spot));
    yield* crossed(['/', `/${ANY_NAME}`]);
    for (const spot of isLong && this.isOnlyOrderOfPrefixes() ? [] : edited)
      yield* crossed(spot.paths().slice(isLong ? -1 : 0), waysTo(spot).slice(0, isLong ? 1 : 6));
    yield* crossed(this.sites.flatMap(knownUrlsOf));
    for (const spot of near) yield* crossed(spot.paths().slice(0, near.length > MANY ? 1 : undefined), waysTo(spot));
    for (const spot of isLong ? edited.filter(({ area, line }) => line === area.layer.section) : edited)
      yield* crossed(spot.paths().slice(isLong ? -1 : 0), this.mannersOf(spot));
    if (isLong) return;
    yield* crossed(this.boundaries.ofEdits(edited));
    const keys = mapKeysOf(this.sites, this.edits);
    yield* crossed(keys.length > 0 ? withNames(this.pathsOf(near), keys) : []);
  }

  /** Just inside and outside the edited lines' regions, and where those cross others. */
  *nearby(): Generator<Probe> {
    const { edited, near } = this;
    if (edited.length > MANY) yield* crossed(this.boundaries.ofEdits(edited));
    for (const spot of edited) yield* crossed(around(spot.paths()), waysTo(spot).slice(0, 2));
    yield* crossed(this.sites.flatMap((site) => (near.length > MANY ? [] : classesOf(site).paths)));
    for (const spot of edited.slice(0, MOST_CROSSED)) {
      const lead = leadOf(spot);
      const rivals = near.filter((other) => mayMeet(lead, leadOf(other))).slice(0, MOST_RIVALS);
      yield* crossed(this.boundaries.ofOverlaps(spot, rivals), waysTo(spot).slice(0, 2));
    }
    yield* crossed(this.sites.flatMap(knownUrlsOf).map((url) => `${url.replace(/\/$/, '')}/${ANY_NAME}`));
    const slashed = this.pathsOf([...edited, ...near.slice(0, MOST_RIVALS)]).map(
      (path) => `${escapeProxyPath(path.replace(/\/?$/, '/'))}a%2Fb`,
    );
    // A method that nothing takes gets another status than a file that is missing.
    yield* crossed(slashed, [{ isEscaped: true }, { isEscaped: true, method: 'PUT' }]);
  }

  /** What takes two or more lines to reach. `typical` gives a path for each way that requests have gone so far. */
  *further(typical: () => readonly string[]): Generator<Probe> {
    const { edited, near, sites } = this;
    // Only these put a part of the path somewhere else, where an edited line or a known file may be.
    const carriers = near.filter(
      ({ line }) => line && /^(?:rewriterule|\w*aliasmatch)$/.test(line.key) && /[$%]/.test(textOf(line)),
    );
    const [own, others, carried] = [this.pathsOf(edited), this.pathsOf(near), this.pathsOf(carriers)];
    const named = distinct([...sites.flatMap((site) => classesOf(site).traits.slice(1)), ...COMMON_MANNERS]);
    const gates = distinct(edited.slice(0, MANY).flatMap((spot) => this.mannersOf(spot))).slice(0, MOST_CROSSED);
    const known = endsOf([...sites.flatMap(knownUrlsOf), ...knownFilesOf(sites[1] as Site)]);
    const ownCarried = own.filter((path) => carried.includes(path));
    const meeting = (): Set<string> => new Set([...own, ...typical()]);
    yield* crossed(withNames(ownCarried, known));
    yield* crossed(meeting(), [...gates, ...named]);
    yield* crossed(withNames(carried, [...endsOf(own), ...known]));
    yield* crossed(withNames(ownCarried, endsOf(others)));
    yield* crossed(around(carried));
    yield* crossed(typical(), [...RARE_MANNERS, ...mannersAmongSites(sites[1] as Site)]);
    yield* crossed([...meeting(), ...others], [...gates, ...named]);
    for (const spot of carriers.filter(({ conditions }) => conditions.length > 0))
      yield* crossed(withNames(spot.paths(), [...endsOf(own), ...known]), waysTo(spot).slice(0, 1));
    for (const [index, first] of [...gates, ...named].entries()) {
      const seconds = named.slice(Math.max(0, index - gates.length + 1));
      yield* crossed(
        typical(),
        seconds.map((second) => joinTraits(second, first)),
      );
    }
  }

  /** As when a list is sorted. Two prefixes that changed places show it at the longer one, with no path below it. */
  private isOnlyOrderOfPrefixes(): boolean {
    const isMoved = ({ before, after }: Edit): boolean => Boolean(before && after && textOf(before) === textOf(after));
    return (
      this.near.every(({ region }) => !region || 'prefix' in region) &&
      this.edited.every(({ region, edit }) => region && isMoved(edit))
    );
  }

  private pathsOf(spots: readonly Spot[]): string[] {
    return [...new Set(spots.slice(0, MANY).flatMap((spot) => spot.paths()))];
  }

  /** What turns the spot's own conditions each way. */
  private mannersOf(spot: EditedSpot): Traits[] {
    const { conditions, area, line, edit } = spot;
    const isArea = line === area.layer.section;
    const twins = this.spotsByEdit.get(edit) ?? [];
    const twin = line === edit.before || edit.before?.key === 'rewritecond' ? twins.at(-1) : undefined;
    const ways = waysTo(spot);
    return distinct([
      ...ways,
      ...conditions.flatMap(traitsOfCondition).map((each) => joinTraits(ways[0] ?? {}, each)),
      ...(twin ? this.boundaries.ofConditions(conditions, twin.conditions) : []),
      ...(isArea ? traitsOfArea(area).slice(0, MOST_CROSSED) : []),
      { ...ways[0], query: ways[0]?.query ?? 'x=1' },
    ]);
  }
}
