import { MATCHING } from '../matching';
import { REFUSALS } from '../refusals';
import { RESPONSES } from '../responses';
import { RUN } from '../run';
import { SERVING } from '../serving';
import type { Rule, RuleGroup } from './rule';

/** In the order they run. unreachable-vhost and unused-suppression look at what the rules before them found. */
export const RULE_GROUPS: readonly RuleGroup[] = [MATCHING, REFUSALS, SERVING, RESPONSES, RUN];

export const RULES: readonly Rule[] = RULE_GROUPS.flatMap(({ rules }) => rules);

export const RULE_IDS: readonly string[] = RULES.map(({ id }) => id);

const byId = new Map(RULES.map((rule) => [rule.id, rule]));

export const ruleById = (id: string): Rule | undefined => byId.get(id);
