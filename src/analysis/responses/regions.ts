import { examplesOf } from '../../patterns/examples';
import type { Pattern } from '../../patterns/pattern';
import { TextSet } from '../../patterns/text-set';
import type { Need } from '../../response/literal-index';
import { type PathRule, prefixLength } from '../../response/matching';
import type { RewriteRule } from '../../response/mod-rewrite/rules';
import { ANY_NAME, atAndUnder } from './samples';

/** The paths that a line takes: those under a prefix, or those that a pattern matches or does not. */
export type Region = { readonly prefix: string } | { readonly pattern: Pattern; readonly isNegated: boolean };

export const regionOfPathRule = ({ pattern, source }: PathRule): Region =>
  pattern ? { pattern, isNegated: false } : { prefix: source };

export const regionOfRewrite = ({ pattern, isNegated }: RewriteRule): Region => ({ pattern, isNegated });

export const needOfRegion = (region: Region): Need =>
  'prefix' in region ? region.prefix : region.isNegated ? '' : region.pattern;

/** Undefined where it is not known. */
export function holds(region: Region, subject: string): boolean | undefined {
  if ('prefix' in region) return prefixLength(subject, region.prefix) > 0;
  const match = region.pattern.match(subject);
  return match === undefined ? undefined : (match === null) === region.isNegated;
}

/** Whether subjects start with a slash, as a server's do; lack it, as a folder's do; or may be anything. */
export type Universe = 'slash' | 'bare' | 'any';

/** A few members, found without automata. */
export function membersOf(region: Region, universe: Universe): string[] {
  const found =
    'prefix' in region ? atAndUnder(region.prefix) : region.isNegated ? [ANY_NAME, ''] : examplesOf(region.pattern);
  const inUniverse = (text: string): string =>
    universe === 'any' ? text : (universe === 'slash' ? '/' : '') + text.replace(/^\/+/, '');
  return [...new Set(found.map(inUniverse))].filter((each) => holds(region, each));
}

function setOfPrefix(prefix: string): TextSet | undefined {
  if (prefix.includes('//')) return undefined;
  return prefix.endsWith('/')
    ? TextSet.startingWith(prefix)
    : TextSet.startingWith(`${prefix}/`).or(TextSet.exactly(prefix));
}

/** Just its members. Undefined where automata cannot say, as for look-arounds. */
export function exactSet(region: Region): TextSet | undefined {
  if ('prefix' in region) return setOfPrefix(region.prefix);
  const set = TextSet.matching(region.pattern);
  return region.isNegated ? set?.not() : set;
}

/** Its members, and perhaps more. */
export const outerSet = (region: Region): TextSet =>
  exactSet(region) ?? ('prefix' in region || region.isNegated ? TextSet.all() : TextSet.mayMatch(region.pattern));

export function setOfUniverse(universe: Universe): TextSet {
  if (universe === 'any') return TextSet.all();
  return universe === 'slash' ? TextSet.startingWith('/') : TextSet.startingWith('/').not();
}

const EVERYTHING = /^\^?(?:\(?\.[*?]\)?\$?)?$/;
const EVERY_PATH = /^\^?\/\??(?:\(?\.\*\)?\$?)?$/;

/** What can be seen at a glance, which spares most runs the automata. False says nothing. */
export function plainlyCovers(outer: Region, inner: Region, universe: Universe): boolean {
  if ('prefix' in outer) {
    if (outer.prefix === '/') return universe === 'slash';
    if ('prefix' in inner) return prefixLength(inner.prefix, outer.prefix) > 0;
    const { prefix, ignoresCase } = inner.pattern;
    return !inner.isNegated && !ignoresCase && prefix.startsWith(outer.prefix.replace(/\/?$/, '/'));
  }
  if ('pattern' in inner && inner.pattern === outer.pattern && inner.isNegated === outer.isNegated) return true;
  const { source } = outer.pattern;
  return (
    !outer.isNegated &&
    !/\?\)?\$/.test(source) &&
    (EVERYTHING.test(source) || (universe === 'slash' && EVERY_PATH.test(source)))
  );
}
