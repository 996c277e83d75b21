import { cached } from '../../collections';
import type { Node } from '../../load/effective-config';
import { type Condition, rewriteRulesOf } from '../../response/mod-rewrite/rules';
import type { Layer } from '../../response/scope';
import { branchesIn } from '../../response/sections';
import type { Site } from '../../response/site';
import { type Area, areasOf } from '../responses/areas';
import { type Region, regionOfPathRule, regionOfRewrite } from '../responses/regions';
import { atAndUnder, pathOfTarget, pathRulesOf, pathsOfPathRule, pathsOfRewrite } from '../responses/samples';
import { joinTraits, type Traits, traitsMeeting, traitsOfExpression } from '../responses/traits';
import type { Edit, Edits } from './line-edits';
import { knownUrlsNamed } from './paths';

/** A line that takes some paths and not others, or else the settings of an area, which hold for all of its paths. */
export interface Spot {
  readonly area: Area;
  readonly line: Node | undefined;
  readonly region: Region | undefined;
  /** What the region is held against: a URL's path, the path below the area's folder, or a file's name. */
  readonly subject: 'path' | 'below' | 'name';
  readonly conditions: readonly Condition[];
  /** Where it sends a request on to, within the site. */
  target(): string | undefined;
  paths(): readonly string[];
}

export interface EditedSpot extends Spot {
  readonly edit: Edit;
}

const branchConditionsOf = cached(
  ({ scope }: Area) => new Map((branchesIn(scope) ?? []).map(({ line, condition }) => [line, condition])),
);

/** What is likely to turn the `<If>` sections around an area's lines. Empty outside any. */
const waysInto = cached(({ outer, layer }: Area): Traits[] => {
  const condition = outer && layer.section && branchConditionsOf(outer).get(layer.section);
  const own = condition ? traitsOfExpression(condition) : [];
  const around = outer ? waysInto(outer) : [];
  if (own.length === 0) return around;
  const ways = own.length > 2 ? [own.reduceRight(joinTraits), ...own.slice(0, 4)] : own;
  return ways.map((way) => joinTraits(around[0] ?? {}, way));
});

/** Requests that are likely to get to the spot and meet its conditions, the likeliest first. */
export function waysTo({ area, conditions }: Spot): Traits[] {
  const own = conditions.length > 0 ? traitsMeeting(conditions) : [{}];
  return [...waysInto(area).map((way) => joinTraits(way, own[0] ?? {})), ...own];
}

function spotOfArea(area: Area): Spot {
  const { section, paths } = area;
  const isByName = section?.line.key.startsWith('<files');
  const hasRegion = section && !section.fits && (isByName ? section.pattern : section.line.key.startsWith('<location'));
  const isNamed = (name: string): boolean =>
    Boolean(section?.pattern?.match(name) ?? section?.fits?.(name) ?? name === section?.source);
  return {
    area,
    line: area.layer.section,
    region: hasRegion ? regionOfPathRule(section) : undefined,
    subject: isByName ? 'name' : 'path',
    conditions: [],
    target: () => undefined,
    paths: () => [
      ...(isByName ? knownUrlsNamed(area.site, isNamed) : []),
      ...paths.flatMap((path) => [...atAndUnder(path), ...(/.\/$/.test(path) ? [path.slice(0, -1)] : [])]),
    ],
  };
}

/** The area's own comes first. */
export const spotsOfArea = cached((area: Area): Spot[] => [
  spotOfArea(area),
  ...rewriteRulesOf(area.layer).rules.map(
    (rule): Spot => ({
      area,
      line: rule.line,
      region: regionOfRewrite(rule),
      subject: area.kind === 'folder' ? 'below' : 'path',
      conditions: rule.conditions,
      target: () => (rule.substitution && !rule.flags.has('r') ? pathOfTarget(area, rule.substitution) : undefined),
      // What a negated pattern spares is told apart too.
      paths: () => [
        ...pathsOfRewrite(area, rule),
        ...(rule.isNegated ? pathsOfRewrite(area, { ...rule, isNegated: false }) : []),
      ],
    }),
  ),
  ...pathRulesOf(area).map(
    (rule): Spot => ({
      area,
      line: rule.line,
      region: regionOfPathRule(rule),
      subject: 'path',
      conditions: [],
      target: () => undefined,
      paths: () => pathsOfPathRule(rule),
    }),
  ),
]);

export const spotsOf = (site: Site): Spot[] => areasOf(site).flatMap(spotsOfArea);

/** With those inside `<RequireAll>` and the like, which are no areas. */
export const settingsOf = cached((layer: Layer): Node[] => {
  const withInner = (line: Node): Node[] =>
    /^<(?:require|limit)/.test(line.key) ? [line, ...line.children.flatMap(withInner)] : [line];
  return layer.written.filter(({ key }) => key[0] !== '<' || /^<(?:require|limit)/.test(key)).flatMap(withInner);
});

export function editedSpotsOf(site: Site, edits: readonly Edits[]): EditedSpot[] {
  const editOf = (line: Node | undefined): Edit | undefined => line && edits.find((each) => each.has(line))?.get(line);
  return areasOf(site).flatMap((area) => {
    const [own, ...rules] = spotsOfArea(area) as [Spot, ...Spot[]];
    const ruleLines = new Set(rules.map(({ line }) => line));
    const setting = settingsOf(area.layer).find(
      (line) => line.key !== 'rewritecond' && !ruleLines.has(line) && editOf(line),
    );
    return [own, ...rules].flatMap((spot) => {
      const edit = editOf(spot.line) ?? (spot === own ? editOf(setting) : undefined);
      return edit ? { ...spot, edit } : [];
    });
  });
}

/** Bytes that each of its paths starts with, in lower case. */
export function leadOf({ area, region, subject }: Spot): string {
  const folder = area.kind === 'folder' && area.paths.length === 1 ? (area.paths[0] as string) : '';
  if (!region || subject === 'name') return folder.toLowerCase();
  const own = 'prefix' in region ? region.prefix : region.isNegated ? '' : region.pattern.prefix;
  return ((subject === 'below' ? folder : '') + own).toLowerCase();
}
