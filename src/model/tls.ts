import { cached, getOrAdd } from '../collections';
import { firstValue, isOn } from '../load/node-queries';
import type { Address } from './addresses';
import type { Listener } from './listeners';
import type { Model } from './model';
import type { Server } from './servers';
import { effectiveLine } from './settings';

const OTHER_TLS_SWITCHES = ['gnutlsenable', 'nssengine'];
/** These switch TLS on for a port, in ways that are not modelled. */
const PORT_SWITCHES = ['tlsengine', 'securelisten'];

/** The `Listen` that names exactly this address. `Listen [::]:443` is not that of `*:443`. */
function listenerOf({ listeners }: Model, { host, ip, port }: Address): Listener | undefined {
  if (port === '*') return undefined;
  return ip === '*'
    ? (listeners.at('*', port) ?? listeners.at(host.includes(':') ? '::' : '0.0.0.0', port))
    : listeners.at(ip, port);
}

/** A server has one protocol: that of `Protocol`, or else of the first of its addresses that a `Listen` names. */
function isHttpsServer(model: Model, server: Server): boolean {
  const line = effectiveLine(model, server, 'protocol');
  if (line) return firstValue(line)?.toLowerCase() === 'https';
  for (const address of server.addresses) {
    const listener = listenerOf(model, address);
    if (listener) return listener.isHttps;
  }
  return false;
}

/** With no `SSLEngine`, 2.4 switches TLS on for an https server that has a certificate. */
export const impliesTls = (model: Model, server: Server): boolean =>
  model.series === '2.4' &&
  !effectiveLine(model, server, 'sslengine') &&
  effectiveLine(model, server, 'sslcertificatefile') !== undefined &&
  isHttpsServer(model, server);

/** Whether TLS is on for the server, by what was read. Undefined where a variable or its own unread text could decide. */
export function speaksTls(model: Model, server: Server): boolean | undefined {
  const engine = effectiveLine(model, server, 'sslengine');
  if (isOn(engine) || impliesTls(model, server)) return true;
  if (OTHER_TLS_SWITCHES.some((key) => model.config.all(key).length > 0 && isOn(effectiveLine(model, server, key)))) {
    return true;
  }
  if (PORT_SWITCHES.some((key) => model.config.all(key).length > 0)) return undefined;
  // certbot's file of options switches TLS on.
  if (!engine?.parent && server.node && model.config.lacksOnlyTls.has(server.node)) return true;
  return engine?.unresolved || server.incomplete ? undefined : false;
}

function readConnection(model: Model, defaultServer: Server, port: number): boolean | undefined {
  const isTls = speaksTls(model, defaultServer);
  if (isTls !== false || !model.isPartial || effectiveLine(model, defaultServer, 'sslengine')) return isTls;
  // What was not read may hold the certificate or the `Listen` that switches it on.
  const mayBeHttps = port === 443 || isHttpsServer(model, defaultServer);
  return mayBeHttps || effectiveLine(model, defaultServer, 'sslcertificatefile') ? undefined : false;
}

/** Every request asks, and a server may have thousands of lines. */
const knownByPort = cached((_: Server) => new Map<number, boolean | undefined>());

/**
 * Whether a connection starts with a TLS handshake. That comes before any name is known, so the default server of its
 * address decides for every vhost there.
 */
export const connectionSpeaksTls = (model: Model, defaultServer: Server, port: number): boolean | undefined =>
  getOrAdd(knownByPort(defaultServer), port, () => readConnection(model, defaultServer, port));
