import { dirname } from 'node:path';
import { cached } from '../../collections';
import type { Node } from '../../load/effective-config';
import { stepsSpent } from '../../patterns/pattern';
import type { Responder } from '../../response/responder';
import {
  type Assumption,
  type Doubt,
  type Handled,
  isSameResponse,
  type Outcome,
  type Response,
} from '../../response/response';
import type { Request } from '../../routing/request';

export interface Both<T> {
  readonly before: T;
  readonly after: T;
}

export type ShiftKind = 'opened' | 'closed' | 'changed';

/** A request that gets another response, with a way that it may go on each side under the same assumptions. */
export interface Shift extends Both<Outcome> {
  readonly request: Request;
  readonly kind: ShiftKind;
  /** The lower, the more a reviewer must see it and the surer it is. */
  readonly rank: number;
}

export interface Compared extends Both<Handled> {
  readonly shift: Shift | undefined;
}

export const isRefusal = ({ status }: Response): boolean => status === 401 || status === 403 || status === 407;

const isServed = ({ status, proxy }: Response): boolean => status === 200 || proxy !== undefined;

const isFailure = ({ status = 0, failure }: Response): boolean => status >= 400 || failure !== undefined;

/** Nothing keeps the client out now, whether or not there is a file to send. A script's source counts too. */
function gradeOf(was: Response, is: Response): [ShiftKind, number] {
  const isSourceSent = was.pathInfo !== undefined && is.pathInfo === undefined && is.file === was.file;
  if (isSourceSent || (isRefusal(was) && isServed(is))) return ['opened', 0];
  if (isRefusal(was) && is.status === 404) return ['opened', 1];
  if (isFailure(is) && !isFailure(was) && was.unknown === undefined) return ['closed', isServed(was) ? 2 : 3];
  if (isRefusal(is) && !isRefusal(was) && was.status !== undefined) return ['closed', 4];
  return ['changed', isFailure(was) && isFailure(is) ? 6 : 5];
}

/** The two folders that hold the sides, such as `old` and `new` for `old/conf/httpd.conf` and `new/conf/httpd.conf`. */
export function topsOf(oldEntry: string, newEntry: string): Both<string> {
  let [before, after] = [dirname(oldEntry), dirname(newEntry)];
  const nameOf = (path: string): string => path.slice(dirname(path).length);
  while (before !== after && nameOf(before) === nameOf(after) && nameOf(before) !== '')
    [before, after] = [dirname(before), dirname(after)];
  return { before, after };
}

/** No change rests on a folder that is called index.php. */
const isFarFetched = ({ kind, answer }: Assumption): boolean =>
  kind === 'file' && answer.endsWith('folder') && /[^/]\.[a-z]\w{1,4} is a folder$/i.test(answer);

/** Stands for the outcomes that were too many to try. */
const isRest = ({ response, passes, doubts }: Outcome): boolean =>
  response.unknown !== undefined && passes.length > 0 && doubts[0] !== undefined && 'answer' in doubts[0];

const isSettled = ({ outcomes: [first] }: Handled): boolean => first?.assumes.length === 0 && first.doubts.length === 0;

/** Past this, in the responder's units, a request is followed only in its likeliest way. */
const MOST_WORK_PER_OUTCOME = 1_500;
const MANY_ASSUMPTIONS = 20;

/** What a request costs beside its rules and passes, in the responder's units. */
const costOf = ({ outcomes }: Handled): number =>
  outcomes.reduce((sum, { assumes }) => sum + 50 + 25 * assumes.length, 0);

/** Puts one request to both sides. */
export class Comparer {
  /** What neither side settles, by the line that raises it. It is taken to be the same on both. */
  readonly doubts = new Map<Node | string, Doubt>();
  /** Some request could go more ways than are tried. */
  hasSkippedOutcomes = false;
  /** Some request rests on so many assumptions that the one way tried says little. */
  hasSkippedMost = false;
  private ownWork = 0;
  private readonly tops: readonly string[];

  constructor(readonly responders: Both<Responder>) {
    const { before, after } = topsOf(
      responders.before.files.config.entry.path,
      responders.after.files.config.entry.path,
    );
    this.tops =
      before === after
        ? []
        : [before, after]
            .filter((top) => dirname(top) !== top)
            .sort()
            .reverse();
  }

