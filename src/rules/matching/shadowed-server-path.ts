import { uniqueBy } from '../../collections';
import { quote } from '../../text';
import { defineRule } from '../engine/rule';
import { requestOn } from '../support/witnesses';

export default defineRule({
  id: 'shadowed-server-path',
  severity: 'warning',
  summary: 'An earlier ServerPath on the same address is a prefix of this one',
  details:
    'A request with no Host header goes to the first vhost whose ServerPath fits. Paths match by whole segments, so /abc takes /abc/def but not /abcd.',
  wrong: `
<VirtualHost *:80>
    ServerName www.example.com
    ServerPath /shop
</VirtualHost>
<VirtualHost *:80>
    ServerName outlet.example.com
    ServerPath /shop/outlet
</VirtualHost>`,
  right: `
<VirtualHost *:80>
    ServerName outlet.example.com
    ServerPath /shop/outlet
</VirtualHost>
<VirtualHost *:80>
    ServerName www.example.com
    ServerPath /shop
</VirtualHost>`,
  explainsUnreachable: true,
  *check({ reachability, place }) {
    for (const { vhost, connection } of uniqueBy(reachability.lostPaths, (lost) => lost.vhost)) {
      const { path = '', pathLine } = vhost;
      const winner = connection.group?.paths.first(path);
      if (!pathLine || !winner?.pathLine) continue;
      const remedy = winner.path === path ? 'give each its own path' : 'put the vhost with the longer path first';
      yield {
        at: pathLine,
        part: pathLine.args[0],
        message: `ServerPath ${quote(path)} is never matched, as ${quote(winner.path ?? '')} at ${place(winner.pathLine)} comes first and covers it; ${remedy}`,
        related: [{ at: winner.pathLine, message: 'this path comes first' }],
        rival: winner.pathLine,
        witness: requestOn(connection, null, path),
      };
    }
  },
});
