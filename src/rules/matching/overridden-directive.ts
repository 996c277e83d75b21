import type { Node } from '../../load/effective-config';
import { firstValue, titleOf } from '../../load/node-queries';
import { writtenPlace } from '../../source/locate';
import { quote } from '../../text';
import { defineRule } from '../engine/rule';
import { mayRepeat } from '../support/lines';

/** A shared file or a condition that overrides a value is doing what it was written for. */
const looksDeliberate = (first: Node, second: Node): boolean =>
  firstValue(first) === firstValue(second) ||
  first.guard !== second.guard ||
  writtenPlace(first).source !== writtenPlace(second).source;

export default defineRule({
  id: 'overridden-directive',
  severity: 'warning',
  summary: 'A second ServerName, ServerPath, DocumentRoot or vhost Port replaces the first',
  details:
    'Only the last such line in a server counts. The rule is quiet when the values are equal, or the lines are in different files or under different conditions.',
  wrong: `
<VirtualHost *:80>
    ServerName example.com
    ServerName www.example.com
</VirtualHost>`,
  right: `
<VirtualHost *:80>
    ServerName example.com
    ServerAlias www.example.com
</VirtualHost>`,
  *check({ config, place }) {
    for (const key of ['servername', 'serverpath', 'documentroot', 'port']) {
      const latest = new Map<Node | undefined, Node>();
      for (const line of mayRepeat(config.all(key))) {
        const first = latest.get(line.parent);
        latest.set(line.parent, line);
        // The main server's Port may change between vhosts, to set their default.
        if (!first || looksDeliberate(first, line) || (key === 'port' && !line.parent)) continue;
        const remedy = key === 'servername' && line.parent ? 'put further names in ServerAlias' : 'keep one of them';
        yield {
          at: line,
          message: `${titleOf(line)} ${quote(firstValue(line) ?? '')} replaces ${quote(firstValue(first) ?? '')} from ${place(first)}; ${remedy}`,
          related: [{ at: first, message: 'this value is lost' }],
        };
      }
    }
  },
});
