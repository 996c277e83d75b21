import { VhostLintError } from '../errors';
import { toJson } from '../report/printable';
import { ruleInfo, ruleList, ruleText } from '../report/rule-pages';
import { RULE_IDS, RULES, ruleById } from '../rules/engine/registry';
import { didYouMean, quote } from '../text';
import { EXIT, type ExitStatus } from './exit-status';
import { STDOUT, styleFor, write } from './terminal';

export interface RulesFlags {
  readonly format?: 'text' | 'json';
  readonly color?: boolean;
}

export async function rulesCommand(id: string | undefined, { format, color }: RulesFlags): Promise<ExitStatus> {
  const rule = id === undefined ? undefined : ruleById(id);
  if (id !== undefined && !rule)
    throw new VhostLintError(
      `there is no rule ${quote(id)}${didYouMean(id, RULE_IDS) || '; "vhost-lint rules" lists them'}`,
    );
  if (format === 'json') write(STDOUT, toJson(rule ? ruleInfo(rule) : RULES.map(ruleInfo), 2));
  else write(STDOUT, rule ? ruleText(rule, await styleFor(color)) : ruleList(await styleFor(color)));
  return EXIT.clean;
}
