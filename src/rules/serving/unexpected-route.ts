import type { Model } from '../../model/model';
import type { Server } from '../../model/servers';
import { describeServer } from '../../routing/describe';
import { explain } from '../../routing/explain';
import { routeUrl } from '../../routing/url-requests';
import { originPlace } from '../../source/locate';
import { quote } from '../../text';
import { defineRule, type PinnedRoute } from '../engine/rule';

function isPinned(server: Server, { site, file, line }: PinnedRoute, { config }: Model): boolean {
  if (!server.node) return site === 'main' || server.name?.toLowerCase() === site.toLowerCase();
  if (server.name?.toLowerCase() === site.toLowerCase()) return true;
  const { source, start } = originPlace(server.node);
  const { files } = config.store;
  const isInFile =
    source.path === file || (files.kind(file) === 'file' && files.realPath(source.path) === files.realPath(file));
  return isInFile && (line === undefined || source.position(start).line === line);
}

export default defineRule({
  id: 'unexpected-route',
  severity: 'warning',
  summary: 'A URL under "routes" in the settings goes to another site than the one named there',
  details:
    'A site is named by its ServerName or its file. Where the answer depends on the address and the route gives none, it is enough that one address leads to the site.',
  given: { files: { '.vhost-lint.json': '{ "routes": { "http://shop.example.com/": "shop.example.com" } }' } },
  wrong: `
<VirtualHost *:80>
    ServerName www.example.com
</VirtualHost>
<VirtualHost *:8080>
    ServerName shop.example.com
</VirtualHost>`,
  right: `
<VirtualHost *:80>
    ServerName www.example.com
</VirtualHost>
<VirtualHost *:80>
    ServerName shop.example.com
</VirtualHost>`,
  *check({ options, config, model, router, hosts, place }) {
    for (const route of options.routes) {
      if (route.entry !== undefined && route.entry !== config.entry.path) continue;
      const answers = routeUrl(router, hosts, route.url, { ip: route.ip }).map(({ routed }) => routed);
      const routed = answers.find(({ server }) => server.node) ?? answers[0];
      if (!routed || answers.some(({ server, connection }) => !connection.refused && isPinned(server, route, model)))
        continue;
      const { server, connection, request } = routed;
      const pinned = model.vhosts.filter((vhost) => isPinned(vhost, route, model));
      const expected = pinned.find(({ addresses }) => addresses.some(({ port }) => port === request.port)) ?? pinned[0];
      // A fragment answers for its own sites only.
      if (!expected && config.role !== 'whole') continue;
      const isUnsure =
        pinned.some((each) => each.hasUnknownAddress || each.hasUnknownName) || (!expected && model.main.incomplete);
      const reason = explain(model, routed).findLast(
        ({ kind }) => kind === 'listener' || kind === 'address' || kind === 'name',
      )?.text;
      const actual = connection.refused
        ? 'nowhere'
        : `to ${describeServer(server)}${server.node ? ` at ${place(server)}` : ''}`;
      yield {
        at: expected ?? server,
        severity: isUnsure ? 'info' : undefined,
        message: `${quote(route.url)} must go to ${quote(route.site)} but goes ${actual}: ${reason}; mend the configuration, or the route in the settings`,
        related:
          expected && server.node && !connection.refused ? [{ at: server, message: 'this answers instead' }] : [],
        witness: connection.refused ? undefined : request,
      };
    }
  },
});
