import type { Comment } from '../../../grammar/config/ast';
import { groupBy } from '../../collections';
import { spanOf } from '../../source/source';
import { didYouMean, quote } from '../../text';
import { defineRule, type RuleContext } from '../engine/rule';
import { ANY_RULE, COMMANDS, Suppressions } from '../engine/suppressions';
import { isSkipped } from '../support/lines';

const didNotRun = (rule: string, { options }: RuleContext): boolean =>
  options.levels.get(rule) === 'off' ||
  (rule === 'missing-path' && !options.checkPaths) ||
  rule === 'unused-suppression';

export default defineRule({
  id: 'unused-suppression',
  severity: 'warning',
  summary: 'A vhost-lint-disable comment suppresses nothing',
  details:
    'It would hide the next real mistake there. Comments in skipped branches, and for rules that did not run, are left alone. It is only info where some of the configuration was not read, as that may need the comment.',
  wrong: `
# vhost-lint-disable-next-line dns-name-in-vhost -- the name is in /etc/hosts
Listen 192.0.2.1:80`,
  right: `
# vhost-lint-disable-next-line dns-name-in-vhost -- the name is in /etc/hosts
Listen intranet.example.com:80`,
  *check(context) {
    const { config, findings, rules } = context;
    const files = config.files.filter(({ text }) => text.includes('vhost-lint-'));
    if (files.length === 0) return;
    const ids = rules.map(({ id }) => id);
    const suppressions = new Suppressions(ids);
    const used = new Set(findings.flatMap((finding) => suppressions.covering(finding)));
    const unknown = (rule: string): string | undefined =>
      rule === ANY_RULE || ids.includes(rule)
        ? undefined
        : `there is no rule ${quote(rule)}${didYouMean(rule, ids) || '; put "--" before a reason'}`;
    for (const file of files) {
      const { byRule, misspelt, enables } = suppressions.in(file);
      const at = (comment: Comment): ReturnType<typeof spanOf> => spanOf(file, comment);
      for (const { comment, word } of misspelt) {
        const guess = didYouMean(word, COMMANDS) || (/able/.test(word) ? `; use ${COMMANDS[0]}` : '');
        if (guess) yield { at: at(comment), message: `${quote(word)} means nothing to vhost-lint${guess}` };
      }
      for (const { comment, rule, hadEffect } of enables) {
        if (!hadEffect)
          yield {
            at: at(comment),
            message: unknown(rule) ?? 'this comment enables nothing that is disabled here; remove it',
          };
      }
      for (const [comment, ranges] of groupBy([...byRule.values()].flat(), (each) => each.comment)) {
        const isNamed = (rule: string): boolean => comment.text.includes(rule);
        for (const { rule, start } of ranges.filter((each) => !used.has(each))) {
          const message = unknown(rule);
          if (message) yield { at: at(comment), message };
          if (
            message ||
            didNotRun(rule, context) ||
            isSkipped(config, file, start) ||
            (!isNamed(rule) && ranges.some((each) => used.has(each)))
          )
            continue;
          yield {
            at: at(comment),
            severity: config.role !== 'htaccess' && !config.isAllRead ? 'info' : undefined,
            message: `this comment suppresses no ${isNamed(rule) ? `${rule} ` : ''}finding; remove it`,
          };
        }
      }
    }
  },
});
