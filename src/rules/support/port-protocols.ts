import { splitServerName } from '../../apache/address-syntax';
import { groupBy } from '../../collections';
import { firstValue } from '../../load/node-queries';
import type { Entry } from '../../model/address-table';
import { labelOf } from '../../model/addresses';
import type { Model } from '../../model/model';
import type { Server, Vhost } from '../../model/servers';
import { effectiveLine } from '../../model/settings';
import { connectionSpeaksTls, speaksTls } from '../../model/tls';
import { describeServer } from '../../routing/describe';
import type { Connection } from '../../routing/router';
import type { Report, RuleContext } from '../engine/rule';

// An address speaks one protocol, that of its default server.

const ADD_TLS = 'add "SSLEngine on" and a certificate';
const OWN_PORT = 'move it to a port of its own';

/** `ServerName https://...` is how a vhost says that TLS ends somewhere in front of it. */
const callsItselfHttps = ({ nameLine }: Server): boolean =>
  splitServerName(firstValue(nameLine) ?? '').scheme === 'https';

const wordFor = ({ addresses }: Server, port: number): Report['part'] =>
  addresses.find((address) => address.port === port)?.word;

/** What comes of a vhost that differs from `other`, which is as the port should be. */
function mixedOutcome(entry: Entry, isTls: boolean, portIsTls: boolean | undefined, other: string): string {
  const [own, theirs] = isTls ? ['TLS', 'plain HTTP'] : ['plain HTTP', 'TLS'];
  const label = labelOf(entry);
  if (portIsTls === undefined) return `is ${own} while ${other} is ${theirs}, and ${label} can speak only one of them`;
  if (portIsTls === isTls)
    return `is ${own}, and ${label} speaks what its first vhost does, so ${other} gets no ${theirs}`;
  return isTls
    ? `is TLS, but ${label} speaks plain HTTP like ${other}, so it is served there without TLS while its own redirects say https://`
    : `has no TLS of its own, so on ${label} it is served with the certificate of ${other}, and its own redirects say http://`;
}

/** Plain and TLS vhosts on one address. It adds those that it reports to `reported`. */
export function* mixedOnOnePort({ model, place }: RuleContext, reported: Set<Server>): Generator<Report> {
  const found: Vhost[] = [];
  for (const entry of model.table.entries) {
    if (!entry.nameBased) continue;
    const known = entry.members
      .filter(({ vhost, address }) => address.port === entry.port && !reported.has(vhost))
      .map(({ vhost, address }) => ({ vhost, address, isTls: speaksTls(model, vhost) }))
      .filter(({ isTls }) => isTls !== undefined);
    const wanted = entry.port === 443 || (entry.port !== 80 && known[0]?.isTls);
    const other = known.find(({ isTls }) => isTls === wanted)?.vhost;
    if (!other) continue;
    const portIsTls = speaksTls(model, entry.members[0]?.vhost ?? other);
    for (const { vhost, address, isTls } of known) {
      if (isTls === wanted || (!isTls && portIsTls && callsItselfHttps(vhost))) continue;
      found.push(vhost);
      const outcome = mixedOutcome(entry, !wanted, portIsTls, `the vhost at ${place(other)}`);
      yield {
        at: vhost.node,
        part: address.word,
        message: `${describeServer(vhost)} ${outcome}; ${isTls ? OWN_PORT : ADD_TLS}`,
        related: [{ at: other, message: `this vhost is ${wanted ? 'TLS' : 'plain HTTP'}` }],
        rival: other.node,
      };
    }
  }
  for (const vhost of found) reported.add(vhost);
}

/** Those that some vhost is written for. Only where there are none do the rest, which no one may use, stand for the port. */
function inUse(model: Model, connections: readonly Connection[]): readonly Connection[] {
  const named = connections.filter(({ entry, port }) => entry?.port === port);
  if (named.length > 0) return named;
  const isKnown = !model.isPartial && !model.vhosts.some(({ hasUnknownAddress }) => hasUnknownAddress);
  const agree = new Set(connections.map(({ fallback }) => speaksTls(model, fallback))).size === 1;
  return isKnown && agree ? connections.slice(-1) : [];
}

function plainOnHttps(model: Model, { ip, port, fallback: server }: Connection): Report | undefined {
  const listener = model.listeners.find(ip, port);
  if (!listener?.node || !listener.isHttps || !model.isAllRead(server)) return undefined;
  if (connectionSpeaksTls(model, server, port) !== false || callsItselfHttps(server)) return undefined;
  const outcome = `https:// requests to port ${port} fail in the handshake`;
  if (server.node) {
    return {
      at: server.node,
      part: wordFor(server, port),
      message: `${describeServer(server)} has no TLS, so ${outcome}; ${ADD_TLS}, or "http" after the port in Listen if that is meant`,
    };
  }
  // Distributions open the port whenever mod_ssl is loaded, with or without a site for it.
  if (listener.node.guard.conditional) return undefined;
  return {
    at: listener.node,
    message: `no vhost is on port ${port} and the main server has no TLS, so ${outcome}; add a <VirtualHost *:${port}> with "SSLEngine on", or remove this line`,
  };
}

function tlsOnHttp(model: Model, { ip, port, fallback: server }: Connection): Report | undefined {
  if (port !== 80 || model.listeners.find(ip, port)?.isHttps || !speaksTls(model, server)) return undefined;
  const at = server.node ?? effectiveLine(model, server, 'sslengine');
  // A vhost for both ports works behind a plain one, which may be in a file that was not read.
  const mayFollow = model.isPartial && server.addresses.some((address) => address.port !== 80);
  const unless = mayFollow ? ' unless a plain vhost comes first there' : '';
  const remedy = `keep "SSLEngine on" to a vhost that is on port 443 alone`;
  return (
    at && {
      at,
      part: wordFor(server, port),
      severity: mayFollow ? 'info' : undefined,
      message: `${describeServer(server)} has TLS on, so port 80 speaks TLS${unless}, and http:// requests get 400; ${remedy}`,
    }
  );
}

/** An https port that speaks plain HTTP, and port 80 speaking TLS. */
export function* wrongForPort({ model, reachability }: RuleContext, reported: Set<Server>): Generator<Report> {
  for (const onPort of groupBy(reachability.connections, ({ port }) => port).values()) {
    for (const connection of inUse(model, onPort)) {
      if (reported.has(connection.fallback)) continue;
      const report = plainOnHttps(model, connection) ?? tlsOnHttp(model, connection);
      if (!report) continue;
      if (connection.fallback.node) reported.add(connection.fallback);
      yield report;
    }
  }
}
