import { connectionSpeaksTls } from '../model/tls';
import { demandsSni, isMisdirected } from '../model/tls-sni';
import { normalHost, schemeOfRequest } from '../routing/request';
import { choose, type Routed, type Router } from '../routing/router';
import { errorResponse } from './error-document';
import type { Pass } from './pass';
import type { Response } from './response';

/** Undefined where the files do not tell, as for a site file or an `.htaccess` that is not in any vhost. */
function listenerSpeaksTls({ model }: Router, { connection: { fallback, port } }: Routed): boolean | undefined {
  return !fallback.node && model.isPartial ? undefined : connectionSpeaksTls(model, fallback, port);
}

export const isTlsOn = (router: Router, routed: Routed): boolean =>
  listenerSpeaksTls(router, routed) ?? schemeOfRequest(routed.request) === 'https';

/** What ends a request before its URL is looked at. Undefined if nothing does. */
export function refuseConnection(pass: Pass, { model }: Router): Response | undefined {
  const { routed, isTls } = pass.exchange.setup;
  const { request, connection, server, host } = routed;
  const end = (response: Response, why: string): Response => {
    pass.trace?.add('acted', connection.fallback.node, why);
    return response;
  };
  if (connection.refused) return { failure: 'the connection is refused' };
  if (request.scheme === 'https' && !isTls)
    return end(
      { failure: 'the TLS handshake fails' },
      `port ${request.port} speaks plain HTTP, as its first vhost has no TLS`,
    );
  if (request.scheme === 'http' && isTls)
    return end({ status: 400 }, `port ${request.port} speaks TLS, so plain HTTP gets 400`);
  if (!isTls || model.series !== '2.4') return undefined;
  const sni = request.sni === undefined ? host : request.sni && normalHost(request.sni);
  const greeter = sni === host ? server : sni ? choose(connection, sni, '/').server : connection.fallback;
  if (!sni && connection.group && demandsSni(model, greeter, server))
    return end(errorResponse(pass, 403), 'SSLStrictSNIVHostCheck refuses a client that sends no SNI name');
  const isWrong =
    greeter !== server &&
    (isMisdirected(model, greeter, server) ??
      pass.exchange.assumeHolds(server.node, "a difference between the two vhosts' TLS settings"));
  if (!isWrong) return undefined;
  pass.trace?.add(
    'acted',
    greeter.node,
    `the handshake was made with this ${greeter.node ? 'vhost' : 'server'}, whose TLS settings differ, so the answer is 421`,
  );
  return errorResponse(pass, 421);
}
