import type { Node } from '../load/effective-config';
import type { Pattern } from '../patterns/pattern';
import { Unsettled } from './exchange';
import type { Need } from './literal-index';
import type { Pass } from './pass';

export type Groups = readonly (string | undefined)[];

/** The captures, or undefined for no match. */
export function matchOn(pass: Pass, pattern: Pattern, subject: string, line: Node): Groups | undefined {
  pass.exchange.spend(1 + (subject.length >> 5), line);
  const match = pattern.match(subject);
  if (match === undefined) {
    const kind = pattern.isKnown ? 'limit' : 'value';
    throw new Unsettled({ kind, question: 'whether this regular expression matches', remedy: 'simplify it', line });
  }
  return match?.groups;
}

/** How much of the path a URL prefix takes, by whole segments; 0 for no match. A run of slashes counts as one. */
export function prefixLength(path: string, prefix: string): number {
  let at = 0;
  for (let index = 0; index < prefix.length; ) {
    if (prefix[index] !== path[at]) return 0;
    const isSlash = prefix[index++] === '/';
    at++;
    while (isSlash && prefix[index] === '/') index++;
    while (isSlash && path[at] === '/') at++;
  }
  return prefix.endsWith('/') || at === path.length || path[at] === '/' ? at : 0;
}

/** A line that takes a URL's path, by prefix or by regular expression. */
export interface PathRule {
  readonly line: Node;
  /** As written, in bytes. */
  readonly source: string;
  readonly pattern: Pattern | undefined;
  /** The source has a variable with no value, so it may take any path. */
  readonly isUnknown: boolean;
}

export interface PathMatch {
  /** For a regular expression. */
  readonly groups: Groups | undefined;
  /** For a prefix: how much of the path it took. */
  readonly length: number;
}

export const needOf = ({ pattern, source, isUnknown }: PathRule): Need =>
  isUnknown ? '' : (pattern ?? source.replace(/\/\/.*/s, '/'));

export function doubtSource(pass: Pass, line: Node): undefined {
  pass.exchange.doubt({
    kind: 'value',
    question: 'whether this line applies',
    remedy: 'give its variable with --env',
    line,
  });
  return undefined;
}

export function matchPath(pass: Pass, rule: PathRule, path: string = pass.uri): PathMatch | undefined {
  if (pass.exchange.setup.without?.has(rule.line)) return undefined;
  if (rule.isUnknown) return doubtSource(pass, rule.line);
  const groups = rule.pattern && matchOn(pass, rule.pattern, path, rule.line);
  const length = rule.pattern ? 0 : prefixLength(path, rule.source);
  return groups || length > 0 ? { groups, length } : undefined;
}
