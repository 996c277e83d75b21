import { append, cached } from '../collections';
import { firstValue } from '../load/node-queries';
import type { Entry } from '../model/address-table';
import { labelOf } from '../model/addresses';
import { MACHINE_NAME } from '../model/host-names';
import type { Model } from '../model/model';
import type { Server, Vhost } from '../model/servers';
import type { Span } from '../source/source';
import { plural, quote } from '../text';
import { describeName, describeServer, spanOfName } from './describe';
import { isWildcard, type NameGroup } from './name-group';
import { isUnder } from './prefix-index';
import { pathOf } from './request';
import { answersTo, type Routed } from './router';

export interface Step {
  readonly kind: 'listener' | 'address' | 'name' | 'winner' | 'note';
  readonly text: string;
  readonly at?: Span | undefined;
  /** The line that brought a vhost into being is meant, and not the text of a macro. */
  readonly server?: Server;
  /** A vhost that was tried and did not fit. */
  readonly isTry?: boolean;
}

const MOST_SHOWN = 5;

/** So that explaining a request does not take a pass over every vhost. */
const indexOf = cached(({ vhosts }: Model) => {
  const byName = new Map<string, Vhost[]>();
  for (const vhost of vhosts) for (const { pattern } of vhost.names) append(byName, pattern, vhost);
  return {
    byName,
    withWildcard: vhosts.filter(({ names }) => names.some(isWildcard)),
    withPath: vhosts.filter(({ path }) => path !== undefined),
    unplaced: vhosts.find(({ hasUnknownAddress }) => hasUnknownAddress),
  };
});

const groupIndexOf = cached(({ vhosts }: NameGroup) => ({
  positions: new Map<Server, number>(vhosts.map((vhost, index) => [vhost, index])),
  firstUnnamed: vhosts.find(({ hasUnknownName }) => hasUnknownName),
}));

function listenerStep({ listeners }: Model, { connection: { ip, port, refused } }: Routed): Step {
  const listener = listeners.find(ip, port);
  if (refused)
    return { kind: 'listener', text: `nothing listens on port ${port} of this address, so the connection is refused` };
  if (!listener)
    return { kind: 'listener', text: `port ${port} is taken to be open, as the Listen lines are not all here` };
  const line = listener.node?.key === 'listen' ? `Listen ${firstValue(listener.node)}` : `with no Listen, port ${port}`;
  return { kind: 'listener', text: `${line} accepts the connection`, at: listener.node };
}

function addressStep(entry: Entry | undefined, group: NameGroup | undefined): Step {
  if (!entry) return { kind: 'address', text: 'no <VirtualHost> has this address and port' };
  const server = entry.members[0]?.vhost;
  if (!group) return { kind: 'address', text: `${labelOf(entry)} belongs to one vhost, so names play no part`, server };
  return {
    kind: 'address',
    text: `${labelOf(entry)} is name-based, with ${plural(group.vhosts.length, 'vhost')} to try in order`,
    server,
  };
}

function triedSteps(group: NameGroup, { server, by, host }: Routed): Step[] {
  const tried = by === 'default' ? group.vhosts.length : (groupIndexOf(group).positions.get(server) ?? 0);
  const steps = group.vhosts.slice(0, Math.min(tried, MOST_SHOWN)).map((vhost): Step => {
    const names = vhost.names.filter(({ pattern }) => pattern !== MACHINE_NAME).map(({ pattern }) => pattern);
    const list = [...names.slice(0, 3), ...(names.length > 3 ? [`${names.length - 3} more`] : [])].join(', ');
    return {
      kind: 'name',
      text: `${quote(host ?? '')} is not ${list || 'the name of the vhost with no name'}`,
      server: vhost,
      isTry: true,
    };
  });
  const more = tried - steps.length;
  return more > 0
    ? [...steps, { kind: 'name', text: `nor does it fit the next ${plural(more, 'vhost')}`, isTry: true }]
    : steps;
}

function nameSteps(group: NameGroup, routed: Routed): Step[] {
  const { host, claim, by, server, uri, request } = routed;
  if (host === null) {
    const path = quote(pathOf(request.target));
    return by === 'path'
      ? [
          {
            kind: 'name',
            text: `there is no Host header, and ${path} is under ServerPath ${quote(server.path ?? '')}`,
            at: server.pathLine,
          },
        ]
      : [
          {
            kind: 'name',
            text: `there is no Host header and no ServerPath takes ${path}, so the first vhost is the default`,
          },
        ];
  }
  const outcome: Step = claim
    ? { kind: 'name', text: `${quote(host)} matches ${describeName(claim.name)}`, at: spanOfName(claim.name) }
    : { kind: 'name', text: 'no name matches, so the first vhost on this address is the default' };
  const source: Step[] = uri
    ? [{ kind: 'name', text: `the absolute URI's host ${quote(uri.host)} replaces the Host header` }]
    : [];
  return [...source, ...triedSteps(group, routed), outcome];
}

/** The vhosts that the person asking probably had in mind. */
function rivalSteps(model: Model, { host, server, connection: { group, port, entry }, request }: Routed): Step[] {
  const path = pathOf(request.target);
  const wants = (vhost: Server): boolean =>
    host === null ? vhost.path !== undefined && isUnder(path, vhost.path) : answersTo(vhost, host);
  const { byName, withWildcard, withPath } = indexOf(model);
  const candidates = host === null ? withPath : [...(byName.get(host) ?? []).slice(0, 100), ...withWildcard];
  const rivals = [...new Set(candidates.filter((vhost) => vhost !== server && wants(vhost)))];
  const isNamed = wants(server);
  return rivals
    .filter((vhost) => !isNamed || vhost.addresses.some((address) => address.port === '*' || address.port === port))
    .slice(0, MOST_SHOWN)
    .map((vhost): Step => {
      const labels = vhost.addresses.map(labelOf);
      const why =
        group && groupIndexOf(group).positions.has(vhost)
          ? 'but comes later'
          : entry && labels.includes(labelOf(entry))
            ? 'but without NameVirtualHost the first vhost takes the whole address'
            : `but is on ${labels.join(' and ') || 'no known address'}, which this connection does not go to`;
      return { kind: 'note', text: `${describeServer(vhost)} would also match, ${why}`, server: vhost };
    });
}

function caveats(model: Model, { connection: { group }, proxy, uri }: Routed): Step[] {
  const unknown = indexOf(model).unplaced ?? (group && groupIndexOf(group).firstUnnamed);
  const steps: Step[] = [];
  if (uri)
    steps.push({
      kind: 'note',
      text: proxy
        ? 'the URI does not name this server by scheme, host and port, so it is a proxy request'
        : 'the URI names this server, so its path is served',
    });
  if (unknown)
    steps.push({
      kind: 'note',
      text: 'a variable with no value may change this answer; give it with --env',
      server: unknown,
    });
  if (model.main.incomplete)
    steps.push({ kind: 'note', text: 'an include that could not be read may change this answer' });
  return steps;
}

/** Why the request went where it did, in the order that Apache decides. A lone `.htaccess` file takes them all. */
export function explain(model: Model, routed: Routed): Step[] {
  const { connection, server } = routed;
  const { entry, group } = connection;
  if (model.config.role === 'htaccess') return [];
  if (connection.refused) return [listenerStep(model, routed), ...rivalSteps(model, routed)];
  return [
    listenerStep(model, routed),
    addressStep(entry, group),
    ...(group ? nameSteps(group, routed) : []),
    { kind: 'winner', text: `${describeServer(server)} answers`, server },
    ...rivalSteps(model, routed),
    ...caveats(model, routed),
  ];
}
