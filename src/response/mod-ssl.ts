import type { Server } from '../model/servers';
import { connectionSpeaksTls } from '../model/tls';
import { demandsSni, isMisdirected } from '../model/tls-sni';
import { toBytes } from '../patterns/bytes';
import { normalHost, schemeOfRequest } from '../routing/request';
import { choose, type Routed, type Router } from '../routing/router';
import type { Pass } from './pass';
import type { Response } from './response';

/** Undefined where the files do not tell, as for a site file or an `.htaccess` that is not in any vhost. */
function listenerSpeaksTls({ model }: Router, { connection: { fallback, port } }: Routed): boolean | undefined {
  if (!fallback.node && model.isPartial) return undefined;
  return connectionSpeaksTls(model, fallback, port);
}

export const isTlsOn = (router: Router, routed: Routed): boolean =>
  listenerSpeaksTls(router, routed) ?? schemeOfRequest(routed.request) === 'https';

/** A response, or a status, that ends a request before its URL is looked at. Undefined if nothing does. */
export function refuseConnection(pass: Pass, { model }: Router): Response | number | undefined {
  const { routed, isTls } = pass.exchange.setup;
  const { request, connection, server, host } = routed;
  const { port, fallback } = connection;
  if (connection.refused) return { failure: 'the connection is refused' };
  if (!isTls && request.scheme !== 'https') return undefined;
  const end = <T>(result: T, { node }: Server, why: string): T => {
    pass.trace?.add('acted', node, why);
    return result;
  };
  const first = fallback.node ? 'this vhost, its first,' : 'the main server';
  if (!isTls) {
    const why = `port ${port} speaks plain HTTP, as ${first} has no "SSLEngine on"`;
    return end({ failure: 'the TLS handshake fails' }, fallback, why);
  }
  if (request.scheme === 'http')
    return end({ status: 400 }, fallback, `port ${port} speaks TLS, as ${first} does, so plain HTTP gets 400`);
  if (model.series !== '2.4') return undefined;
  const sni = request.sni === undefined ? host : request.sni && normalHost(request.sni);
  const greeter = sni === host ? server : sni ? choose(connection, sni, '/').server : fallback;
  if (sni && host === null) return end(400, greeter, 'a client that sends an SNI name and no Host header gets 400');
  if (!sni && connection.group && demandsSni(model, greeter, server))
    return end(403, fallback, 'SSLStrictSNIVHostCheck refuses a client that sends no SNI name');
  const isWrong =
    greeter !== server &&
    (isMisdirected(model, greeter, server) ??
      pass.exchange.assumeHolds(server.node, "a difference between the two vhosts' TLS settings"));
  if (!isWrong) return undefined;
  const how = sni ? `the SNI name "${toBytes(sni)}"` : 'no SNI name';
  return end(421, greeter, `with ${how} the handshake is made here, under other TLS settings, so the answer is 421`);
}
