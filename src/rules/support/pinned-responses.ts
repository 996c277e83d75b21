import { dirname, resolve } from 'node:path';
import { cached } from '../../collections';
import type { Node } from '../../load/effective-config';
import { toBytes } from '../../patterns/bytes';
import { Responder } from '../../response/responder';
import type { Act, Handled, Outcome, Response } from '../../response/response';
import { urlOfRequest } from '../../routing/request';
import { answersTo, type Routed } from '../../routing/router';
import { quote } from '../../text';
import type { PinnedResponse, PinnedRoute, Report, RuleContext } from '../engine/rule';
import { proberOf } from './sites';

/** A pin is held to what `route` says, and not to the warier model of the other rules. */
const responderOf = cached(({ router, place }: RuleContext) => new Responder(router, { place }));

/** A part of a server answers for its own names, and an `.htaccess` file for the site at whose top it stands. */
function isHeldTo(context: RuleContext, route: PinnedRoute, { server, host }: Routed): boolean {
  const { role, entry } = context.config;
  if (role === 'whole' || route.entry !== undefined || route.site) return true;
  if (role === 'fragment') return server.node !== undefined && answersTo(server, host ?? '');
  const { lone } = responderOf(context).files;
  if (route.hasEntries || lone?.folder !== lone?.root) return false;
  return dirname(entry.path) === route.folder || proberOf(context).elsewhere() === undefined;
}

function meets(
  actual: Response,
  pinned: PinnedResponse,
  { request }: Routed,
  isFile: (path: string) => boolean,
): boolean {
  const { status, location, file, proxy } = pinned;
  const origin = location?.[0] === '/' ? urlOfRequest({ ...request, target: '' }) : undefined;
  return (
    (status === undefined || actual.status === status) &&
    (location === undefined || actual.location === location || actual.location === `${origin}${location}`) &&
    (file === undefined || (actual.file !== undefined && isFile(actual.file))) &&
    (proxy === undefined || actual.proxy === proxy)
  );
}

function describe({ status, location, file, proxy, failure }: Response): string {
  const words = [status, location && `to ${quote(location)}`, file && `from ${quote(file)}`];
  if (proxy !== undefined) return `an answer from the back end ${quote(proxy)}`;
  if (failure !== undefined) return `no answer, as ${failure}`;
  return [status === undefined && (location ? 'a redirect' : 'an answer'), ...words].filter(Boolean).join(' ');
}

/** The last of the most telling kind decides. */
const DECIDING: readonly (readonly Act['kind'][])[] = [
  ['redirect', 'proxy', 'status', 'deny', 'refusal'],
  ['rewrite', 'alias', 'fallback', 'exclude'],
  ['index', 'slash'],
  ['root'],
];

function decidingLine({ acts, response }: Outcome, { status }: PinnedResponse): Node | undefined {
  const isLetIn = (status === 401 || status === 403) && response.location === undefined;
  const order = isLetIn ? [['deny', 'status'], ['grant'], ...DECIDING] : DECIDING;
  return order.map((kinds) => acts.findLast(({ kind, line }) => line && kinds.includes(kind))).find(Boolean)?.line;
}

/** `answers` has one for each address that matters. It is enough that one of them gets the response. */
export function wrongResponse(
  context: RuleContext,
  route: PinnedRoute,
  pinned: PinnedResponse,
  answers: readonly Routed[],
): Report[] {
  const responder = responderOf(context);
  const isFile = (path: string): boolean =>
    path === pinned.file ||
    resolve(responder.files.localPath(toBytes(path)) ?? path) === resolve(route.folder, pinned.file ?? '');
  const all = answers
    .filter((routed) => isHeldTo(context, route, routed))
    .map(({ request }) => responder.respond(request, { everyOutcome: true }));
  if (all.some(({ response, routed }) => !response.unknown && meets(response, pinned, routed, isFile))) return [];
  const mayMeet = ({ outcomes, routed }: Handled): boolean =>
    outcomes.some(({ response, doubts }) => doubts.length > 0 || meets(response, pinned, routed, isFile));
  const open = all.find(mayMeet);
  const handled = open ?? all.find(({ routed }) => answersTo(routed.server, routed.host ?? '')) ?? all[0];
  if (!handled) return [];
  const { routed, outcomes, response } = handled;
  const likeliest = outcomes[0] as Outcome;
  const line = (open && likeliest.doubts[0]?.line) ?? decidingLine(likeliest, pinned);
  const demand = `${quote(route.url)} must get ${describe(pinned)}`;
  const actual = [...new Set(outcomes.map((each) => describe(each.response)))].slice(0, 2).join(' or ');
  return [
    {
      at: line ?? routed.server,
      severity: open && 'info',
      message: open
        ? `${demand}, which could not be checked: it is not known ${response.unknown}`
        : `${demand} but gets ${actual}; mend the configuration, or the route in the settings`,
      related: line && routed.server.node ? [{ at: routed.server, message: 'this site answers' }] : [],
      witness: routed.connection.refused ? undefined : routed.request,
    },
  ];
}
