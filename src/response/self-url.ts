import { toBytes } from '../patterns/bytes';
import { hostHeader } from '../routing/request';
import { answersTo } from '../routing/router';
import { unsettle } from './exchange';
import type { Pass } from './pass';
import { keywordOf, lastLine } from './scope';

const canonicalNameLine = lastLine('usecanonicalname');
const physicalPortLine = lastLine('usecanonicalphysicalport');

export const schemeOf = ({ site, exchange }: Pass): string => site.scheme ?? (exchange.setup.isTls ? 'https' : 'http');

const defaultPortOf = (pass: Pass): number => (schemeOf(pass) === 'https' ? 443 : 80);

const canonicalSetting = ({ scope, site }: Pass): string =>
  keywordOf(canonicalNameLine(scope)) ?? (site.model.series === '1.3' ? 'on' : 'off');

/** The name that the server calls itself by in this request. */
export function serverNameOf(pass: Pass): string {
  const setting = canonicalSetting(pass);
  const { name, hasUnknownName } = pass.site.server;
  const line = canonicalNameLine(pass.scope);
  if (setting === 'dns') unsettle(line, "the name that DNS gives the server's address");
  const asked = setting === 'on' ? null : pass.exchange.setup.routed.host;
  const chosen = asked ?? (hasUnknownName ? null : name);
  return hostHeader(toBytes(chosen ?? unsettle(line, "the server's own name", 'set ServerName')));
}

export function serverPortOf(pass: Pass): number {
  const { site, exchange } = pass;
  const { request, uri } = exchange.setup.routed;
  const physical = keywordOf(physicalPortLine(pass.scope)) === 'on' ? request.port : undefined;
  if (canonicalSetting(pass) === 'on') return site.ownPort ?? physical ?? defaultPortOf(pass);
  const asked = uri ? uri.port : Number(/:(\d+)$/.exec(request.host ?? '')?.[1]) || undefined;
  // A subrequest is not told the port in the Host header.
  return (pass.main ? undefined : asked) ?? physical ?? site.ownPort ?? defaultPortOf(pass);
}

/** The URL of a path on this server. */
export function selfUrl(pass: Pass, path: string): string {
  const port = serverPortOf(pass);
  return `${schemeOf(pass)}://${serverNameOf(pass)}${port === defaultPortOf(pass) ? '' : `:${port}`}${path}`;
}

/** The path of a URL that names this very server, which mod_rewrite serves from within. */
export function pathIfOwn(pass: Pass, url: string): string | undefined {
  const [, scheme = '', written = '', given, path] = /^(\w+):\/\/([^/:]+)(?::([^/]*))?(.*)$/s.exec(url) ?? [];
  if (scheme.toLowerCase() !== schemeOf(pass)) return undefined;
  const { server, ownPort } = pass.site;
  const host = written.toLowerCase();
  const port = given === undefined ? defaultPortOf(pass) : Number.parseInt(given, 10);
  const isOwn =
    server.addresses.some((address) => address.host === host && (address.port === '*' || address.port === port)) ||
    (port === ownPort && answersTo(server, host));
  return isOwn ? path || '/' : undefined;
}
