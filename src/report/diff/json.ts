import { difference } from '../../analysis/diff';
import type { Opened } from '../../project/open';
import { answerOf } from '../route';
import type { DiffResult } from '../types';
import { responseDiff } from './responses';
import type { DiffOptions } from './types';

export function diffJson(before: Opened, after: Opened, { responses, requests }: DiffOptions = {}): DiffResult {
  const { moves, undecided } = difference(before.router, after.router);
  const changes = moves.map(({ kind, label, request }) => ({
    kind,
    description: label,
    request,
    before: answerOf(before, before.router.route(request)),
    after: answerOf(after, after.router.route(request)),
  }));
  return { changes, undecided, ...((responses || requests) && responseDiff({ before, after }, moves, requests)) };
}