  get work(): number {
    return this.responders.before.work + this.responders.after.work + this.ownWork;
  }

  spend(work: number): void {
    this.ownWork += work;
  }

  /** Where each side lies on this machine is no difference between them. */
  placeless(text: string): string {
    return this.tops.reduce((rest, top) => rest.replaceAll(top, '\0'), text);
  }

  compare(request: Request): Compared {
    const steps = stepsSpent();
    const before = this.ask(this.responders.before, request);
    const after = this.ask(this.responders.after, request);
    this.ownWork += (stepsSpent() - steps) / 10 + costOf(before) + costOf(after);
    if (isSettled(before) && isSettled(after) && isSameResponse(before.response, after.response))
      return { before, after, shift: undefined };
    const [olds, news] = [this.worthTrying(before), this.worthTrying(after)];
    const looksSame = !isSettled(before) && !isSettled(after);
    let shift: Shift | undefined;
    for (const old of this.goAlike(olds, news) ? [] : olds) {
      for (const now of news) {
        if (this.verdictOf(old) === this.verdictOf(now) || !this.areCompatible(old, now)) continue;
        const [kind, grade] = gradeOf(old.response, now.response);
        const rank = grade * 100 + (looksSame ? 50 : 0) + Math.min(49, old.assumes.length + now.assumes.length);
        if (!shift || rank < shift.rank) shift = { request, before: old, after: now, kind, rank };
      }
    }
    for (const { doubts } of shift ? [] : [...olds, ...news])
      for (const doubt of doubts) this.doubts.set(doubt.line ?? doubt.question, doubt);
    return { before, after, shift };
  }

  private ask(responder: Responder, request: Request): Handled {
    const { work } = responder;
    const likeliest = responder.respond(request, { firstOnly: true });
    if (likeliest.outcomes[0]?.assumes.length === 0) return likeliest;
    const isTooMuch = responder.work - work + costOf(likeliest) > MOST_WORK_PER_OUTCOME;
    this.hasSkippedOutcomes ||= isTooMuch;
    this.hasSkippedMost ||= isTooMuch && (likeliest.outcomes[0]?.assumes.length ?? 0) > MANY_ASSUMPTIONS;
    return isTooMuch ? likeliest : responder.respond(request, { everyOutcome: true });
  }

  private worthTrying({ outcomes }: Handled): readonly Outcome[] {
    if (outcomes.length === 1) return outcomes;
    this.hasSkippedOutcomes ||= outcomes.some(isRest);
    return outcomes.filter((each) => !isRest(each) && !each.assumes.some(isFarFetched));
  }

  /** The response and what it is subject to, without the places of lines. */
  private readonly verdictOf = cached(({ response, doubts }: Outcome): string => {
    const { status, location, file, pathInfo, query, proxy, failure } = response;
    const open = doubts.filter(({ kind }) => kind !== 'variable' && (kind !== 'main' || !response.unknown));
    const questions = [...new Set(open.map(({ question }) => question))].sort();
    return this.placeless(`${status} ${location} ${file} ${pathInfo} ${query} ${proxy} ${failure} ${questions}`);
  });

  private readonly answersOf = cached(
    ({ assumes }: Outcome) =>
      new Map(assumes.map(({ question, answer }) => [this.placeless(question), this.placeless(answer)])),
  );

  /** The usual case, which spares trying each against each. */
  private goAlike(olds: readonly Outcome[], news: readonly Outcome[]): boolean {
    const isSame = ({ response, assumes, doubts }: Outcome, now: Outcome): boolean =>
      isSameResponse(response, now.response) &&
      doubts.length === now.doubts.length &&
      assumes.length === now.assumes.length &&
      doubts.every(({ question }, at) => question === now.doubts[at]?.question) &&
      assumes.every(({ answer }, at) => answer === now.assumes[at]?.answer);
    return olds.length === news.length && olds.every((old, index) => isSame(old, news[index] as Outcome));
  }

  private areCompatible(old: Outcome, now: Outcome): boolean {
    if (old.assumes.length === 0) return true;
    this.ownWork += old.assumes.length / 10;
    const others = this.answersOf(now);
    for (const [question, answer] of this.answersOf(old)) if ((others.get(question) ?? answer) !== answer) return false;
    return true;
  }
}
