// What the trace says of each rule.
import { patternOf } from '../../patterns/pattern';
import type { Groups } from '../matching';
import type { Pass } from '../pass';
import { surelyHold } from './conditions';
import type { RewriteRule } from './rules';

const MOST_UNREACHED = 5;

export const describeRewrite = ({ pattern, isNegated }: RewriteRule): string =>
  `RewriteRule ${isNegated ? '!' : ''}${pattern.source}`;

/** Such as `.` or `^(.*)$`. */
const takesAnything = ({ pattern, isNegated }: RewriteRule): boolean =>
  !pattern.match('/\x01') === isNegated || !pattern.match('\x01') === isNegated;

/** Why its author may have expected the pattern to match. Only the URL that was asked for is of interest. */
function nearMiss(pass: Pass, rule: RewriteRule, subject: string, isInFolder: boolean): string | undefined {
  const { pattern } = rule;
  const { query } = pass;
  if (rule.isNegated || pass.previous || pass.main) return undefined;
  if (isInFolder && pattern.source.includes('/') && pattern.match(`/${subject}`))
    return 'in a folder, the path has no leading slash';
  if (!isInFolder && pattern.match(subject.slice(1))) return 'outside a folder, the path starts with a slash';
  if (query !== undefined && pattern.source.includes('\\?') && pattern.match(`${subject}?${query}`))
    return 'a pattern never sees the query';
  if (patternOf(pattern.source, true).match(subject)) return 'letter case counts, without [NC]';
  const other = subject.endsWith('/') ? subject.slice(0, -1) : `${subject}/`;
  // A rule about final slashes as such is meant to miss.
  return subject.length > 1 &&
    pattern.match(other) &&
    !pattern.match('\x01/') &&
    !pattern.match('/\x01/') &&
    !takesAnything(rule)
    ? 'the final slash counts'
    : undefined;
}

export function traceMiss(pass: Pass, rule: RewriteRule, subject: string, isInFolder: boolean): void {
  const why = nearMiss(pass, rule, subject, isInFolder);
  const text = `${describeRewrite(rule)} does not match "${subject}"${why ? `: ${why}` : ''}`;
  pass.trace?.add(why ? 'near' : 'detail', rule.line, text);
}

function effectOf({ filename = '', query }: Pass, { endsWith, substitution, flags }: RewriteRule): string {
  if (endsWith) return `answers ${endsWith}`;
  if (substitution === undefined) return 'leaves it as it is';
  const verb = flags.has('p') ? 'proxies it to' : flags.has('r') ? 'redirects it to' : 'makes it';
  return `${verb} "${filename.replace(/^proxy:/, '')}${query === undefined ? '' : `?${query}`}"`;
}

const stopOf = ({ flags }: RewriteRule): string | undefined =>
  ['end', 'l', 'pt', 'p'].find((flag) => flags.has(flag))?.toUpperCase();

export function traceMatch(pass: Pass, rule: RewriteRule, subject: string, groups: Groups): void {
  const { substitution, endsWith, flags, line } = rule;
  const captures = groups
    .slice(1, 10)
    .flatMap((value, index) => (substitution?.includes(`$${index + 1}`) ? [`$${index + 1}="${value ?? ''}"`] : []));
  const matched = `${describeRewrite(rule)} matches "${subject}"${captures.length > 0 ? ` with ${captures.join(', ')}` : ''}`;
  const changes = endsWith !== undefined || substitution !== undefined;
  const stop = changes ? undefined : stopOf(rule);
  const skips = stop
    ? `; [${stop}] skips the rules after it`
    : flags.has('s')
      ? `; [S=${flags.get('s')}] skips rules`
      : '';
  pass.trace?.add(changes || skips ? 'acted' : 'detail', line, `${matched} and ${effectOf(pass, rule)}${skips}`);
}

/**
 * Names the later rules that were written for this very path, or for a redirect or a refusal that it qualifies for.
 * `before` is the pass as the last rule found it.
 */
export function traceUnreached(
  before: Pass,
  last: RewriteRule,
  later: readonly RewriteRule[],
  subject: string,
  isInFolder: boolean,
): void {
  // After a redirect the client comes back, and the other rules have their turn.
  if (before.previous || before.main || last.flags.has('r')) return;
  let left = MOST_UNREACHED;
  for (const rule of later) {
    const { pattern, isNegated, flags, endsWith, line } = rule;
    if (left === 0 || rule.isUnknown || (rule.substitution === undefined && !endsWith)) continue;
    const match = pattern.match(subject);
    const why = !match === isNegated ? '' : nearMiss(before, rule, subject, isInFolder);
    if (why === undefined || (takesAnything(rule) && !flags.has('r') && !endsWith)) continue;
    if (!surelyHold(rule.conditions, before, match?.groups ?? [])) continue;
    const text = why
      ? `is not reached, and would not match "${subject}": ${why}`
      : `would match too, but the [${stopOf(last)}] above ends the run before it`;
    before.trace?.add('near', line, `${describeRewrite(rule)} ${text}`);
    left--;
  }
}
