import { groupBy } from '../../collections';
import { labelOf } from '../../model/addresses';
import { quote } from '../../text';
import { defineRule } from '../engine/rule';

export default defineRule({
  id: 'duplicate-name-virtual-host',
  severity: 'warning',
  summary: 'A second NameVirtualHost names the same address and port',
  details:
    'Only one of the lines gets the vhosts, and Apache 1.3 and 2.2 log that the other "has no VirtualHosts" at every start.',
  wrong: `
NameVirtualHost *:80
NameVirtualHost *:80
<VirtualHost *:80>
    ServerName www.example.com
</VirtualHost>`,
  right: `
NameVirtualHost *:80
<VirtualHost *:80>
    ServerName www.example.com
</VirtualHost>`,
  *check({ model, place }) {
    if (model.series === '2.4') return;
    const declared = model.nameAddresses.filter(({ host }) => host !== '_default_');
    for (const [first, ...repeats] of groupBy(declared, labelOf).values()) {
      for (const { node, word } of repeats) {
        if (!first) continue;
        yield {
          at: node,
          part: word,
          message: `NameVirtualHost ${quote(word.value)} repeats ${place(first.node)}, so Apache ignores one of them; remove this line`,
          related: [{ at: first.node, message: 'the first is here' }],
          rival: first.node,
        };
      }
    }
  },
});
