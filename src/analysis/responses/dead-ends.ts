import { cached } from '../../collections';
import { lowerBytes } from '../../patterns/bytes';
import { needOf } from '../../response/matching';
import { redirectsOf, sectionRedirectIn } from '../../response/mod-alias';
import { rewriteRulesOf } from '../../response/mod-rewrite/rules';
import type { Site } from '../../response/site';
import { type Area, areasOf } from './areas';
import { Prefixes, prefixOfNeed } from './prefixes';
import { changesSubject, inheritsRules } from './universes';

/** The starts of the paths that an area's lines could send on. The empty one stands for any path. */
function startsIn({ layer, scope, kind, paths, site }: Area): string[] {
  const { rules } = rewriteRulesOf(layer);
  const isPlain = kind !== 'section' && !(rules.length > 0 && (inheritsRules(site) || rules.some(changesSubject)));
  const tops = kind === 'folder' ? paths.map(lowerBytes) : [''];
  const leadsElsewhere = layer
    .allOf(['errordocument', 'fallbackresource', 'directoryindex'])
    .some(({ key, syntax }) => key !== 'directoryindex' || syntax.values.some((name) => name.includes('/')));
  return [
    ...(leadsElsewhere || sectionRedirectIn(scope) ? [''] : []),
    ...redirectsOf(layer).map((rule) => prefixOfNeed(needOf(rule))),
    ...rules.flatMap(({ pattern, isNegated, isUnknown }) =>
      !isPlain || isNegated || isUnknown || tops.length === 0 ? '' : tops.map((top) => top + prefixOfNeed(pattern)),
    ),
  ];
}

const startsOf = cached((site: Site) => new Prefixes(areasOf(site).flatMap(startsIn)));

/** Whether the target is a path of this site that no line sends on, whatever is filled in. */
export function isDeadEnd(site: Site, target: string | undefined): boolean {
  const start = /^(?:\/[\w-][\w.-]*)+\/?/.exec(target ?? '')?.[0];
  return start !== undefined && !startsOf(site).mayMeet(lowerBytes(start));
}
