import type { Range, Word } from '../../../grammar/config/ast';
import type { Node } from '../../load/effective-config';
import { titleOf } from '../../load/node-queries';
import { refusalOf } from '../../load/refusals';
import { quote } from '../../text';
import { defineRule, type Edit } from '../engine/rule';
import { inlineCommentOf } from '../support/lines';

function moveAbove({ source, syntax, args }: Node, index: number, comment: Range): Edit[] | undefined {
  if (source.kind !== 'file' || syntax.kind === 'section') return undefined;
  const text = source.asSaved.slice(comment.start, comment.end);
  const from = args[index - 1]?.end ?? syntax.nameEnd;
  const line = source.lineRange(source.position(syntax.start).line);
  const isContinued = /\\\r?\n$/.test(source.text.slice(Math.max(0, line.start - 3), line.start));
  // A comment that ends in a backslash would swallow the directive, and one of ours would start to suppress.
  if (
    isContinued ||
    /[\n\r]|\\$|vhost-lint-/.test(source.text.slice(from, comment.end)) ||
    source.text[comment.end] === '\\'
  )
    return undefined;
  const lineEnd =
    /^(?:\r\n|\r|\n)/.exec(source.asSaved.slice(line.end, line.end + 2))?.[0] ??
    (source.asSaved.includes('\r\n') ? '\r\n' : '\n');
  // To Apache a lone carriage return ends no line, so the comment would swallow the rest.
  if (lineEnd === '\r') return undefined;
  return [
    { start: syntax.start, end: syntax.start, text: text + lineEnd + source.text.slice(line.start, syntax.start) },
    { start: from, end: comment.end, text: '' },
  ];
}

/** Apache stops reading these lines before it gets to the comment. */
const isDropped = ({ facts, key }: Node, index: number): boolean =>
  facts?.count === 'flag' || (index >= 3 && /^rewrite(?:rule|cond)$/.test(key));

const ENDS_IN_LIST =
  /^(?:serveralias|listen|directoryindex|require|allow|deny|\w*options|(?:add|remove|setenvif|browsermatch)\w*)$/;

/** Whether the words from `index` on can be nothing but a comment. */
function isSurelyComment({ facts, args }: Node, index: number, isAccepted: boolean): boolean {
  const [first = '', ...rest] = args.slice(index).map(({ value }) => value);
  // As in `SetEnv CHANNEL #general # chat`.
  if (!facts || (!/^#+$/.test(first) && rest.some((word) => word[0] === '#'))) return false;
  // Outside a list of names, a "#" that Apache accepts may be the value, as in `RewriteRule ^/top # [NE,R]`.
  return !isAccepted || ENDS_IN_LIST.test(facts.key);
}

export default defineRule({
  id: 'inline-comment',
  severity: 'error',
  summary: 'A comment follows a directive on the same line',
  details:
    'To Apache, # starts a comment only at the start of a line, and anywhere else its words are arguments. It is a warning where Apache accepts them, and info where it never reads that far.',
  wrong: 'Timeout 30 # seconds',
  right: `
# seconds
Timeout 30`,
  fixable: true,
  *check({ config }) {
    for (const line of config.irregular) {
      const index = inlineCommentOf(line, config);
      if (index < 0) continue;
      const part = { start: (line.args[index] as Word).start, end: (line.args.at(-1) as Word).end };
      const severity = refusalOf(line, config) ? 'error' : isDropped(line, index) ? 'info' : 'warning';
      const result = { error: 'and will not start', warning: 'and uses them', info: 'though it happens to drop them' }[
        severity
      ];
      yield {
        at: line,
        part,
        severity,
        message: `${quote(line.source.text.slice(part.start, part.end))} is not a comment: Apache takes its words for arguments of ${titleOf(line)}, ${result}; move it to a line of its own`,
        fix: isSurelyComment(line, index, severity === 'warning') ? moveAbove(line, index, part) : undefined,
      };
    }
  },
});
