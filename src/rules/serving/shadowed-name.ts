import type { LostName } from '../../analysis/reachability';
import { groupBy, uniqueBy } from '../../collections';
import { commentIndex } from '../../load/node-queries';
import { labelOf } from '../../model/addresses';
import { describeName, spanOfName } from '../../routing/describe';
import { type Claim, isWildcard } from '../../routing/name-group';
import { plural, quote } from '../../text';
import { defineRule } from '../engine/rule';
import { requestOn } from '../support/witnesses';

/** The words of an inline comment are names to Apache, but not to their author. */
function isMeant({ name: { node, word } }: LostName): boolean {
  const comment = node.args[commentIndex(node)];
  return word !== undefined && (!comment || word.start < comment.start);
}

function remedyFor({ name }: Claim): string {
  if (isWildcard(name)) return 'move this vhost before that one, or narrow the wildcard';
  return name.word && name.kind !== 'address'
    ? 'remove the name from one of them'
    : 'give that vhost a ServerName of its own';
}

export default defineRule({
  id: 'shadowed-name',
  severity: 'warning',
  summary: 'An earlier name, inherited name or wildcard takes this name',
  details:
    'The first vhost in file order whose name fits wins; an exact name has no priority over an earlier wildcard. A wildcard is reported only when earlier names take every host that it matches.',
  wrong: `
<VirtualHost *:80>
    ServerName example.com
    ServerAlias *.example.com
</VirtualHost>
<VirtualHost *:80>
    ServerName shop.example.com
</VirtualHost>`,
  right: `
<VirtualHost *:80>
    ServerName shop.example.com
</VirtualHost>
<VirtualHost *:80>
    ServerName example.com
    ServerAlias *.example.com
</VirtualHost>`,
  explainsUnreachable: true,
  *check({ reachability, place }) {
    const losses = reachability.lostNames.filter(isMeant).map(({ name, connection, host }) => ({
      name,
      connection,
      host,
      claim: connection.group?.claimOn(host) as Claim,
    }));
    for (const same of groupBy(losses, ({ name, claim }) => `${name.node.order} ${claim.vhost.node.order}`).values()) {
      const [first] = same;
      if (!first?.connection.entry) continue;
      const { name, claim, connection, host } = first;
      const others = uniqueBy(same, (each) => each.name).length - 1;
      const subject = `${quote(name.word?.value ?? host)}${others > 0 ? ` (and ${plural(others, 'more name')})` : ''}`;
      const winner = spanOfName(claim.name);
      yield {
        at: name.node,
        part: name.word,
        message: `${subject} never reaches this vhost on ${labelOf(first.connection.entry)}, as ${describeName(claim.name)} at ${place(winner)} comes first; ${remedyFor(claim)}`,
        related: [{ at: winner, message: 'this takes the request' }],
        rival: claim.name.node,
        witness: requestOn(connection, host),
      };
    }
  },
});
