import { unsettle } from '../exchange';
import { doubtSource, type Groups, matchOn } from '../matching';
import type { Pass } from '../pass';
import { pathIfOwn, selfUrl } from '../self-url';
import { conditionsHold } from './conditions';
import { Expansion } from './expansion';
import type { RuleList } from './rule-list';
import type { RewriteRule } from './rules';
import { templateOf } from './template';
import { traceMatch, traceMiss, traceUnreached } from './tracing';

/** What one run over a list of rules came to. `pass.filename` has the new URL. */
export interface Rewritten {
  /** The last rule that changed the URL, or that ended the request. */
  readonly rule: RewriteRule;
  readonly status?: number;
  readonly keepsStatus?: boolean;
  /** `[PT]` ended the run. */
  readonly passesThrough?: boolean;
  /** An own URL was cut down to its path. */
  readonly isReduced?: boolean;
}

const MOST_ROUNDS = 10_000;
const LONGEST_URL = 2 * 8190;

/** The length of the scheme, for those that mod_rewrite knows; 0 for anything else. */
export const schemeLength = (url: string): number =>
  url[0] === '/'
    ? 0
    : (/^(?:(?:https?|wss?|h2c?|ajp|balancer|[fs]cgi|ftp|gopher|ldap|nntp):\/\/|mailto:|news:|unix:(?:\/\/)?)/i.exec(
        url,
      )?.[0].length ?? 0);

/** What a rule's pattern sees: in a folder, the path below it, with the path info added again. */
function subjectOf({ filename = '', pathInfo, proxy }: Pass, folder: string | undefined): string {
  if (folder === undefined) return filename;
  const whole = filename + pathInfo;
  return !proxy && whole.startsWith(folder) ? whole.slice(folder.length) : whole;
}

function matchRule(pass: Pass, rule: RewriteRule, subject: string, isInFolder: boolean): Groups | undefined {
  if (pass.exchange.setup.without?.has(rule.line)) return undefined;
  if (rule.isUnknown) return doubtSource(pass, rule.line);
  const groups = matchOn(pass, rule.pattern, subject, rule.line);
  if ((groups === undefined) === rule.isNegated) return groups ?? [];
  if (pass.trace) traceMiss(pass, rule, subject, isInFolder);
  return undefined;
}

/** Moves what follows a `?` in the new URL into the query. */
function splitQuery(pass: Pass, url: string, { flags, dropsQuery }: RewriteRule): string {
  const hasNoQuery = dropsQuery || /^(?:ftp|gopher|ldap|news|nntp):/i.test(url);
  if (hasNoQuery || flags.has('qsd')) pass.query = undefined;
  const mark = hasNoQuery ? -1 : flags.has('qsl') ? url.lastIndexOf('?') : url.indexOf('?');
  if (mark < 0) return url;
  const added = url.slice(mark + 1);
  const query = !flags.has('qsa') ? added : added === '' ? pass.query : `${added}&${pass.query ?? ''}`;
  pass.query = query ? query.replace(/&$/, '') : undefined;
  return url.slice(0, mark);
}

/** Sets `pass.filename`, and says whether an own URL was cut down to its path. */
function substitute(pass: Pass, rule: RewriteRule, expanded: string, folder: string | undefined): boolean {
  const { flags } = rule;
  const isExternal = flags.has('p') || flags.has('r');
  const isRelative = !pass.proxy && expanded[0] !== '/' && schemeLength(expanded) === 0;
  const prefix = isRelative ? (folder ?? (isExternal ? '' : '/')) : '';
  if (folder !== undefined && flags.has('dpi')) pass.pathInfo = '';
  const url = splitQuery(pass, prefix + expanded, rule);
  const full = (): string => (schemeLength(url) > 0 ? url : selfUrl(pass, url[0] === '/' ? url : `/${url}`));
  const own = isExternal || url[0] === '/' ? undefined : pathIfOwn(pass, url);
  if (flags.has('p')) {
    pass.filename = `proxy:${full()}`;
  } else if (flags.has('r') || (own === undefined && schemeLength(url) > 0)) {
    pass.filename = full();
    pass.status = rule.redirectStatus;
  } else {
    const keepsSlashes = prefix !== '' || flags.has('unc') || rule.substitution?.startsWith('//');
    pass.filename = keepsSlashes ? (own ?? url) : (own ?? url).replace(/^\/+/, '/');
  }
  return own !== undefined;
}

