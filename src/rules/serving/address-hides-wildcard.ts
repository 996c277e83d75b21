import { isLoopback } from '../../apache/address-syntax';
import { uniqueBy } from '../../collections';
import type { Entry, Member } from '../../model/address-table';
import { labelOf } from '../../model/addresses';
import { answersTo, type Connection, choose } from '../../routing/router';
import { quote } from '../../text';
import { defineRule } from '../engine/rule';
import { hostFor, otherIp, requestOn } from '../support/witnesses';

/** A named `*` vhost whose name is unknown on this connection. A `_default_` vhost asks only for what is left over. */
function hiddenBy(connection: Connection, own: Entry, { members }: Entry): Member | undefined {
  return members.slice(0, own.members.length + 100).find(({ vhost, address }) => {
    const host = vhost.nameLine && address.host !== '_default_' ? hostFor(vhost) : null;
    const server = host === null ? undefined : choose(connection, host, '/').server;
    return (
      host !== null && server !== undefined && server !== vhost && !server.hasUnknownName && !answersTo(server, host)
    );
  });
}

export default defineRule({
  id: 'address-hides-wildcard',
  severity: 'warning',
  summary: 'A vhost on an IP address takes that address away from the * vhosts',
  details:
    'The address is matched before any name, so on that address the * vhosts are not even tried. It is only info where it looks deliberate: on loopback, or when the address has its own Listen.',
  wrong: `
<VirtualHost *:80>
    ServerName www.example.com
</VirtualHost>
<VirtualHost 192.0.2.1:80>
    ServerName shop.example.com
</VirtualHost>`,
  right: `
<VirtualHost *:80>
    ServerName www.example.com
</VirtualHost>
<VirtualHost *:80>
    ServerName shop.example.com
</VirtualHost>`,
  *check({ model, reachability, place }) {
    const losses = reachability.connections.flatMap((connection) => {
      const { entry, port } = connection;
      const wildcard = entry && entry.ip !== '*' ? model.table.find(otherIp(model), port) : undefined;
      const hidden = entry && wildcard && hiddenBy(connection, entry, wildcard);
      return hidden ? [{ connection, entry, hidden }] : [];
    });
    for (const { connection, entry, hidden } of uniqueBy(losses, (loss) => loss.entry)) {
      const { ip, port } = connection;
      const { node, word } = (entry.members[0] as Member).address;
      const host = hostFor(hidden.vhost) ?? '';
      const wildcard = labelOf(hidden.address);
      yield {
        at: node,
        part: word,
        severity: isLoopback(ip) || model.listeners.at(ip, port) ? 'info' : undefined,
        message: `${quote(word.value)} takes that address away from the ${wildcard} vhosts, so ${quote(host)} at ${place(hidden.vhost)} is not served on it; write "${wildcard}" here too, or add the address there`,
        related: [{ at: hidden.vhost, message: 'this vhost is not tried on that address' }],
        rival: hidden.vhost.node,
        witness: requestOn(connection, host),
      };
    }
  },
});
