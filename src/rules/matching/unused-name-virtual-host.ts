import { groupBy } from '../../collections';
import { isUnresolvedName, labelOf } from '../../model/addresses';
import { quote } from '../../text';
import { defineRule } from '../engine/rule';

export default defineRule({
  id: 'unused-name-virtual-host',
  severity: 'warning',
  summary: 'NameVirtualHost names an address that no vhost uses',
  details:
    'Apache 1.3 and 2.2 ignore the line, which usually means that the vhosts spell the address differently and are not name-based. It is only info where the vhosts may be in text that was not read, or behind a DNS name.',
  wrong: `
NameVirtualHost 192.0.2.1:80
<VirtualHost 192.0.2.2:80>
    ServerName www.example.com
</VirtualHost>`,
  right: `
NameVirtualHost 192.0.2.2:80
<VirtualHost 192.0.2.2:80>
    ServerName www.example.com
</VirtualHost>`,
  *check({ model }) {
    const unused = new Set(model.table.unusedNameAddresses);
    if (unused.size === 0) return;
    const addresses = model.vhosts.flatMap((vhost) => vhost.addresses).filter(({ ip }) => ip !== '*');
    const portsOfNames = new Set(addresses.filter(({ ip }) => isUnresolvedName(ip)).map(({ port }) => port));
    const unseen =
      model.main.incomplete ||
      model.vhosts.some((vhost) => vhost.hasUnknownAddress) ||
      (model.isPartial && model.vhosts.length === 0);
    // A repeated line is duplicate-name-virtual-host's to report.
    for (const same of groupBy(
      model.nameAddresses,
      (each) => (each.host === '_default_' ? each.host : '') + labelOf(each),
    ).values()) {
      const [first] = same;
      if (!first || !same.every((each) => unused.has(each))) continue;
      const { node, word, host, ip, port } = first;
      const someNameFits = port === '*' ? portsOfNames.size > 0 : portsOfNames.has(port) || portsOfNames.has('*');
      if (unseen || (ip !== '*' && (someNameFits || (isUnresolvedName(ip) && addresses.length > 0)))) {
        const remedy = unseen ? 'lint the whole configuration' : 'give the addresses of the DNS names with --hosts';
        yield {
          at: node,
          part: word,
          severity: 'info',
          message: `NameVirtualHost ${quote(word.value)} has no vhosts that can be seen here; ${remedy} to be sure`,
        };
        continue;
      }
      const message =
        host === '_default_'
          ? `NameVirtualHost ${quote(word.value)} matches no vhost, not even a _default_ one, so Apache ignores it; write "*" here and in the vhosts`
          : `NameVirtualHost ${quote(word.value)} has no vhosts, so Apache ignores it; write the same address in the <VirtualHost> lines, or remove it`;
      yield { at: node, part: word, message };
    }
  },
});