function setVariables(rule: RewriteRule, expansion: Expansion): void {
  const { pass } = expansion;
  for (const written of rule.env) {
    const text = expansion.of(templateOf(written));
    const [name = '', ...value] = (text ?? written).split(':');
    if (name[0] === '!') pass.env.delete(name.slice(1).toLowerCase());
    else pass.env.set(name.toLowerCase(), text && value.join(':'));
  }
}

/** Not for a rule that redirects or proxies. */
function forceHandler(rule: RewriteRule, expansion: Expansion): void {
  const { pass } = expansion;
  for (const [flag, key] of [
    ['h', 'handler'],
    ['t', 'type'],
  ] as const) {
    const written = rule.flags.get(flag);
    const value = written && expansion.of(templateOf(written))?.toLowerCase();
    if (value) pass.forced = { ...pass.forced, [key]: value, line: rule.line };
  }
}

/** Runs a server's rules, or those of `folder`. Undefined if none changed anything. */
export function runRules(pass: Pass, rules: RuleList, folder: string | undefined): Rewritten | undefined {
  const { items } = rules;
  let result: Rewritten | undefined;
  let rounds = 1;
  /** Where each round that `[N]` started began. One that begins as another did will go the same way for ever. */
  let starts: Set<string> | undefined;
  for (let at = 0; at < items.length; at++) {
    const subject = subjectOf(pass, folder);
    if (!pass.trace) at = rules.nextFor(pass, subject, at);
    const rule = items[at];
    if (!rule || (pass.main && (rule.flags.has('ns') || rule.flags.has('r')))) continue;
    const { flags, line } = rule;
    const groups = matchRule(pass, rule, subject, folder !== undefined);
    const expansion = groups && new Expansion(pass, groups);
    if (!expansion || !conditionsHold(rule.conditions, expansion)) {
      while (items[at]?.flags.has('c')) at++;
      continue;
    }
    const expanded =
      rule.substitution === undefined
        ? undefined
        : (expansion.of(templateOf(rule.substitution), rule) ?? unsettle(line, `the value of ${expansion.unknown}`));
    if (expanded !== undefined && expansion.hasUnsafeMark && !flags.has('unsafeallow3f')) {
      pass.act('status', line);
      pass.trace?.add(
        'acted',
        line,
        'a "?" from the request would start the query, so without [UnsafeAllow3F] the answer is 403',
      );
      // The status is left standing, which keeps an ErrorDocument from being used.
      pass.status = 403;
      return { rule, status: 403, keepsStatus: true };
    }
    const before = pass.trace && pass.copy();
    setVariables(rule, expansion);
    if (expanded !== undefined)
      result = { rule, isReduced: substitute(pass, rule, expanded, folder) || result?.isReduced };
    if ((flags.has('h') || flags.has('t')) && (expanded === undefined || pass.filename?.[0] === '/'))
      forceHandler(rule, expansion);
    pass.act(rule.endsWith ? 'status' : 'rewrite', line);
    if (before) traceMatch(pass, rule, subject, groups);
    if (before && ['l', 'end', 'pt', 'p'].some((flag) => flags.has(flag)) && !rule.endsWith)
      traceUnreached(before, rule, items.slice(at + 1), subject, folder !== undefined);
    if (rule.endsWith) return { rule, status: rule.endsWith };
    if (flags.has('n')) starts ??= new Set();
    const isEndless =
      flags.has('n') &&
      starts &&
      (++rounds >= (Number(flags.get('n')) || MOST_ROUNDS) ||
        starts.add(`${pass.filename}?${pass.query} ${[...pass.env]}`).size < rounds - 1);
    if (isEndless || (pass.filename?.length ?? 0) > LONGEST_URL) {
      pass.act('limit', undefined);
      pass.trace?.add('acted', line, 'the rules never come to an end, so the answer is 500');
      return { rule, status: 500 };
    }
    if (flags.has('pt')) return { rule, passesThrough: true };
    pass.isEnded = flags.has('end');
    if (pass.isEnded || flags.has('l') || flags.has('p')) break;
    at = flags.has('n') ? -1 : at + Math.max(0, Number.parseInt(flags.get('s') ?? '', 10) || 0);
  }
  return result;
}
