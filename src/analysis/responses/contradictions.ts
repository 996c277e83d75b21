import { groupBy } from '../../collections';
import type { Node } from '../../load/effective-config';
import { fromBytes } from '../../patterns/bytes';
import { examplesOf } from '../../patterns/examples';
import { type Pattern, patternOf } from '../../patterns/pattern';
import { TextSet } from '../../patterns/text-set';
import { redirectsOf, serverAliasesOf } from '../../response/mod-alias';
import type { Condition, RewriteRule } from '../../response/mod-rewrite/rules';
import { serverRewritesOf } from '../../response/mod-rewrite/settings';
import { virtualRootLine } from '../../response/mod-vhost-alias';
import type { Site } from '../../response/site';
import { isUnder } from '../../routing/prefix-index';
import { type Area, areasOf, urlsOfFolder } from './areas';

const asPattern = ({ pattern, test, operand, ignoresCase }: Condition): Pattern | undefined =>
  pattern ??
  (test === '=' ? patternOf(`^${fromBytes(operand).replace(/[^\w\x80-\uffff]/g, '\\$&')}$`, ignoresCase) : undefined);

const sharesExample = (a: Pattern, b: Pattern): boolean => examplesOf(a).some((each) => b.match(each) !== null);

/** Two conditions of a rule that must both hold, and that no one value of their variable can meet. */
export function contradictionIn({ conditions }: RewriteRule): [Condition, Condition] | undefined {
  const required = conditions.filter(
    ({ isNegated, orNext, input, line }, at) =>
      !isNegated && !orNext && !conditions[at - 1]?.orNext && /^%\{[^}]+\}$/.test(input) && !line.unresolved,
  );
  for (const same of required.length > 1 ? groupBy(required, ({ input }) => input.toUpperCase()).values() : []) {
    for (const [at, second] of same.slice(1, 6).entries()) {
      const first = same[at] as Condition;
      const [a, b] = [asPattern(first), asPattern(second)];
      // Only texts that are tied to an end can rule one another out.
      if (!a || !b || ![a, b].every(({ source }) => /[$^]/.test(source)) || sharesExample(a, b) || sharesExample(b, a))
        continue;
      if (TextSet.mayMatch(a).and(TextSet.mayMatch(b))?.isEmpty()) return [first, second];
    }
  }
  return undefined;
}

/** Only its `DocumentRoot` and plain aliases lead to a folder. */
const hasPlainMounts = (site: Site): boolean =>
  !site.server.incomplete &&
  !virtualRootLine(site.defaults) &&
  serverRewritesOf(site).rules.items.length === 0 &&
  serverAliasesOf(site).items.every(({ pattern, line }) => !pattern && !line.unresolved) &&
  !site.rootLine?.unresolved &&
  areasOf(site).every(({ kind, layer }) => kind === 'server' || layer.allOf(['alias', 'scriptalias']).length === 0);

/** The `Redirect` lines of a folder whose path lies outside it, in each of these sites. */
export function redirectsOutside({ kind, layer, site, paths }: Area, sites: () => readonly Site[]): Node[] {
  if (kind !== 'folder' || site.files.lone || paths.length === 0) return [];
  const misses = (source: string, each: Site): boolean =>
    urlsOfFolder(each, layer.path ?? '/').every(
      (url) => !isUnder(source, url.slice(0, -1) || '/') && !isUnder(url, source),
    );
  return redirectsOf(layer)
    .filter(({ pattern, source, line }) => !pattern && source[0] === '/' && !line.unresolved && misses(source, site))
    .filter(({ source }) => sites().every((each) => hasPlainMounts(each) && misses(source, each)))
    .map(({ line }) => line);
}
