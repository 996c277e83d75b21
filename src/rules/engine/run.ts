import { Reachability } from '../../analysis/reachability';
import { LIMITS, pastLimit } from '../../limits';
import { areAlternatives } from '../../load/node-queries';
import type { Hosts } from '../../model/hosts';
import type { Router } from '../../routing/router';
import { LimitError } from '../../source/budget';
import { writtenPlace } from '../../source/locate';
import internalError, { internalErrorReport } from '../run/internal-error';
import limitExceeded, { refusalReport } from '../run/limit-exceeded';
import { findingOf, isNode, placeOf } from './finding';
import type { Finding, Report, Rule, RuleContext, RuleOptions } from './rule';

export interface RunInput {
  readonly router: Router;
  readonly hosts: Hosts;
  readonly options: RuleOptions;
  /** A path as the user should see it. */
  showPath(path: string): string;
  readonly onProgress?: ((doing: string) => void) | undefined;
}

function contextOf(
  { router, hosts, options, showPath }: RunInput,
  rules: readonly Rule[],
  findings: readonly Finding[],
): RuleContext {
  const { model } = router;
  let reachability: Reachability | undefined;
  return {
    ...{ config: model.config, model, router, hosts, options, findings, rules },
    get reachability(): Reachability {
      reachability ??= new Reachability(router);
      return reachability;
    },
    place(of): string {
      const { source, start } = placeOf(of, model);
      return `${showPath(source.path)}:${source.position(start).line}`;
    },
  };
}

function isHypothetical({ at, rival }: Report): boolean {
  const line = 'lines' in at ? at.node : at;
  return rival !== undefined && line !== undefined && isNode(line) && areAlternatives(line, rival);
}

function runRule(rule: Rule, context: RuleContext, findings: Finding[]): void {
  // A file that is included twice, or a macro that is used twice, repeats its mistakes.
  const seen = new Set<string>();
  for (const report of rule.check(context)) {
    if (isHypothetical(report)) continue;
    const finding = findingOf(rule, report, context);
    const { source, start } = finding.place;
    const key = `${start} ${source.path} ${finding.message}`;
    if (seen.has(key)) continue;
    if (seen.add(key).size > LIMITS.findings) {
      findings.push(
        findingOf(
          limitExceeded,
          {
            at: writtenPlace(finding.place),
            message: `${rule.id} stopped here: ${pastLimit('findings')}; mend those first`,
          },
          context,
        ),
      );
      return;
    }
    findings.push(finding);
  }
}

/** Runs the rules in order. One that throws is reported, and the rest still run. */
export function runRules(rules: readonly Rule[], input: RunInput): Finding[] {
  const findings: Finding[] = [];
  const context = contextOf(input, rules, findings);
  for (const rule of context.config.refusal ? [limitExceeded] : rules) {
    if (input.options.levels.get(rule.id) === 'off' && !rule.explainsUnreachable && !rule.fatal) continue;
    input.onProgress?.(`checking ${rule.id}`);
    try {
      runRule(rule, context, findings);
    } catch (error) {
      if (error instanceof LimitError) return [findingOf(limitExceeded, refusalReport(error), context)];
      findings.push(findingOf(internalError, internalErrorReport(rule, error, context.config), context));
    }
  }
  return findings;
}
