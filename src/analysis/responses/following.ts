import { append, cached } from '../../collections';
import type { Model } from '../../model/model';
import type { Server } from '../../model/servers';
import { connectionSpeaksTls } from '../../model/tls';
import { percent } from '../../response/escaping';
import { isRedirect, type Outcome } from '../../response/response';
import { PROXY_HEADERS } from '../../response/variables';
import { isWildcard } from '../../routing/name-group';
import { hostHeader, normalHost, parseUri, type Request, type Uri } from '../../routing/request';
import { answersTo, type Connection, choose } from '../../routing/router';
import type { Prober } from './prober';

const serversByName = cached(({ main, vhosts }: Model) => {
  const byName = new Map<string, Server[]>();
  for (const server of [...vhosts, main]) for (const { pattern } of server.names) append(byName, pattern, server);
  return byName;
});

const withoutWww = (host: string): string => host.replace(/^www\./, '');

/** Undefined unless the URL surely leads back to this Apache. An https URL may end at a proxy, or elsewhere. */
export function connectionFor(
  prober: Prober,
  next: Uri,
  from: Pick<Request, 'ip' | 'port' | 'host'>,
): Connection | undefined {
  const { router } = prober;
  const { model } = router;
  const fromHost = normalHost(from.host ?? '');
  let connection = router.connect(from.ip, next.port);
  if (model.config.role === 'htaccess') {
    const isUsual = next.port === (next.scheme === 'https' ? 443 : 80);
    return isUsual && withoutWww(next.host) === withoutWww(fromHost) ? connection : undefined;
  }
  let { server } = choose(connection, next.host, next.path);
  const isNamed =
    answersTo(server, next.host) &&
    server.names.some((name) => name.pattern === next.host || (isWildcard(name) && /\w/.test(name.pattern)));
  if (!isNamed && next.host !== fromHost) {
    const owners = serversByName(model).get(next.host) ?? [];
    if (owners.length === 0) return undefined;
    const homes = owners.slice(0, 9).flatMap((owner) => prober.reachability().connectionsOf(owner));
    const home = homes.find(({ port }) => port === next.port) ?? homes[0];
    if (home) connection = router.connect(home.ip, next.port);
    server = choose(connection, next.host, next.path).server;
  }
  // Where the server is not all here, the name may belong to a vhost that is not.
  const isAsBefore = next.host === fromHost && next.port === from.port;
  const isOutsideThisText = model.isPartial && !answersTo(server, next.host) && !isAsBefore;
  if (connection.refused || isOutsideThisText || (!server.node && model.config.role !== 'whole')) return undefined;
  return connectionSpeaksTls(model, connection.fallback, next.port) === (next.scheme === 'https')
    ? connection
    : undefined;
}

/** The request that a client makes of this Apache next. Undefined if it makes none, or it is not known which. */
export function nextRequest(prober: Prober, request: Request, { response, acts }: Outcome): Request | undefined {
  const { status, location } = response;
  if (!isRedirect(status) || location === undefined) return undefined;
  // With a new cookie it is another request.
  if (
    acts.some(({ line }) => line?.key === 'rewriterule' && /[[,]\s*co(?:okie)?=/i.test(line.syntax.values.at(-1) ?? ''))
  )
    return undefined;
  const url = location.replace(/#.*/s, '').replace(/[^!-~]/g, percent);
  const { method: _, ...asGet } = request;
  const repeated = status === 303 ? asGet : request;
  // A proxy in front would describe the new request anew.
  const isProxied = Object.keys(request.headers ?? {}).some((name) => PROXY_HEADERS.test(name.toLowerCase()));
  if (isProxied && prober.router.model.isPartial) return undefined;
  if (url[0] === '/') return { ...repeated, target: url };
  const uri = parseUri(url);
  const connection = uri && /^https?$/.test(uri.scheme) ? connectionFor(prober, uri, request) : undefined;
  if (!uri || !connection) return undefined;
  const port = uri.port === (uri.scheme === 'https' ? 443 : 80) ? '' : `:${uri.port}`;
  const target = uri.path + (/\?.*/s.exec(url)?.[0] ?? '');
  return { ...repeated, ip: connection.ip, port: uri.port, host: hostHeader(uri.host) + port, target };
}
