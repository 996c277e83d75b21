import type { Node } from '../../load/effective-config';
import { hostRulesIn } from '../../response/mod-access-compat';
import { authorizationIn, linesOfRequirement, type Requirement } from '../../response/mod-authz-core';
import type { Outcome } from '../../response/response';
import { isLimit, keywordOf, type Scope } from '../../response/scope';
import type { Site } from '../../response/site';
import { isUnder } from '../../routing/prefix-index';
import type { Request } from '../../routing/request';
import { type Area, areasOf, type Mount } from './areas';
import { sectionsOver } from './htaccess-files';
import type { Prober } from './prober';
import { atAndUnder } from './samples';

export function isLimited(line: Node): boolean {
  return line.parent !== undefined && (isLimit(line.parent) || isLimited(line.parent));
}

export const saysAll = (line: Node): boolean =>
  line.syntax.values.slice(1).some((word) => word.toLowerCase() === 'all');

function mayGrant(requirement: Requirement): boolean {
  if (requirement.isNegated) return true;
  if ('line' in requirement) {
    const { line, provider, values } = requirement;
    return provider !== 'all' || values[0]?.toLowerCase() !== 'denied' || isLimited(line) || line.unresolved;
  }
  return requirement.needs === 'all' ? requirement.parts.every(mayGrant) : requirement.parts.some(mayGrant);
}

const satisfiesAny = (scope: Scope): boolean =>
  (hostRulesIn(scope) ?? []).some((line) => line.key === 'satisfy' && keywordOf(line) === 'any');

/** The line by which `Require` lets nobody in, whoever asks and however. */
function closedByRequire(scope: Scope): Node | undefined {
  const requirement = authorizationIn(scope)?.requirement;
  if (!requirement || mayGrant(requirement) || satisfiesAny(scope)) return undefined;
  return linesOfRequirement(requirement).find(({ syntax }) => /^all denied$/i.test(syntax.values.join(' ')));
}

/** The same for `Order`, `Allow` and `Deny`. */
function closedByHost(scope: Scope): Node | undefined {
  const lines = hostRulesIn(scope) ?? [];
  if (satisfiesAny(scope) || lines.some((line) => isLimited(line) || line.unresolved)) return undefined;
  const order = lines.findLast(({ key }) => key === 'order');
  const denial = lines.find((line) => line.key === 'deny' && saysAll(line));
  const allows = lines.some(({ key }) => key === 'allow');
  if ((keywordOf(order) ?? 'deny,allow') === 'deny,allow') return allows ? undefined : denial;
  return denial ?? (allows ? undefined : order);
}

export interface Closure {
  readonly denial: Node;
  readonly request: Request;
  /** A folder that is not here may hold an `.htaccess` file that opens it. */
  readonly mayBeOverridden: boolean;
}

const isFromFolder = ({ passes }: Outcome, folder: string): boolean =>
  passes.length === 1 &&
  passes[0]?.proxy === undefined &&
  `${passes[0]?.filename}${passes[0]?.pathInfo}/`.startsWith(folder);

/** Whether the area's lines could be merged over the folder's, for a request that would get something out of it. */
function mayApply(prober: Prober, area: Area, { url, folder }: Mount): boolean {
  const { kind, section, layer, outer, site } = area;
  if (kind === 'server' || section?.line.key.startsWith('<proxy')) return false;
  if (section?.isUnknown) return true;
  if (kind === 'folder')
    return layer.path?.startsWith(folder) === true
      ? layer.path !== folder || !section
      : !section && folder.startsWith(layer.path ?? '');
  if (outer?.kind === 'folder')
    return outer.layer.path?.startsWith(folder) === true || folder.startsWith(outer.layer.path ?? '');
  if (section?.line.key !== '<location' || section.pattern || section.fits) return true;
  if (isUnder(url, section.source)) return true;
  if (!section.source.startsWith(url)) return false;
  // A path with a handler, an alias or a back end of its own takes nothing from the folder.
  return prober.requestsFor(site, { path: section.source }).some((request) => {
    const outcome = prober.likeliest(request);
    return isFromFolder(outcome, folder) && layer.all('sethandler').length === 0;
  });
}

/** Proves that no request gets anything out of a served folder, and finds one that tries. */
export function closureOf(
  prober: Prober,
  site: Site,
  mount: Mount,
  paths = atAndUnder(mount.url),
): Closure | undefined {
  const scope = site.defaults.with(sectionsOver(site, mount.folder));
  const closers = [closedByRequire, closedByHost].filter((closedBy) => closedBy(scope));
  const others = closers.length > 0 ? areasOf(site).filter((area) => mayApply(prober, area, mount)) : [];
  const denial = closers.find((closedBy) => others.every((area) => closedBy(scope.with(area.scope))))?.(scope);
  if (!denial || others.some(({ layer }) => layer.section && layer.config.incomplete.has(layer.section)))
    return undefined;
  for (const request of paths.flatMap((path) => prober.requestsFor(site, { path }))) {
    const outcomes = prober.outcomesOf(request, false);
    const doubts = outcomes.flatMap((outcome) => outcome.doubts).filter(({ kind }) => kind !== 'main');
    const isDenied = (outcome: Outcome): boolean =>
      isFromFolder(outcome, mount.folder) && outcome.acts.some(({ kind }) => kind === 'deny');
    if (!outcomes.every(isDenied) || doubts.some(({ kind }) => kind !== 'htaccess')) continue;
    const mayBeOverridden = doubts.some(
      ({ line }) => !line || /\b(?:all|authconfig|limit)\b/i.test(line.syntax.values.join(' ')),
    );
    return { denial, request, mayBeOverridden };
  }
  return undefined;
}
