import { firstValue } from '../../load/node-queries';
import { effectiveLine } from '../../model/settings';
import { answersTo, choose } from '../../routing/router';
import { quote } from '../../text';
import { defineRule } from '../engine/rule';
import { hostFor, requestOn } from '../support/witnesses';

export default defineRule({
  id: 'main-site-hidden',
  severity: 'info',
  summary: "Vhosts take all the requests for the main server's site",
  details:
    'Once a vhost matches an address and port, the main server no longer answers there, even for its own name. The rule is quiet when a vhost has that name or serves the same DocumentRoot for it.',
  wrong: `
Listen 80
ServerName www.example.com
DocumentRoot /srv/www
<VirtualHost *:80>
    ServerName blog.example.com
    DocumentRoot /srv/blog
</VirtualHost>`,
  right: `
Listen 80
ServerName www.example.com
DocumentRoot /srv/www
<VirtualHost *:80>
    ServerName www.example.com
</VirtualHost>
<VirtualHost *:80>
    ServerName blog.example.com
    DocumentRoot /srv/blog
</VirtualHost>`,
  *check({ model, reachability, place }) {
    const { main } = model;
    const host = hostFor(main);
    const root = firstValue(effectiveLine(model, main, 'documentroot'));
    const [connection] = reachability.connections;
    if (!main.nameLine || !host || !root || !connection || reachability.reaches(main)) return;
    const isStillServed = reachability.connections.some((each) => {
      const { server } = choose(each, host, '/');
      return (
        server.incomplete ||
        server.hasUnknownName ||
        (server.nameLine && answersTo(server, host)) ||
        firstValue(effectiveLine(model, server, 'documentroot')) === root
      );
    });
    if (isStillServed) return;
    const winner = choose(connection, host, '/').server;
    yield {
      at: main.nameLine,
      part: main.nameLine.args[0],
      message: `the main server's site ${quote(host)} is never served, as the vhost at ${place(winner)} takes its requests; give it a <VirtualHost> of its own`,
      related: [{ at: winner, message: 'this vhost answers instead' }],
      witness: requestOn(connection, host),
    };
  },
});
