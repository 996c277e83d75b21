import { titleOf, valuesOf } from '../../load/node-queries';
import { quote } from '../../text';
import { defineRule } from '../engine/rule';

export default defineRule({
  id: 'ignored-on-ip-vhost',
  severity: 'warning',
  summary: 'ServerAlias or ServerPath stands in an IP-based vhost',
  details:
    'On 1.3 and 2.2 an IP-based vhost is chosen by address alone. It is only info in a fragment, whose NameVirtualHost may be in another file.',
  given: { apache: '2.2' },
  wrong: `
Listen 80
<VirtualHost 192.0.2.1:80>
    ServerName example.com
    ServerAlias www.example.com
</VirtualHost>`,
  right: `
Listen 80
NameVirtualHost 192.0.2.1:80
<VirtualHost 192.0.2.1:80>
    ServerName example.com
    ServerAlias www.example.com
</VirtualHost>`,
  *check({ model }) {
    if (model.series === '2.4') return;
    const nameBased = new Set(
      model.table.entries.flatMap((entry) => (entry.nameBased ? entry.members.map(({ vhost }) => vhost) : [])),
    );
    for (const vhost of model.vhosts) {
      if (nameBased.has(vhost) || vhost.hasUnknownAddress || vhost.addresses.length === 0) continue;
      for (const line of vhost.lines) {
        if (line.key !== 'serveralias' && line.key !== 'serverpath') continue;
        yield {
          at: line,
          message: `${titleOf(line)} ${quote(valuesOf(line))} plays no part in matching, as this vhost is IP-based; add a NameVirtualHost for its address, or remove this line`,
          severity: model.isPartial ? 'info' : undefined,
        };
      }
    }
  },
});
