import { titleOf } from '../../load/node-queries';
import { quote } from '../../text';
import { defineRule } from '../engine/rule';

export default defineRule({
  id: 'dns-name-in-vhost',
  severity: 'warning',
  summary: 'A DNS name stands where an IP address belongs',
  details:
    'Apache looks the name up once, at start-up. If DNS is down the vhost is dropped, and whoever controls the name chooses which address it takes over. The name localhost is only info.',
  wrong: `
<VirtualHost www.example.com:80>
    ServerName www.example.com
</VirtualHost>`,
  right: `
<VirtualHost *:80>
    ServerName www.example.com
</VirtualHost>`,
  *check({ model }) {
    const vhosts = model.vhosts.filter(({ addresses }) => addresses.some(({ isDnsName }) => isDnsName));
    const lists = [...vhosts.map(({ addresses }) => addresses), model.nameAddresses, model.listeners.all];
    for (const list of lists) {
      for (const address of list) {
        const { isDnsName, host, node } = address;
        if (!isDnsName || !node) continue;
        const remedy =
          node.key === '<virtualhost'
            ? 'write an IP address or "*", and put the name in ServerName'
            : 'write the IP address';
        yield {
          at: node,
          part: 'word' in address ? address.word : node.args[0],
          message: `${quote(host)} in ${titleOf(node)} is a DNS name, so start-up depends on what DNS answers; ${remedy}`,
          severity: host === 'localhost' ? 'info' : undefined,
        };
      }
    }
  },
});
