import { valuesOf } from '../../load/node-queries';
import { quote } from '../../text';
import { defineRule } from '../engine/rule';

export default defineRule({
  id: 'missing-server-name',
  severity: 'warning',
  summary: 'A vhost has no ServerName',
  details:
    "Apache then names it by a reverse DNS lookup at start-up. A * or _default_ vhost takes the main server's name instead and one on a loopback address is named by the hosts file. Neither needs DNS, so there it is only info.",
  wrong: `
<VirtualHost 192.0.2.1:80>
    DocumentRoot /srv/www
</VirtualHost>`,
  right: `
<VirtualHost 192.0.2.1:80>
    ServerName www.example.com
    DocumentRoot /srv/www
</VirtualHost>`,
  explainsUnreachable: true,
  *check({ model }) {
    for (const { node, addresses, incomplete } of model.vhosts.filter(({ nameLine }) => !nameLine)) {
      if (incomplete || addresses.length === 0) continue;
      const isWildcard = addresses.some(({ ip }) => ip === '*');
      const isLocal = addresses.every(({ ip }) => ip.startsWith('127.') || ip === '::1');
      const result = isWildcard
        ? "it takes the main server's name"
        : isLocal
          ? 'it is named by the hosts file'
          : 'Apache asks reverse DNS for one at every start';
      yield {
        at: node,
        message: `the vhost on ${quote(valuesOf(node))} has no ServerName, so ${result}; add one`,
        severity: isWildcard || isLocal ? 'info' : undefined,
      };
    }
  },
});
