import { dirname } from 'node:path';
import { difference } from '../../analysis/diff';
import { Reachability } from '../../analysis/reachability';
import type { LoadOptions } from '../../load/effective-config';
import type { Opened } from '../open';
import type { Workspace } from '../workspace';
import { LookAlikes } from './look-alikes';
import { looksFurther, samplesAt } from './samples';

type Pair = [before: Opened, after: Opened];

/** Each site that gains or loses requests, or has a gap, is named in the report. So no sample may be one. */
function recallsForMoves(pair: Pair, lookAlikes: LookAlikes, showsSteps: boolean): boolean {
  const { moves, undecided } = difference(pair[0].router, pair[1].router);
  // The steps of a moved request go through the vhosts one by one.
  if (undecided.length > 0 || (showsSteps && moves.length > 0))
    return lookAlikes.recall([...lookAlikes.samplesOn().values()]);
  for (const { request } of moves) lookAlikes.mentions.add(request.host ?? '');
  const touched = pair.flatMap(({ router, config }, side) => {
    const { lostNames, lostPaths } = new Reachability(router);
    const spans = [
      ...moves.map(({ request }) => router.route(request).server.node),
      ...[...lostNames, ...lostPaths].map(({ vhost }) => vhost.node),
      ...config.problems.flatMap(({ at, alsoAt = [] }) => [at, ...alsoAt]),
    ];
    return samplesAt(spans, lookAlikes.samplesOn(side));
  });
  return lookAlikes.recall(touched);
}

/** The two sides of a diff, with the same sites left out of both. `openBoth` may be called several times. */
export function openBothSampled(
  workspace: Workspace,
  paths: readonly string[],
  showsSteps: boolean,
  openBoth: (leftOutOf?: readonly LoadOptions['leftOutOf'][]) => Pair,
): Pair {
  if (paths.some((path) => looksFurther(workspace.settingsIn(dirname(path))))) return openBoth();
  const lookAlikes = new LookAlikes();
  for (;;) {
    const [before, after] = openBoth([lookAlikes.leftOutOf(0), lookAlikes.leftOutOf(1)]);
    if (lookAlikes.recallsFor(before.model, after.model)) continue;
    if (!lookAlikes.leavesAnyOut) return [before, after];
    if (!recallsForMoves([before, after], lookAlikes, showsSteps)) return [before, { ...after, lookAlikes }];
  }
}
