import { contains } from '../../../grammar/pattern/ast';
import { ownAreasOf } from '../../analysis/responses/areas';
import { acted, type Prober } from '../../analysis/responses/prober';
import { pathsOfPathRule, type Sample, samplesOfRewrite } from '../../analysis/responses/samples';
import type { Node } from '../../load/effective-config';
import { comparisonsIn } from '../../patterns/expression';
import type { Pattern } from '../../patterns/pattern';
import { canNeverMatch } from '../../patterns/required';
import { aliasesOf, redirectsOf } from '../../response/mod-alias';
import { proxyPassesOf } from '../../response/mod-proxy';
import { type Condition, type RewriteRule, rewriteRulesOf } from '../../response/mod-rewrite/rules';
import { type Template, templateOf } from '../../response/mod-rewrite/template';
import type { Site } from '../../response/site';
import { plural, quote } from '../../text';
import { defineRule } from '../engine/rule';
import { deadInEveryUse, inEachSite, interestIn, type LineReport } from '../support/sites';

const ANY = 9;

const referencesIn = (template: Template): { kind: '$' | '%'; group: number }[] =>
  template.flatMap((piece) =>
    piece.kind === 'map' ? referencesIn([...piece.key, ...piece.fallback]) : 'group' in piece ? piece : [],
  );

/** The highest `%N` that these conditions could leave; -1 if none of them captures. */
function groupsOfConditions(conditions: readonly Condition[]): number {
  const counts = conditions.map(({ pattern, test, operand, isNegated, line }) => {
    if (
      line.unresolved ||
      (test === 'expr' && (/[=!]~/.test(operand) || comparisonsIn(operand).some(({ isPattern }) => isPattern)))
    )
      return ANY;
    return pattern && !isNegated ? (pattern.groupCount ?? ANY) : -1;
  });
  return Math.max(-1, ...counts);
}

/** All that it matches is spelt out, so nothing of the request is lost. */
const isFixed = ({ tree, source }: Pattern): boolean =>
  /^\^.*\$$/.test(source) && tree !== undefined && !contains(tree, (node) => node.kind === 'repeat' && node.max > 1);

interface Empty {
  readonly line: Node;
  readonly message: string;
  readonly isHarmless?: boolean;
}

function emptyInPattern(line: Node, group: number, pattern: Pattern, isNegated: boolean): Empty | undefined {
  const count = pattern.groupCount ?? ANY;
  if (!isNegated && group <= count) return undefined;
  const why = isNegated
    ? 'a negated pattern captures nothing; use %{REQUEST_URI}'
    : `${quote(pattern.source)} has ${count === 0 ? 'no group' : `only ${plural(count, 'group')}`}; put parentheses round the part that is meant, or remove it`;
  return { line, message: `"$${group}" is always empty, as ${why}`, isHarmless: !isNegated && isFixed(pattern) };
}

function emptyInRule({ line, pattern, isNegated, conditions, substitution, env }: RewriteRule): Empty | undefined {
  const texts = [
    ...conditions.map((condition, index) => ({
      at: condition.line,
      text: condition.input,
      before: conditions.slice(0, index),
    })),
    ...[substitution ?? '', ...env].map((text) => ({ at: line, text, before: conditions })),
  ];
  for (const { at, text, before } of texts) {
    for (const { kind, group } of referencesIn(templateOf(text))) {
      const empty = kind === '$' ? emptyInPattern(at, group, pattern, isNegated) : undefined;
      if (empty) return empty;
      if (kind === '$' || group <= groupsOfConditions(before)) continue;
      const escaped = new RegExp(`(?<!\\\\)%${group}[\\da-f]`, 'i').exec(text)?.[0];
      const remedy = escaped
        ? `for the escape ${escaped}, write "\\${escaped}" and add [NE]`
        : 'capture it in the last RewriteCond that matches, or remove it';
      return {
        line: at,
        message: `"%${group}" is always empty, as no RewriteCond before it has such a group; ${remedy}`,
      };
    }
  }
  return undefined;
}

function* reportsIn(site: Site, prober: Prober): Generator<LineReport> {
  const reportOf = ({ line, message, isHarmless }: Empty, actor: Node, samples: readonly Sample[]): LineReport => ({
    at: line,
    message,
    severity: isHarmless ? 'info' : undefined,
    witness: samples
      .slice(0, 6)
      .flatMap((sample) => prober.requestsFor(site, sample))
      .find((request) => acted(prober.likeliest(request), actor)),
  });
  for (const area of ownAreasOf(site)) {
    const { layer } = area;
    for (const rule of rewriteRulesOf(layer).rules) {
      const empty =
        rule.line.unresolved || (!rule.isNegated && canNeverMatch(rule.pattern)) ? undefined : emptyInRule(rule);
      if (empty) yield reportOf(empty, rule.line, samplesOfRewrite(area, rule));
    }
    for (const rule of [...redirectsOf(layer), ...aliasesOf(layer), ...proxyPassesOf(layer)]) {
      const { line, pattern, target = '' } = rule;
      const highest = Math.max(0, ...[...target.matchAll(/(?<!\\)\$(\d)/g)].map(([, digit]) => Number(digit)));
      const empty = pattern && !line.unresolved ? emptyInPattern(line, highest, pattern, false) : undefined;
      if (empty)
        yield reportOf(
          empty,
          line,
          pathsOfPathRule(rule).map((path) => ({ path })),
        );
    }
  }
}

export default defineRule({
  id: 'empty-backreference',
  severity: 'warning',
  summary: 'A $N or %N names a group that is not there',
  details:
    "$N comes from the line's own pattern, and %N from the last RewriteCond that matched. An escape such as %20 in a rule is read as %2 too. It is only info where the pattern spells out all that it matches, so that nothing is lost.",
  wrong: 'RedirectMatch 301 ^/news/.*$ https://news.example.org/$1',
  right: 'RedirectMatch 301 ^/news/(.*)$ https://news.example.org/$1',
  check: (context) =>
    deadInEveryUse(
      context,
      inEachSite(
        context,
        interestIn(context, ['rewriterule', 'redirectmatch', 'aliasmatch', 'scriptaliasmatch', 'proxypassmatch']),
        reportsIn,
      ),
    ),
});
