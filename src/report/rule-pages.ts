import { RULE_GROUPS, RULE_IDS } from '../rules/engine/registry';
import type { Rule } from '../rules/engine/rule';
import { SEVERITY_COLOURS, type Style } from './style';
import type { RuleInfo } from './types';

export const ruleInfo = ({ id, severity, summary, details, fixable, wrong, right }: Rule): RuleInfo => ({
  ...{ id, severity, summary, details },
  fixable: fixable === true,
  wrong: wrong.trim(),
  right: right.trim(),
});

/** Each block of text that a rule's page shows, under its caption. */
function examplesOf({ given, wrong, right }: Rule): [caption: string, text: string][] {
  const flags = [given?.apache && `--apache ${given.apache}`, given?.checkPaths && '--check-paths']
    .filter(Boolean)
    .join(' ');
  const beside = Object.entries(given?.files ?? {}).map(([path, text]): [string, string] => [`With ${path}:`, text]);
  return wrong === ''
    ? []
    : [...beside, [`Wrong${flags && ` (with ${flags})`}:`, wrong.trim()], ['Right:', right.trim()]];
}

const wrap = (text: string): string => text.replace(/(.{1,100})(?: |$)/g, '$1\n');

export function ruleText(rule: Rule, style: Style): string {
  const head = `${style.bold(rule.id)} (${rule.severity}${rule.fixable ? ', fixable' : ''})\n${rule.summary}.\n\n${wrap(rule.details)}`;
  return (
    head +
    examplesOf(rule)
      .map(([caption, text]) => `\n${style.bold(caption)}\n${text.replace(/^/gm, '    ')}\n`)
      .join('')
  );
}

export function ruleList(style: Style): string {
  const width = Math.max(...RULE_IDS.map((id) => id.length));
  const row = ({ id, severity, summary }: Rule): string =>
    `  ${id.padEnd(width)}  ${style[SEVERITY_COLOURS[severity]](severity.padEnd(7))}  ${summary}\n`;
  return `${RULE_GROUPS.map(({ title, rules }) => `${style.bold(title)}\n${rules.map(row).join('')}`).join('\n')}\n"vhost-lint rules <id>" explains one.\n`;
}

export const markdownProse = (text: string): string => text.replace(/[*_<$]/g, '\\$&');

export function ruleMarkdown(rule: Rule): string {
  const examples = examplesOf(rule).map(
    ([caption, text]) => `\n${caption}\n\n\`\`\`${caption.endsWith('json:') ? 'json' : 'apache'}\n${text}\n\`\`\`\n`,
  );
  return `${markdownProse(`${rule.summary}. ${rule.details}`)}\n${examples.join('')}`;
}
