import type { Address } from '../../model/addresses';
import { quote } from '../../text';
import { defineRule } from '../engine/rule';

export default defineRule({
  id: 'port-not-listened',
  severity: 'warning',
  summary: "No Listen covers a vhost's address",
  details:
    'A <VirtualHost> line opens no port. The rule is quiet where Listen lines may be missing: in a fragment, beside an unread include, or when there are none at all on 2.x.',
  wrong: `
Listen 80
<VirtualHost *:8080>
    ServerName www.example.com
</VirtualHost>`,
  right: `
Listen 8080
<VirtualHost *:8080>
    ServerName www.example.com
</VirtualHost>`,
  explainsUnreachable: true,
  *check({ model }) {
    const { listeners } = model;
    if (listeners.open) return;
    const ports = new Set(listeners.ports);
    const last = listeners.all.at(-1)?.node;
    const related = last ? [{ at: last, message: 'the last port is opened here' }] : [];
    const isCovered = ({ ip, port }: Address): boolean => {
      if (ip === '*') return port === '*' || ports.has(port);
      return port === '*' ? [...ports].some((each) => listeners.accepts(ip, each)) : listeners.accepts(ip, port);
    };
    for (const { node, addresses } of model.vhosts.filter((vhost) => !vhost.addresses.every(isCovered))) {
      // A DNS name may have addresses on other machines too.
      const covered = new Set(addresses.filter(isCovered).map(({ word }) => word));
      for (const address of addresses) {
        if (covered.has(address.word)) continue;
        const { ip, port, word } = address;
        const onPort = port !== '*' && !ports.has(port);
        const remedy = onPort ? `add "Listen ${port}"` : `add a Listen for ${ip}`;
        yield {
          at: node,
          part: word,
          message: `nothing listens on ${quote(word.value)}, so connections there are refused; ${remedy}`,
          related,
        };
      }
    }
  },
});
