import type { Node } from '../../load/effective-config';
import { hostRulesIn } from '../../response/mod-access-compat';
import { authorizationIn, linesOfRequirement, type Requirement } from '../../response/mod-authz-core';
import { rewriteRulesOf } from '../../response/mod-rewrite/rules';
import { folderRewritesIn } from '../../response/mod-rewrite/settings';
import type { Outcome } from '../../response/response';
import { keywordOf, type Layer, type Scope } from '../../response/scope';
import type { Site } from '../../response/site';
import { isUnder } from '../../routing/prefix-index';
import type { Request } from '../../routing/request';
import { type Area, areasOf, folderPart, ownAreasOf } from './areas';
import { isLimited, saysAll } from './closed-folders';
import { foldersDownTo } from './htaccess-files';
import { ALL_PATHS } from './line-order';
import { acted, type Prober } from './prober';
import { plainlyCovers } from './regions';
import { ANY_NAME, atAndUnder, knownPathsIn, type Sample } from './samples';
import { traitsOfAccessLine } from './traits';

/** A line that is meant to keep somebody out, and what lets them in all the same. */
export interface Undoing {
  readonly guard: Node;
  /** `beside`: in the same section. `replaced`: in a later one. `dropped`: the first line of a subfolder's rules. */
  readonly how: 'beside' | 'replaced' | 'dropped';
  readonly by: Node;
  readonly request: Request;
}

const isOpenGrant = (requirement: Requirement): boolean =>
  'line' in requirement && !requirement.isNegated && /^all granted$/i.test(requirement.line.syntax.values.join(' '));

/** The `Require all granted` that makes the requirement hold for every request. */
function openGrantIn(requirement: Requirement): Node | undefined {
  if ('line' in requirement)
    return isOpenGrant(requirement) && !isLimited(requirement.line) ? requirement.line : undefined;
  const grants = requirement.isNegated ? [] : requirement.parts.map(openGrantIn);
  return requirement.needs === 'any' || grants.every(Boolean) ? grants.find(Boolean) : undefined;
}

/** The `Allow from all` that outweighs every `Deny`, or the `Satisfy Any` where nothing is denied. */
function openHostLine(lines: readonly Node[]): Node | undefined {
  const isAllowLast = (keywordOf(lines.findLast(({ key }) => key === 'order')) ?? 'deny,allow') === 'deny,allow';
  const allowsAll = lines.find((line) => line.key === 'allow' && saysAll(line));
  if (lines.some((line) => isLimited(line) || line.unresolved)) return undefined;
  if (lines.some(({ key }) => key === 'deny')) return isAllowLast ? allowsAll : undefined;
  return allowsAll ?? (isAllowLast ? lines[0] : undefined);
}

const satisfyAnyIn = (lines: readonly Node[]): Node | undefined =>
  openHostLine(lines) && lines.findLast((line) => line.key === 'satisfy' && keywordOf(line) === 'any');

/** The URL prefixes that hold all of an area; undefined where it may be anywhere. */
function extentOf({ kind, section, paths, outer }: Area): readonly string[] | undefined {
  if (kind === 'folder' || (section?.line.key === '<location' && !section.pattern && !section.fits)) return paths;
  const prefix =
    section?.line.key.startsWith('<location') && !section.pattern?.ignoresCase ? section.pattern?.prefix : undefined;
  return prefix ? [folderPart(prefix)] : outer && extentOf(outer);
}

/** Whether a later section applies wherever the area does. One that opens less is meant to. */
function covers(later: Area, area: Area): boolean {
  const { section, kind, layer } = later;
  if (kind === 'folder') return area.kind === 'folder' && layer.path === area.layer.path;
  if (!section || section.isUnknown) return false;
  if (section.line.key === '<location' && !section.pattern && !section.fits)
    return (extentOf(area) ?? ['/']).every((path) => isUnder(path, section.source));
  const region = section.pattern && { pattern: section.pattern, isNegated: false };
  if (region && section.line.key.startsWith('<location') && plainlyCovers(region, ALL_PATHS, 'slash')) return true;
  const isAround = later.outer?.kind === 'server' || later.outer === area.outer;
  const takesAnyName = region ? plainlyCovers(region, ALL_PATHS, 'bare') : section.source === '*';
  if (isAround && takesAnyName && [later, area].every((each) => each.section?.line.key.startsWith('<files')))
    return true;
  const isSameKind = section.line.key === area.section?.line.key && section.source === area.section.source;
  return isSameKind && isAround;
}

/** A vhost that says again, and otherwise, what the main server said of the same place means to overrule it. */
const overrules = (later: Area, area: Area): boolean =>
  later.section !== undefined &&
  area.section !== undefined &&
  later.section.line.key === area.section.line.key &&
  later.section.source === area.section.source &&
  later.outer?.layer !== area.outer?.layer;

const isLetIn = ({ acts, passes }: Outcome, layer: Layer): boolean =>
  passes[0]?.scope.layers.includes(layer) === true &&
  !acts.some(({ kind, pass }) => pass === passes[0] && kind === 'deny') &&
  passes[0].isChecked;

