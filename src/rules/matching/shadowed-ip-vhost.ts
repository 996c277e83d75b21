import { isRealHost } from '../../apache/address-syntax';
import { type Address, labelOf } from '../../model/addresses';
import type { Server, Vhost } from '../../model/servers';
import { quote } from '../../text';
import { defineRule, type Report, type RuleContext } from '../engine/rule';
import { connectionsTo, hostFor, otherIp, requestOn } from '../support/witnesses';

const NO_SUCH_PORT = 0;

function lostTo(vhost: Vhost, address: Address, warnedOf: Server, { router, place }: RuleContext): Report {
  const written = quote(address.word.value);
  let connection: ReturnType<typeof router.connect> | undefined;
  for (const each of connectionsTo(router, address)) {
    if (each.group || each.fallback === vhost || each.entry?.ip !== address.ip) continue;
    connection = each;
    break;
  }
  const winner = connection?.fallback ?? warnedOf;
  if (winner === vhost) {
    return {
      at: vhost,
      part: address.word,
      message: `${written} overlaps another address of this vhost, and Apache keeps only one of them; list it once`,
    };
  }
  const remedy =
    address.host === '_default_'
      ? 'remove one of them'
      : `add "NameVirtualHost ${address.word.value}", or give this one another address`;
  return {
    at: vhost,
    part: address.word,
    message: `${written} is already taken by the vhost at ${place(winner)}, which gets its requests whatever their name; ${remedy}`,
    related: [{ at: winner, message: 'this vhost comes first' }],
    rival: winner.node,
    witness: connection && requestOn(connection, hostFor(vhost)),
  };
}

function* beforeNames(context: RuleContext): Generator<Report> {
  const { model } = context;
  const { table } = model;
  const overlaps = new Map(table.overlaps.map(({ loser, winner }) => [loser.address, winner.vhost]));
  const nameBased = new Set(
    table.entries.flatMap((entry) => (entry.nameBased ? entry.members.map(({ address }) => address) : [])),
  );
  for (const vhost of model.vhosts) {
    for (const address of vhost.addresses) {
      if (nameBased.has(address)) continue;
      // Apache gives no warning when an earlier `_default_:*` takes every port.
      const entry = table.find(
        address.ip === '*' ? otherIp(model) : address.ip,
        address.port === '*' ? NO_SUCH_PORT : address.port,
      );
      const holder = entry?.nameBased || entry?.ip !== address.ip ? undefined : entry.members[0]?.vhost;
      const winner = overlaps.get(address) ?? (holder === vhost ? undefined : holder);
      if (winner) yield lostTo(vhost, address, winner, context);
    }
  }
}

function* withoutName({ model, reachability, router, place }: RuleContext): Generator<Report> {
  for (const vhost of model.vhosts.filter(({ nameLine }) => !nameLine)) {
    if (vhost.incomplete || vhost.hasUnknownName || vhost.path || vhost.names.some(({ word }) => word)) continue;
    const hosts = [...vhost.names.map(({ pattern }) => pattern), ...vhost.addresses.map(({ host }) => host)].filter(
      isRealHost,
    );
    const connection = reachability
      .connectionsOf(vhost)
      .find(
        ({ group, fallback }) => fallback !== vhost && !hosts.some((host) => group?.claimOn(host)?.vhost === vhost),
      );
    if (!connection?.entry) continue;
    const witness = requestOn(connection, hostFor(vhost));
    const winner = router.route(witness).server;
    yield {
      at: vhost,
      message: `${quote(labelOf(connection.entry))} is shared with the vhost at ${place(winner)}, which gets the requests, as this one has no name to be told apart by; give it a ServerName`,
      related: [{ at: winner, message: 'this vhost answers instead' }],
      rival: winner.node,
      witness,
    };
  }
}

export default defineRule({
  id: 'shadowed-ip-vhost',
  severity: 'warning',
  summary: 'An IP-based or _default_ vhost shares its address with an earlier one',
  details:
    'On 1.3 and 2.2, an address without NameVirtualHost belongs to the first vhost that has it, and Host is never looked at. On 2.4 a shared address is name-based, so only a later vhost with no name of its own is lost.',
  given: { apache: '2.2' },
  wrong: `
<VirtualHost 192.0.2.1:80>
    ServerName www.example.com
</VirtualHost>
<VirtualHost 192.0.2.1:80>
    ServerName shop.example.com
</VirtualHost>`,
  right: `
NameVirtualHost 192.0.2.1:80
<VirtualHost 192.0.2.1:80>
    ServerName www.example.com
</VirtualHost>
<VirtualHost 192.0.2.1:80>
    ServerName shop.example.com
</VirtualHost>`,
  explainsUnreachable: true,
  check: (context) => (context.model.series === '2.4' ? withoutName(context) : beforeNames(context)),
});
