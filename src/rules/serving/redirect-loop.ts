import { type Hop, RedirectLoops } from '../../analysis/redirect-loops';
import { uniqueBy } from '../../collections';
import { titleOf } from '../../load/node-queries';
import { urlOf } from '../../routing/request';
import { quote } from '../../text';
import { defineRule } from '../engine/rule';
import { requestOn } from '../support/witnesses';

export default defineRule({
  id: 'redirect-loop',
  severity: 'warning',
  summary: 'Redirects lead round in a circle',
  details:
    'Redirect, RedirectMatch and RewriteRule lines without conditions are followed through the matcher, across vhosts, and as inherited from the main server. An https URL is followed only to a vhost that speaks TLS, since TLS may end at a proxy.',
  wrong: `
<VirtualHost *:80>
    ServerName example.com
    ServerAlias www.example.com
    Redirect permanent / http://www.example.com/
</VirtualHost>`,
  right: `
<VirtualHost *:80>
    ServerName example.com
    Redirect permanent / http://www.example.com/
</VirtualHost>
<VirtualHost *:80>
    ServerName www.example.com
</VirtualHost>`,
  *check({ router, reachability, place }) {
    const { loops, gaveUpAt, redirects } = new RedirectLoops(router, reachability);
    for (const hops of loops) {
      const { line, uri, connection, server } = hops.reduce((first: Hop, hop) =>
        hop.line.order < first.line.order ? hop : first,
      );
      const others = uniqueBy(hops, (hop) => hop.line).filter((hop) => hop.line !== line);
      const [next] = others;
      const isInherited = server.node !== undefined && !line.parent;
      const how = next
        ? `by way of ${place(next.line)}`
        : isInherited
          ? `which the vhost at ${place(server)} inherits`
          : undefined;
      const remedy = isInherited
        ? 'move it into the vhosts that need it'
        : 'send it to a URL that is served, or add a condition';
      yield {
        at: line,
        message: `${quote(urlOf(uri))} is redirected back to this ${titleOf(line)}${how ? `, ${how}` : ''}, so browsers give up; ${remedy}`,
        related: [
          ...others.map((hop) => ({ at: hop.line, message: `this redirects ${urlOf(hop.uri)}` })),
          ...(isInherited ? [{ at: server, message: 'this vhost inherits it' }] : []),
        ],
        rival: next?.line,
        witness: requestOn(connection, uri.host, uri.path),
      };
    }
    for (const line of redirects.abandoned) {
      yield {
        at: line,
        severity: 'info',
        message: 'this regular expression backtracks for too long, so the line was not checked for loops; simplify it',
      };
    }
    if (gaveUpAt)
      yield {
        at: gaveUpAt,
        severity: 'info',
        message: 'there are too many redirects to follow them all, so those from here on were not checked for loops',
      };
  },
});