function samplesFor(area: Area, guard: Node): Sample[] {
  const { site, kind, layer } = area;
  const known =
    kind === 'folder' && area.paths[0]
      ? knownPathsIn(site, layer.path ?? '', 0)
          .slice(0, 1)
          .map((name) => area.paths[0] + name)
      : [];
  const paths = [
    ...known,
    ...area.paths.slice(0, 3).flatMap((path) => (kind === 'folder' ? atAndUnder(path) : [path])),
  ];
  const lines = [guard, guard.parent ?? guard].filter((line) => line.key === 'deny' || line.key.startsWith('<limit'));
  const traits = lines
    .flatMap(traitsOfAccessLine)
    .filter(
      ({ method }) => !method || guard.parent?.syntax.values.includes(method) === (guard.parent?.key === '<limit'),
    );
  return paths.map((path) => ({ ...traits[0], path }));
}

function openRequirement(scope: Scope): Node | undefined {
  const { requirement, merging } = authorizationIn(scope) ?? {};
  return (
    (requirement && merging !== 'and' ? openGrantIn(requirement) : undefined) ?? satisfyAnyIn(hostRulesIn(scope) ?? [])
  );
}

/** The guard of each kind that the area has, and what in any one scope would open it. */
function guardsOf({
  scope,
}: Area): { guard: Node; openIn(other: Scope): Node | undefined; isIn(other: Scope): boolean }[] {
  const requirement = authorizationIn(scope)?.requirement;
  const required =
    requirement &&
    linesOfRequirement(requirement).find(({ syntax }) => !/^all granted$/i.test(syntax.values.join(' ')));
  const denial = hostRulesIn(scope)?.find(({ key }) => key === 'deny');
  return [
    ...(required
      ? [{ guard: required, openIn: openRequirement, isIn: (other: Scope) => authorizationIn(other) !== undefined }]
      : []),
    ...(denial
      ? [
          {
            guard: denial,
            openIn: (other: Scope) => openHostLine(hostRulesIn(other) ?? []),
            isIn: (other: Scope) => hostRulesIn(other) !== undefined,
          },
        ]
      : []),
  ];
}

/** The guards of a site, its own or the main server's. One that it does not undo is given with nothing. */
export function* guardsIn(prober: Prober, site: Site): Generator<[Node, Undoing | undefined]> {
  const areas = areasOf(site);
  const openers = areas.filter(({ scope }) => authorizationIn(scope) ?? hostRulesIn(scope));
  const grants = openers.filter(({ scope }) => openRequirement(scope) ?? openHostLine(hostRulesIn(scope) ?? []));
  for (const area of openers) {
    if (prober.effort.stopsAt(area.layer.lines[0])) return;
    // The whole disk is closed so that parts of it can be opened.
    if (area.kind === 'server' || (area.section && area.layer.path === '/' && area.kind === 'folder')) continue;
    const own = guardsOf(area).map((each) => {
      const { guard, openIn } = each;
      prober.effort.spend(grants.length);
      const others = [
        area,
        ...grants.filter((later) => later !== area && covers(later, area) && !overrules(later, area)),
      ];
      for (const other of others) {
        const by = openIn(other.scope);
        const isLater = ({ passes }: Outcome): boolean => {
          const layers = passes[0]?.scope.layers ?? [];
          return layers.indexOf(other.layer) >= layers.indexOf(area.layer);
        };
        const found =
          by &&
          prober.find(site, samplesFor(area, guard), (outcome) => isLetIn(outcome, area.layer) && isLater(outcome));
        if (found)
          return {
            guard,
            undoing: { guard, how: other === area ? 'beside' : 'replaced', by, request: found.request } as const,
          };
      }
      return { guard, undoing: undefined };
    });
    for (const { guard, undoing } of own) if (undoing || area.paths.length > 0) yield [guard, undoing];
  }
}

/** A subfolder's rules replace its parent's, and so give out a file that one of those forbids. */
export function* droppedDenialsIn(prober: Prober, site: Site): Generator<Undoing> {
  const forbids = ({ layer }: Area): boolean => rewriteRulesOf(layer).rules.some(({ endsWith }) => endsWith === 403);
  const folders = areasOf(site).filter(({ kind }) => kind === 'folder');
  const forbidding = new Set(folders.filter(forbids).map(({ layer }) => layer.path));
  for (const area of forbidding.size > 0 ? ownAreasOf(site) : []) {
    const { layer, kind, scope, paths } = area;
    const folder = layer.path ?? '';
    if (
      kind !== 'folder' ||
      !paths[0] ||
      !folderRewritesIn(scope) ||
      !foldersDownTo(folder)
        .slice(0, -1)
        .some((each) => forbidding.has(each))
    )
      continue;
    if (prober.effort.stopsAt(layer.lines[0])) return;
    const without = new Set([layer.section ?? (layer.config.top[0] as Node)]);
    const names = site.files.kindOf(folder.slice(0, -1)) ? knownPathsIn(site, folder, 1) : [ANY_NAME];
    for (const request of names.flatMap((name) => prober.requestsFor(site, { path: paths[0] + name }))) {
      const before = prober.always(request, ({ response }) => response.status === 403, without);
      const guard = before?.acts.find(({ kind, line }) => kind === 'status' && line?.key === 'rewriterule')?.line;
      const isGivenOut = (outcome: Outcome): boolean =>
        outcome.response.file === folder + request.target.slice(paths[0]?.length) && !acted(outcome, guard as Node);
      if (!guard || !prober.always(request, isGivenOut)) continue;
      yield { guard, how: 'dropped', by: layer.lines.find(({ key }) => key.startsWith('rewrite')) as Node, request };
      break;
    }
  }
}
