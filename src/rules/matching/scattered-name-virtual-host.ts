import { lastPassing } from '../../../grammar/config/offset-map';
import { originPlace } from '../../source/locate';
import { quote } from '../../text';
import { defineRule } from '../engine/rule';

export default defineRule({
  id: 'scattered-name-virtual-host',
  severity: 'info',
  summary: 'NameVirtualHost stands apart from its vhosts',
  details:
    'Its place makes no difference to Apache, but a reader cannot tell which vhosts are name-based. The rule looks within one file only.',
  wrong: `
NameVirtualHost 192.0.2.1:80
<VirtualHost 192.0.2.2:80>
    ServerName shop.example.com
</VirtualHost>
<VirtualHost 192.0.2.1:80>
    ServerName www.example.com
</VirtualHost>`,
  right: `
<VirtualHost 192.0.2.2:80>
    ServerName shop.example.com
</VirtualHost>
NameVirtualHost 192.0.2.1:80
<VirtualHost 192.0.2.1:80>
    ServerName www.example.com
</VirtualHost>`,
  *check({ model: { table, vhosts }, place }) {
    for (const { declared, members } of table.entries) {
      if (declared?.node.key !== 'namevirtualhost') continue;
      const { node, word } = declared;
      const file = originPlace(node).source;
      const own = members.map(({ vhost }) => vhost).filter((vhost) => originPlace(vhost.node).source === file);
      const before = lastPassing(vhosts, (vhost) => vhost.node.order < node.order);
      const [first] = own;
      if (!first || own.some((vhost) => vhost === vhosts[before] || vhost === vhosts[before + 1])) continue;
      yield {
        at: node,
        message: `other vhosts stand between NameVirtualHost ${quote(word.value)} and its own; move it to just above ${place(first)}`,
        related: [{ at: first, message: 'its first vhost' }],
      };
    }
  },
});
