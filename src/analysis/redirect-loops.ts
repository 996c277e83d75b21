import { isRealHost, splitAddress } from '../apache/address-syntax';
import { REDIRECT_KEYS, splitRedirect } from '../apache/redirect-syntax';
import { append } from '../collections';
import type { Node } from '../load/effective-config';
import { distinctLines, textOf } from '../load/node-queries';
import type { Model } from '../model/model';
import type { Server } from '../model/servers';
import { speaksTls } from '../model/settings';
import { Redirects } from '../response/redirects';
import { isWildcard } from '../routing/name-group';
import { parseUri, pathOf, type Uri } from '../routing/request';
import { answersTo, type Connection, choose, type Router } from '../routing/router';
import type { Reachability } from './reachability';

export interface Hop {
  readonly uri: Uri;
  readonly connection: Connection;
  readonly server: Server;
  readonly line: Node;
}

/** As many as browsers follow. */
const MOST_HOPS = 20;
const MOST_WORK = 1_500_000;
const LONGEST_PATH = 1_000;

/** Paths that are likely to set the line off: its source, and for a pattern, the place it sends to. */
function startPaths({ key, args }: Node): string[] {
  const { source, target } = key === 'rewriterule' ? { source: args[0], target: args[1] } : splitRedirect(args);
  if (!source || !target) return [];
  if (key !== 'redirectmatch' && key !== 'rewriterule') return [source.value];
  const literal = /^\^?(\/[\w/-]*)/.exec(source.value)?.[1] ?? '/';
  const destination = pathOf(parseUri(target.value)?.path ?? target.value).replace(/\$\d|%\{\w*\}/g, '');
  return [...new Set(['/', literal, destination])];
}

/** Those with a redirect, less the many whose redirects all go to a port where nothing redirects, as from HTTP to HTTPS. */
function sectionsThatMayLoop({ config }: Model): Set<Node | undefined> {
  const lines = config.allOf([...REDIRECT_KEYS, 'rewriterule']);
  const vhosts = distinctLines(
    lines.map(({ parent }) => parent).filter((parent) => parent?.key === '<virtualhost') as Node[],
  );
  const ports = new Set(vhosts.flatMap(({ args }) => args.map(({ value }) => splitAddress(value)?.port ?? '*')));
  if (lines.some(({ parent }) => !parent)) ports.add('*');
  const mayLoop = (line: Node): boolean => {
    const url =
      line.key === 'redirect' && !ports.has('*') ? / http(s?):\/\/[\w.-]+(?::(\d+))?\/\S*$/.exec(textOf(line)) : null;
    return !url || ports.has(url[2] ? Number(url[2]) : url[1] ? 443 : 80);
  };
  return new Set(lines.filter(mayLoop).map(({ parent }) => parent));
}

/** Follows unconditional redirects through the matcher, and keeps the rounds that never end. */
export class RedirectLoops {
  readonly loops: (readonly Hop[])[] = [];
  /** The line at which following was given up, with so many redirects that it would take too long. */
  gaveUpAt: Node | undefined;
  readonly redirects: Redirects;
  private readonly looping = new Set<Node>();
  private serversByName: Map<string, Server[]> | undefined;

  constructor(
    private readonly router: Router,
    private readonly reachability: Reachability,
  ) {
    const { model } = router;
    this.redirects = new Redirects(model);
    const inherited = REDIRECT_KEYS.flatMap((key) => model.mainLines(key));
    const owners = sectionsThatMayLoop(model);
    // With no vhost beside them, the lines of a fragment may stand in any folder, and see only the paths under it.
    if (owners.size === 0 || (model.config.role !== 'whole' && model.vhosts.length === 0)) return;
    for (const server of [model.main, ...model.vhosts]) {
      if (owners.has(server.node)) this.startFrom(server, this.redirects.of(server).lines);
      if (server.node && inherited.length > 0) this.startFrom(server, inherited);
    }
  }

  private startFrom(server: Server, lines: readonly Node[]): void {
    const host = server.names.find(({ pattern }) => isRealHost(pattern))?.pattern ?? 'unknown.invalid';
    const scheme = speaksTls(this.router.model, server) ? 'https' : 'http';
    for (const connection of this.reachability.connectionsOf(server)) {
      for (const line of lines) {
        if (this.redirects.work > MOST_WORK) this.gaveUpAt ??= line;
        if (this.gaveUpAt) return;
        if (this.looping.has(line)) continue;
        for (const path of startPaths(line))
          if (path[0] === '/') this.follow(connection, { scheme, host, port: connection.port, path });
      }
    }
  }

  private follow(first: Connection, start: Uri): void {
    const hops: Hop[] = [];
    let connection: Connection | undefined = first;
    let uri = start;
    while (connection) {
      const { server } = choose(connection, uri.host, uri.path);
      const redirection = this.redirects.at(server, uri);
      if (!redirection) return;
      const { line, location } = redirection;
      const { host, path } = uri;
      const same = hops.findIndex(
        (hop) => hop.line === line && hop.server === server && hop.uri.host === host && hop.uri.path === path,
      );
      if (same >= 0 || hops.length >= MOST_HOPS || path.length > LONGEST_PATH) {
        // A path that grows on every round never comes back, but its lines do.
        const from = same >= 0 ? same : hops.findIndex((hop) => hop.line === line && hop.uri.path.length < path.length);
        if (from >= 0) this.keep(hops.slice(from));
        return;
      }
      hops.push({ uri, connection, server, line });
      const next: Uri | undefined = location[0] === '/' ? { ...uri, path: pathOf(location) } : parseUri(location);
      if (!next) return;
      if (location[0] !== '/') connection = this.connectionFor(next, uri, connection);
      uri = next;
    }
  }

  private keep(hops: readonly Hop[]): void {
    if (hops.some(({ line }) => this.looping.has(line))) return;
    for (const { line } of hops) this.looping.add(line);
    this.loops.push(hops);
  }

  /** Undefined unless the URL surely leads back to this Apache. An https URL may end at a proxy, or elsewhere. */
  private connectionFor(next: Uri, from: Uri, current: Connection): Connection | undefined {
    const { router } = this;
    let connection = next.port === current.port ? current : router.connect(current.ip, next.port);
    let { server } = choose(connection, next.host, next.path);
    const isNamed =
      answersTo(server, next.host) &&
      server.names.some((name) => name.pattern === next.host || (isWildcard(name) && /\w/.test(name.pattern)));
    if (!isNamed && next.host !== from.host) {
      const owners = this.ownersOf(next.host);
      if (owners.length === 0) return undefined;
      const homes = owners.slice(0, 9).flatMap((owner) => this.reachability.connectionsOf(owner));
      const home = homes.find(({ port }) => port === next.port) ?? homes[0];
      if (home) connection = router.connect(home.ip, next.port);
      server = choose(connection, next.host, next.path).server;
    }
    const isOutsideThisText = !server.node && router.model.config.role !== 'whole';
    if (connection.refused || isOutsideThisText || !/^https?$/.test(next.scheme)) return undefined;
    return speaksTls(router.model, server) === (next.scheme === 'https') ? connection : undefined;
  }

  private ownersOf(host: string): readonly Server[] {
    if (!this.serversByName) {
      const { main, vhosts } = this.router.model;
      this.serversByName = new Map();
      for (const server of [...vhosts, main])
        for (const { pattern } of server.names) append(this.serversByName, pattern, server);
    }
    return this.serversByName.get(host) ?? [];
  }
}
