import { getOrAdd } from '../collections';
import type { Node } from '../load/effective-config';
import type { Server } from '../model/servers';
import { toBytes } from '../patterns/bytes';
import type { Request } from '../routing/request';
import type { Connection, Router } from '../routing/router';
import { Exchange, Unsettled } from './exchange';
import { isTlsOn, refuseConnection } from './mod-ssl';
import { Pass } from './pass';
import { respondTo } from './passes';
import { prepare } from './phases';
import { checkRequest } from './protocol';
import { type Doubt, type Handled, isSameResponse, type Outcome, type Response, sharedBy } from './response';
import { type Placement, placementOf, ServedFiles } from './served-files';
import { Site } from './site';

export interface ResponderOptions {
  /** `file:line`, for the text of `unknown`. */
  place(line: Node): string;
  /** See `ExchangeSetup`. The rules set it, as a finding must hold on any server that the files could be part of. */
  readonly isWary?: boolean;
  /** For a lone `.htaccess` file, in place of its own document root. */
  readonly placement?: Placement;
}

export interface AskOptions {
  readonly trace?: boolean;
  /** Go on after two outcomes differ, though the response is then known to be unknown. */
  readonly everyOutcome?: boolean;
  /** Only the likeliest outcome, for a quick look. `Handled.response` then means nothing. */
  readonly firstOnly?: boolean;
  readonly connection?: Connection;
  /** See `ExchangeSetup`. */
  readonly without?: ReadonlySet<Node> | undefined;
}

const MOST_OUTCOMES = 64;

/** The picks for the next run, as an odometer turns; undefined after the last. */
function nextPicks(picks: readonly number[], widths: readonly number[]): number[] | undefined {
  const turning = widths.findLastIndex((width, index) => (picks[index] ?? 0) + 1 < width);
  return turning < 0
    ? undefined
    : widths.slice(0, turning + 1).map((_, index) => (picks[index] ?? 0) + Number(index === turning));
}

/** The one model of what Apache does with a request, behind `route`, `diff` and the rules. */
export class Responder {
  readonly files: ServedFiles;
  /** Rules and patterns tried so far, for callers that keep to a budget. */
  work = 0;
  private readonly sites = new Map<Server, Site>();

  constructor(
    readonly router: Router,
    private readonly options: ResponderOptions,
  ) {
    const { config } = router.model;
    this.files = new ServedFiles(
      config,
      config.role === 'htaccess' ? (options.placement ?? placementOf(config)) : undefined,
    );
  }

  siteOf(server: Server): Site {
    const { model } = this.router;
    return getOrAdd(
      this.sites,
      server,
      () => new Site(model, server, server.node && this.siteOf(model.main), this.files),
    );
  }

  /** Where the files leave a yes or a no open, the request is run once for each answer. */
  respond(
    request: Request,
    { trace = false, everyOutcome = trace, firstOnly, connection, without }: AskOptions = {},
  ): Handled {
    const routed = this.router.route(request, connection);
    const outcomes: Outcome[] = [];
    let picks: number[] | undefined = [];
    let differing: Outcome | undefined;
    while (
      picks &&
      outcomes.length < MOST_OUTCOMES &&
      (everyOutcome || !(differing ?? outcomes[0]?.doubts.find(({ kind }) => kind !== 'variable')))
    ) {
      const exchange: Exchange = new Exchange({
        routed,
        isTls: isTlsOn(this.router, routed),
        trace,
        isWary: this.options.isWary ?? false,
        without,
        picks,
        prepare,
      });
      const outcome = this.run(exchange);
      outcomes.push(outcome);
      const isSettled = outcome.assumes.length + outcome.doubts.length === 0;
      if (firstOnly || isSettled) return { routed, response: outcome.response, outcomes };
      if (!isSameResponse(outcome.response, (outcomes[0] as Outcome).response)) differing ??= outcome;
      picks = nextPicks(picks, exchange.widths);
    }
    const first = outcomes[0] as Outcome;
    if (picks && outcomes.length === MOST_OUTCOMES)
      outcomes.push({
        ...first,
        response: { unknown: 'more cases than are tried' },
        assumes: [],
        doubts: first.assumes.slice(0, 1),
        trace: [],
      });
    const doubts = outcomes.flatMap((each) => each.doubts);
    const doubt = differing?.assumes.findLast(
      (each, index) => each.answer !== first.assumes[index]?.answer && each.question === first.assumes[index]?.question,
    );
    const cause = first.doubts[0] ?? doubt ?? doubts[0];
    if (!cause) return { routed, response: first.response, outcomes };
    const isOpen = picks !== undefined || doubts.some(({ kind }) => kind !== 'variable');
    const shared = isOpen ? {} : sharedBy(outcomes.map(({ response }) => response));
    return { routed, response: { ...shared, unknown: this.describe(cause) }, outcomes };
  }

  describe({ question, line, remedy }: Doubt): string {
    return `${question}${line ? ` (${this.options.place(line)})` : ''}${remedy ? `; ${remedy}` : ''}`;
  }

  private run(exchange: Exchange): Outcome {
    const { routed } = exchange.setup;
    const { request, uri, server } = routed;
    let response: Response;
    try {
      const target = uri ? uri.path + (/\?[^#]*/.exec(request.target)?.[0] ?? '') : request.target;
      const pass = new Pass(exchange, this.siteOf(server), toBytes(target));
      const refusal =
        refuseConnection(pass, this.router) ?? checkRequest(pass, this.siteOf(routed.connection.fallback));
      response = typeof refusal === 'object' ? refusal : respondTo(pass, refusal);
    } catch (error) {
      if (!(error instanceof Unsettled)) throw error;
      exchange.doubts.unshift(error.doubt);
      response = { unknown: this.describe(error.doubt) };
    }
    this.work += exchange.work + 10 * exchange.passes.length;
    const { assumes, doubts, acts, passes } = exchange;
    return { response, assumes, doubts, acts, passes, trace: exchange.trace?.steps ?? [] };
  }
}
