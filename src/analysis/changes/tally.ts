import { getOrAdd } from '../../collections';
import type { Node } from '../../load/effective-config';
import type { Server } from '../../model/servers';
import type { Responder } from '../../response/responder';
import type { Response } from '../../response/response';
import { editPlace } from '../../source/locate';
import { type FileSpan, spanOf } from '../../source/source';
import { type Cause, causeOf } from './causes';
import type { ChangedSite } from './changed-sites';
import type { Both, Shift } from './comparer';
import type { Edit } from './line-edits';

export interface Example {
  readonly shift: Shift;
  readonly cause: Cause;
}

/** All that one edit does. */
export interface Effect {
  /** One for each way that a response turns, such as from 401 to 200. */
  readonly examples: Map<string, Example>;
  readonly servers: Set<Server>;
  /** How many of the requests that were tried it moves. */
  count: number;
}

/** Where a person made the edit: for a line of a macro, that may be an argument of its `Use`. */
export function placeOfEdit(line: Node, other: Node | undefined): FileSpan {
  const word = other && line.args.find(({ value }, index) => value !== other.args[index]?.value);
  return editPlace(word && line.source.kind !== 'file' ? spanOf(line.source, word) : line);
}

/** A file that several vhosts include has its edit once. */
function keyOf({ before, after }: Edit): string {
  const line = after ?? before;
  const place = line && placeOfEdit(line, after && before);
  return `${after ? '+' : '-'}${place?.start} ${place?.source.path}`;
}

const sortOf = ({ status, proxy, failure }: Response): string => `${status ?? (proxy ? 'proxy' : failure)}`;

/** Beside a request that anyone might make, one with an odd method is no news unless it is newly let in. */
function worthShowing(examples: Example[]): Example[] {
  const isUsual = ({ shift }: Example): boolean => /^(?:GET|POST)$/.test(shift.request.method ?? 'GET');
  return examples.some(isUsual) ? examples.filter((each) => isUsual(each) || each.shift.kind === 'opened') : examples;
}

/** Sorts shifts by their cause. */
export class Tally {
  private readonly byKey = new Map<string, Effect>();
  /** Some requests differ only because a served file came or went. */
  hasOtherFiles = false;

  constructor(private readonly responders: Both<Responder>) {}

  /** Returns whether its cause or its turn is new. */
  readonly add = (shift: Shift, site: ChangedSite): boolean => {
    const cause = causeOf(shift, site, this.responders);
    this.hasOtherFiles ||= !cause;
    if (!cause) return false;
    const { edits, deciding } = cause;
    const key = keyOf(edits[0] ?? { before: deciding.before[0], after: deciding.after[0] });
    const handover = site.handedOver && site.before.node?.order;
    const effect = getOrAdd(
      this.byKey,
      `${key} ${handover}`,
      (): Effect => ({ examples: new Map(), servers: new Set(), count: 0 }),
    );
    effect.count++;
    const isNewHere = !effect.servers.has(site.after);
    effect.servers.add(site.after);
    const turn = `${shift.kind} ${sortOf(shift.before.response)} ${sortOf(shift.after.response)}`;
    const known = effect.examples.get(turn);
    if (!known || shift.rank < known.shift.rank) effect.examples.set(turn, { shift, cause });
    return isNewHere || (!known && shift.kind === 'opened');
  };

  /** Each with its examples in the order that a reviewer should see them, and the effects in that order too. */
  get effects(): (Omit<Effect, 'examples'> & { readonly examples: readonly [Example, ...Example[]] })[] {
    const gradeOf = ({ shift }: Example): number => ['opened', 'closed', 'changed'].indexOf(shift.kind);
    return [...this.byKey.values()]
      .map((effect) => ({
        ...effect,
        examples: worthShowing([...effect.examples.values()]).sort((a, b) => a.shift.rank - b.shift.rank) as [
          Example,
          ...Example[],
        ],
      }))
      .sort((a, b) => gradeOf(a.examples[0]) - gradeOf(b.examples[0]));
  }
}
