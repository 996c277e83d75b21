import type { Opened } from '../../project/open';
import { responderFor } from '../../project/responder-for';
import type { Handled, Outcome } from '../../response/response';
import { explain, type Step } from '../../routing/explain';
import type { Request } from '../../routing/request';
import type { Connection, Routed } from '../../routing/router';
import { linePlace } from '../places';
import { answerOf, stepPlace } from '../route';
import { groupOutcomes } from './outcomes';
import { summaryOf } from './summary';
import type { Route, Trace, TraceStep } from './types';

export function routeOf(opened: Opened, request: Request, connection?: Connection): Route {
  const { routed, response } = responderFor(opened).respond(request, { connection });
  return { ...answerOf(opened, routed), response };
}

/** The choice of vhost needs no reasons where it went by the name. */
function levelOf({ kind, isTry }: Step, { connection, by, server }: Routed): TraceStep['level'] {
  if (kind === 'note') return 'near';
  if (kind === 'winner' || connection.refused) return 'acted';
  if (kind === 'address') return by === 'address' && !server.node ? 'acted' : 'detail';
  return kind === 'name' && !isTry ? 'acted' : 'detail';
}

const vhostSteps = (opened: Opened, { routed, response }: Handled): TraceStep[] =>
  explain(opened.model, routed).map((step) => ({
    ...stepPlace(opened, step),
    level: levelOf(step, routed),
    depth: 0,
    pass: 0,
    text: response.failure || response.status === 421 ? step.text.replace(/ answers$/, ' would answer') : step.text,
  }));

const stepsOf = (opened: Opened, { trace }: Outcome): TraceStep[] =>
  trace.map(({ line, ...step }) => ({ ...(line && linePlace(opened, line)), ...step }));

function sharedLength([first = [], ...others]: readonly TraceStep[][]): number {
  const differs = first.findIndex(({ text, level }, index) =>
    others.some((steps) => steps[index]?.text !== text || steps[index]?.level !== level),
  );
  return differs < 0 ? first.length : differs;
}

function assumedBy(opened: Opened, { routed }: Handled): string[] {
  const responder = responderFor(opened);
  const { lone } = responder.files;
  if (routed.connection.refused || !responder.siteOf(routed.server).leansOnDefaults) return [];
  const usual = 'the usual modules, PHP and "DirectoryIndex index.html index.php"';
  if (!lone) return [`what was not read of the main server has ${usual}`];
  return [
    ...(lone.isAssumed ? [`${opened.workspace.showPath(lone.root) || '.'} is the document root`] : []),
    `the server has "AllowOverride All", ${usual}`,
  ];
}

/** The response with all its reasons. */
export function traceOf(opened: Opened, request: Request): Trace {
  const responder = responderFor(opened);
  const handled = responder.respond(request, { trace: true });
  const { routed, response, outcomes } = handled;
  const groups = groupOutcomes(outcomes);
  const traces = groups.map(({ outcome }) => stepsOf(opened, outcome));
  const shared = sharedLength(traces);
  const doubts = outcomes.flatMap((each) => each.doubts.map((doubt) => responder.describe(doubt)));
  return {
    ...answerOf(opened, routed),
    response,
    request,
    summary: routed.connection.refused ? 'refused' : summaryOf(response),
    trace: [...vhostSteps(opened, handled), ...(traces[0] ?? []).slice(0, shared)],
    outcomes: (response.unknown === undefined ? [] : groups).map(({ outcome, when }, index) => ({
      when,
      response: outcome.response,
      summary: summaryOf(outcome.response),
      trace: (traces[index] as TraceStep[]).slice(shared),
    })),
    doubts: [...new Set(doubts)],
    assumed: assumedBy(opened, handled),
  };
}
