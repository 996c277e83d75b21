import type { Model } from '../../model/model';
import type { Server } from '../../model/servers';
import { describeServer } from '../../routing/describe';
import { explain } from '../../routing/explain';
import type { Routed } from '../../routing/router';
import { routeUrl } from '../../routing/url-requests';
import { originPlace } from '../../source/locate';
import { quote } from '../../text';
import { defineRule, type PinnedSite, type Report, type RuleContext } from '../engine/rule';
import { wrongResponse } from '../support/pinned-responses';

function isPinned(server: Server, { name: site, file, line }: PinnedSite, { config }: Model): boolean {
  if (!server.node) return site === 'main' || server.name?.toLowerCase() === site.toLowerCase();
  if (server.name?.toLowerCase() === site.toLowerCase()) return true;
  const { source, start } = originPlace(server.node);
  const { files } = config.store;
  const isInFile =
    source.path === file || (files.kind(file) === 'file' && files.realPath(source.path) === files.realPath(file));
  return isInFile && (line === undefined || source.position(start).line === line);
}

function wrongSite(
  { config, model, place }: RuleContext,
  url: string,
  site: PinnedSite,
  answers: readonly Routed[],
): Report[] {
  const routed = answers.find(({ server }) => server.node) ?? answers[0];
  if (!routed) return [];
  const { server, connection, request } = routed;
  const pinned = model.vhosts.filter((vhost) => isPinned(vhost, site, model));
  const expected = pinned.find(({ addresses }) => addresses.some(({ port }) => port === request.port)) ?? pinned[0];
  // A fragment answers for its own sites only.
  if (!expected && config.role !== 'whole') return [];
  const isUnsure =
    pinned.some((each) => each.hasUnknownAddress || each.hasUnknownName) || (!expected && model.main.incomplete);
  const reason = explain(model, routed).findLast(
    ({ kind }) => kind === 'listener' || kind === 'address' || kind === 'name',
  )?.text;
  const actual = connection.refused
    ? 'nowhere'
    : `to ${describeServer(server)}${server.node ? ` at ${place(server)}` : ''}`;
  return [
    {
      at: expected ?? server,
      severity: isUnsure ? 'info' : undefined,
      message: `${quote(url)} must go to ${quote(site.name)} but goes ${actual}: ${reason}; mend the configuration, or the route in the settings`,
      related: expected && server.node && !connection.refused ? [{ at: server, message: 'this answers instead' }] : [],
      witness: connection.refused ? undefined : request,
    },
  ];
}

export default defineRule({
  id: 'unexpected-route',
  severity: 'warning',
  summary: 'A URL under "routes" in the settings goes to another site, or gets another response, than it says',
  details:
    'A site is named by its ServerName or its file. Where the answer depends on the address and the route gives none, it is enough that one address does as the route says. A response that the files do not settle is info.',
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
  *check(context) {
    const { options, config, model, router, hosts } = context;
    for (const route of options.routes) {
      const { url, sent, site, response, entry } = route;
      if (entry !== undefined && entry !== config.entry.path) continue;
      const answers = routeUrl(router, hosts, url, sent).map(({ routed }) => routed);
      const atSite = answers.filter(
        ({ server, connection }) => !site || (!connection.refused && isPinned(server, site, model)),
      );
      if (site && atSite.length === 0) yield* wrongSite(context, url, site, answers);
      else if (response) yield* wrongResponse(context, route, response, atSite);
    }
  },
});
