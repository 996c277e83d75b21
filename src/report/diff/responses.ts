import { type ChangedSite, changedSites } from '../../analysis/changes/changed-sites';
import { type Both, Comparer, type Shift } from '../../analysis/changes/comparer';
import { wordsOf } from '../../analysis/changes/rows';
import { Search } from '../../analysis/changes/search';
import { type Example, placeOfEdit, Tally } from '../../analysis/changes/tally';
import type { Move } from '../../analysis/diff';
import { getOrAdd, groupBy, uniqueBy } from '../../collections';
import type { Node } from '../../load/effective-config';
import { textOf } from '../../load/node-queries';
import type { Server } from '../../model/servers';
import { leftOutBehind } from '../../project/look-alikes/look-alikes';
import type { Opened } from '../../project/open';
import { responderFor } from '../../project/responder-for';
import type { Responder } from '../../response/responder';
import type { Outcome, Response } from '../../response/response';
import type { Request } from '../../routing/request';
import { placeIn } from '../places';
import { caveatsOf, uncomparedIn } from './caveats';
import { inPlaceOf } from './stand-in';
import type { ResponseDiff, ResponseExample, ResponsibleLine } from './types';

const MOST_OTHERS = 5;
const LONGEST_TEXT = 200;

type Side = keyof Both<unknown>;

/** The two sides, and how their lines and responses are shown. */
class Sides {
  readonly responders: Both<Responder>;

  constructor(private readonly given: Both<Opened>) {
    const { before, after } = given;
    this.responders = { before: responderFor(inPlaceOf(before, after)), after: responderFor(inPlaceOf(after, before)) };
  }

  exampleOf({ request, kind, before, after }: Shift): ResponseExample {
    const [was, is] = [
      this.responders.before.respond(request).response,
      this.responders.after.respond(request).response,
    ];
    const example = { kind, request, before: was, after: is };
    if (was.unknown === undefined && is.unknown === undefined) return example;
    const when = [...new Set([...before.assumes, ...after.assumes].map(({ answer }) => answer))];
    const responses = {
      before: this.withOwnDoubt(before, after, 'before'),
      after: this.withOwnDoubt(after, before, 'after'),
    };
    return { ...example, supposing: { when, ...responses } };
  }

  linesOf({ cause: { edits, deciding } }: Example): ResponsibleLine[] {
    const edited = edits.flatMap(({ before, after }): ResponsibleLine[] => {
      if (!before || !after)
        return [...this.lineOf('after', 'added', after), ...this.lineOf('before', 'removed', before)];
      const isSame = wordsOf(before) === wordsOf(after);
      if (after.key === '<virtualhost')
        return [...this.lineOf('after', 'decides', after), ...this.lineOf('before', 'decides', before)];
      if (isSame) return this.lineOf('after', after.key === 'rewritemap' ? 'changed' : 'moved', after);
      return [...this.lineOf('after', 'changed', after, before), ...this.lineOf('before', 'changed', before, after)];
    });
    const others = (['after', 'before'] as const).flatMap((side) =>
      deciding[side]
        .filter((line) => !edits.some((edit) => edit[side] === line))
        .flatMap((line) => this.lineOf(side, 'decides', line)),
    );
    return [
      ...uniqueBy(edited, ({ side, file, line }) => `${side} ${file} ${line}`),
      ...uniqueBy(others, ({ text }) => text),
    ];
  }

  private lineOf(side: Side, how: ResponsibleLine['how'], line: Node | undefined, other?: Node): ResponsibleLine[] {
    if (!line) return [];
    const { workspace, config } = this.given[side];
    const standIn = this.responders[side].files.config.entry.path;
    const showPath = (path: string): string => workspace.showPath(path === standIn ? config.entry.path : path);
    const text =
      textOf(line)
        .replace(/\s*\\\r?\n\s*/g, ' ')
        .split('\n', 1)[0]
        ?.trim() ?? '';
    const shown = text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}...` : text;
    return [{ ...placeIn(showPath, placeOfEdit(line, other)), side, how, text: shown }];
  }

  /** A doubt that only this side has is a part of the change. */
  private withOwnDoubt({ response, doubts }: Outcome, other: Outcome, side: Side): Response {
    const doubt = doubts.find(({ question }) => !other.doubts.some((each) => each.question === question));
    return doubt && !response.unknown ? { ...response, unknown: this.responders[side].describe(doubt) } : response;
  }
}

/** The changed site that each request goes to. One that goes to none has the same response. */
function siteFinder(
  sites: readonly ChangedSite[],
  { before, after }: Both<Responder>,
): (request: Request) => ChangedSite {
  const byServer = groupBy(sites, (site) => site.after);
  const others = new Map<Server, ChangedSite>();
  return (request) => {
    const [old, now] = [before.router.route(request), after.router.route(request)];
    const isMoved = old.connection.refused !== now.connection.refused;
    const found = byServer
      .get(now.server)
      ?.findLast((site) => site.before === old.server && (isMoved || !site.handedOver));
    const moved = byServer.get(now.server)?.find((site) => site.before === old.server);
    const make = (): ChangedSite => ({
      before: old.server,
      after: now.server,
      edits: [],
      handedOver: undefined,
      shape: undefined,
    });
    return found ?? moved ?? getOrAdd(others, now.server, make);
  };
}

/** What Apache does otherwise: with these requests, or else with any. */
export function responseDiff(given: Both<Opened>, moves: readonly Move[], requests?: Iterable<Request>): ResponseDiff {
  const sides = new Sides(given);
  const { responders } = sides;
  const isSameModel =
    responders.after.files.config === given.after.config && responders.before.files.config === given.before.config;
  const sites = changedSites(responders, isSameModel ? moves : []);
  const tally = new Tally(responders);
  const search = requests ? undefined : new Search(responders, tally.add);
  const comparer = search?.comparer ?? new Comparer(responders);
  const siteOf = siteFinder(sites, responders);
  const standsFor = leftOutBehind(given.after.lookAlikes, 1);
  let compared = 0;
  search?.run(sites, true);
  for (const request of requests ?? []) {
    compared++;
    const { shift } = comparer.compare(request);
    if (shift) tally.add(shift, siteOf(request));
  }
  const responses = tally.effects.map(({ examples: [first, ...others], servers, count }) => ({
    ...sides.exampleOf(first.shift),
    lines: sides.linesOf(first),
    others: others.slice(0, MOST_OTHERS).map(({ shift }) => sides.exampleOf(shift)),
    sites: [...servers].reduce((sum, server) => sum + 1 + standsFor(server), 0),
    ...(requests && { count }),
  }));
  const findings = { sites, comparer, search, tally, standsFor };
  return {
    responses,
    uncompared: uncomparedIn(findings),
    caveats: caveatsOf(findings),
    ...(requests && { compared }),
  };
}
