import { lastPassing } from '../../../grammar/config/offset-map';
import type { Node } from '../../load/effective-config';
import { valuesOf } from '../../load/node-queries';
import { quote } from '../../text';
import { defineRule, type Edit } from '../engine/rule';

function removal({ source, start, end, guard }: Node): Edit[] | undefined {
  // A file that is written for several versions still needs the line on the others.
  if (source.kind !== 'file' || guard.versioned) return undefined;
  const from = source.lineRange(source.position(start).line).start;
  // A suppression would pass to the line that follows.
  const comment = source.tree.comments[lastPassing(source.tree.comments, (each) => each.start < from)];
  if (comment?.text.includes('vhost-lint-disable-next-line') && !source.text.slice(comment.end, from).trim())
    return undefined;
  const to = source.lineRange(source.position(end).line + 1).start;
  const isAlone = /^\s*$/.test(source.text.slice(end, to)) && source.text.slice(from - 3, from).search(/\\\r?\n$/) < 0;
  return isAlone ? [{ start: from, end: to, text: '' }] : undefined;
}

export default defineRule({
  id: 'obsolete-name-virtual-host',
  severity: 'info',
  summary: 'NameVirtualHost does nothing on 2.4',
  details:
    'Apache 2.4 makes an address name-based as soon as two vhosts share it, and logs a warning for this line at every start.',
  given: { apache: '2.4' },
  wrong: `
NameVirtualHost *:80
<VirtualHost *:80>
    ServerName www.example.com
</VirtualHost>`,
  right: `
<VirtualHost *:80>
    ServerName www.example.com
</VirtualHost>`,
  fixable: true,
  *check({ config, model }) {
    if (model.series !== '2.4') return;
    for (const line of config.all('namevirtualhost')) {
      yield {
        at: line,
        message: `NameVirtualHost ${quote(valuesOf(line))} has no effect on Apache 2.4; remove it`,
        fix: removal(line),
      };
    }
  },
});
