import { basename, dirname, join } from 'node:path';
import { isRealHost } from '../../apache/address-syntax';
import { sampleOf } from '../../apache/wildcards';
import { getOrAdd } from '../../collections';
import type { Node } from '../../load/effective-config';
import { firstValue } from '../../load/node-queries';
import { MACHINE_NAME } from '../../model/host-names';
import { escapeProxyPath } from '../../response/escaping';
import { Responder, type ResponderOptions } from '../../response/responder';
import type { Doubt, Outcome } from '../../response/response';
import type { Site } from '../../response/site';
import type { Request } from '../../routing/request';
import { type Connection, choose, type Router } from '../../routing/router';
import type { Reachability } from '../reachability';
import { Effort } from './effort';
import { mappedHtaccessFiles } from './htaccess-files';
import type { Sample } from './samples';

/** A way to reach a site. */
export interface Entrance {
  readonly connection: Connection;
  readonly host: string;
}

/** For a file that does not say which site it belongs to. */
const ANY_HOST = 'site.example';
const ANY_ADDRESS = '192.0.2.1';

/** What it takes to route a request and set it up, before any rule is tried. */
const STEPS_PER_REQUEST = 30;

const ROOT_NAMES = /^(?:public(?:_html)?|www(?:root)?|ht(?:tp)?docs|html|web(?:root)?|docroot)$/;

/** Unread text in the main server stands before or under the lines that a finding rests on. Any other doubt counts. */
const isBearing = ({ kind }: Doubt): boolean => kind !== 'main';

export const isSure = ({ doubts }: Outcome): boolean => !doubts.some(isBearing);

export interface Evidence {
  readonly request: Request;
  /** The likeliest of the outcomes, all of which show the fault. */
  readonly outcome: Outcome;
}

export const acted = ({ acts }: Outcome, line: Node): boolean => acts.some((act) => act.line === line);

/** Where to say something of a whole site. */
export const firstLineOf = ({ server, model }: Site): Node | undefined => server.node ?? model.config.top[0];

/** Puts sample requests to the model, within a budget that counts steps and not time. */
export class Prober {
  readonly responder: Responder;
  /** Lines whose patterns or rules would have taken too long. */
  readonly abandoned = new Set<Node>();
  private readonly entrances = new Map<Site, readonly Entrance[]>();

  constructor(
    readonly router: Router,
    readonly reachability: () => Reachability,
    private readonly options: ResponderOptions,
    /** The path under which the site's top is, for a lone `.htaccess` file that is tried in a subfolder. */
    readonly top = '',
    readonly effort = new Effort(router.model.config, mappedHtaccessFiles(router.model.config).length),
  ) {
    this.responder = new Responder(router, options);
  }

  /**
   * A lone `.htaccess` file may not stand in the document root, and what a finding says must hold there too. This
   * is the other place, unless its `RewriteBase` or its folder's name leaves no doubt.
   */
  elsewhere(): Prober | undefined {
    const { lone, config } = this.responder.files;
    const base = firstValue(config.all('rewritebase').at(-1));
    if (!lone?.isAssumed || this.top !== '' || base === '/' || (!base && ROOT_NAMES.test(basename(lone.folder))))
      return undefined;
    const top = (base ?? `/${basename(lone.folder) || 'folder'}`).replace(/\/$/, '');
    const root = join(dirname(lone.folder), '(root)');
    const placement = { root, folder: join(root, top), isAssumed: true };
    return new Prober(this.router, this.reachability, { ...this.options, placement }, top, this.effort);
  }

  entrancesOf(site: Site): readonly Entrance[] {
    return getOrAdd(this.entrances, site, () => {
      const { server, model } = site;
      // Lines outside any vhost, in a file that is only a part, may be included in any.
      if (!server.node && model.config.role !== 'whole' && model.vhosts.length === 0)
        return [80, 443].map((port) => ({ connection: this.router.connect(ANY_ADDRESS, port), host: ANY_HOST }));
      const names = server.names
        .slice(0, 20)
        .filter(({ pattern }) => pattern !== MACHINE_NAME)
        .map(({ pattern }) => sampleOf(pattern));
      const connections = server.node || model.config.role === 'whole' ? this.reachability().connectionsOf(server) : [];
      return connections.slice(0, 3).flatMap((connection) => {
        const host = [...names.filter(isRealHost), ANY_HOST].find(
          (each) => choose(connection, each, '/').server === server,
        );
        return host === undefined ? [] : [{ connection, host }];
      });
    });
  }

  /** One for each way in. A host that would lead to another site gives none. */
  requestsFor(site: Site, { path, query, host, ...rest }: Sample): Request[] {
    const target = escapeProxyPath(path) + (query === undefined ? '' : `?${query}`);
    return this.entrancesOf(site).flatMap(({ connection, host: own }) => {
      const { ip, port } = connection;
      const name = host ?? own;
      if (host !== undefined && choose(connection, host, '/').server !== site.server) return [];
      return { ip, port, host: port === 80 || port === 443 ? name : `${name}:${port}`, target, ...rest };
    });
  }

  /** All of them, or only the likeliest. */
  outcomesOf(request: Request, firstOnly: boolean, without?: ReadonlySet<Node>): readonly Outcome[] {
    const { work } = this.responder;
    const { outcomes } = this.responder.respond(request, { firstOnly, everyOutcome: true, without });
    this.effort.spend(this.responder.work - work + STEPS_PER_REQUEST * outcomes.length);
    for (const { kind, line } of outcomes[0]?.doubts ?? []) if (kind === 'limit' && line) this.abandoned.add(line);
    return outcomes;
  }

  likeliest(request: Request, without?: ReadonlySet<Node>): Outcome {
    return this.outcomesOf(request, true, without)[0] as Outcome;
  }

  /** The likeliest outcome, if it and every other surely show the fault. */
  always(request: Request, shows: (outcome: Outcome) => boolean, without?: ReadonlySet<Node>): Outcome | undefined {
    const holds = (outcome: Outcome): boolean => isSure(outcome) && shows(outcome);
    const first = this.likeliest(request, without);
    if (!holds(first)) return undefined;
    return first.assumes.length === 0 || this.outcomesOf(request, false, without).every(holds) ? first : undefined;
  }

  /** The first of the samples that surely shows the fault. */
  find(
    site: Site,
    samples: Iterable<Sample>,
    shows: (outcome: Outcome, request: Request) => boolean,
  ): Evidence | undefined {
    for (const sample of samples) {
      if (this.effort.stopsAt(firstLineOf(site))) break;
      for (const request of this.requestsFor(site, sample)) {
        const outcome = this.always(request, (each) => shows(each, request));
        if (outcome) return { request, outcome };
      }
    }
    return undefined;
  }
}
