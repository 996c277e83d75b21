import { valuesOf } from '../../load/node-queries';
import { labelOf } from '../../model/addresses';
import type { Vhost } from '../../model/servers';
import { describeServer } from '../../routing/describe';
import type { Connection, Router } from '../../routing/router';
import { quote } from '../../text';
import { defineRule } from '../engine/rule';
import { connectionsTo, hostFor, requestOn } from '../support/witnesses';

function anyConnection(router: Router, { addresses }: Vhost): Connection | undefined {
  for (const address of addresses) for (const connection of connectionsTo(router, address)) return connection;
  return undefined;
}

export default defineRule({
  id: 'unreachable-vhost',
  severity: 'warning',
  summary: 'No request can reach this vhost',
  details:
    'It is decided from the listeners, the address table and all earlier names, and reported only when no other warning inside the vhost says why.',
  wrong: `
Listen 80
<VirtualHost *:80>
    ServerName www.example.com
</VirtualHost>
<VirtualHost *:*>
    ServerName shop.example.com
</VirtualHost>`,
  right: `
Listen 80
<VirtualHost *:80>
    ServerName www.example.com
</VirtualHost>
<VirtualHost *:80>
    ServerName shop.example.com
</VirtualHost>`,
  *check({ model, reachability, router, findings, rules, place }) {
    const explaining = new Set(rules.filter((rule) => rule.explainsUnreachable).map(({ id }) => id));
    const explained = new Set(
      findings.filter(({ rule, severity }) => severity !== 'info' && explaining.has(rule)).map(({ server }) => server),
    );
    for (const vhost of model.vhosts.filter((each) => !reachability.reaches(each) && !explained.has(each))) {
      const subject = `no request reaches ${vhost.nameLine ? describeServer(vhost) : 'this vhost'} on ${quote(valuesOf(vhost.node))}`;
      const contested = reachability.connectionsOf(vhost)[0];
      const connection = contested ?? anyConnection(router, vhost);
      if (!connection) {
        yield { at: vhost, message: `${subject}, as it has no address that Apache listens on; correct the address` };
        continue;
      }
      const witness = requestOn(connection, hostFor(vhost));
      const winner = router.route(witness).server;
      const address = connection.entry ? labelOf(connection.entry) : 'no vhost';
      const why = contested ? 'it has no name that an earlier vhost lacks' : `its connections go to ${address} first`;
      yield {
        at: vhost,
        message: `${subject}: ${why}, and ${place(winner)} answers instead; ${contested ? 'give it a name of its own' : `write ${quote(address)} here too`}`,
        related: [{ at: winner, message: 'this answers instead' }],
        rival: winner.node,
        witness,
      };
    }
  },
});
