import { factsOf } from '../../apache/directives';
import { quote } from '../../text';
import { defineRule } from '../engine/rule';
import { isSkipped } from '../support/lines';

export default defineRule({
  id: 'continued-comment',
  severity: 'warning',
  summary: 'A comment that ends in a backslash swallows the next line',
  details:
    'Lines are joined before comments are recognised. The rule is quiet unless the swallowed line starts with a known directive.',
  wrong: `
# The logs are in C:\\logs\\
Timeout 30`,
  right: `
# The logs are in C:\\logs
Timeout 30`,
  *check({ config }) {
    for (const file of config.files.filter(({ text }) => text.includes('\\'))) {
      for (const { start, end, text } of file.tree.comments) {
        // Only a continuation makes a comment longer in the file than it is read.
        if (end - start === text.length || isSkipped(config, file, start)) continue;
        for (const match of file.text.slice(start, end).matchAll(/\\\r?\n[ \t]*(<?)\/?(\w+)(?![^\s>])[^\r\n]*/g)) {
          if (!factsOf(`${match[1]}${match[2]}`)) continue;
          const at = { source: file, start: start + match.index, end: start + match.index + 1 };
          yield {
            at,
            message: `this backslash makes the next line, ${quote(match[0].slice(1).trim())}, part of the comment; remove the backslash`,
          };
        }
      }
    }
  },
});
