import { dirname } from 'node:path';
import { type Opened, open } from '../open';
import type { Settings } from '../settings';
import type { Workspace } from '../workspace';
import { LookAlikes } from './look-alikes';

/** These bring in facts about single sites that the configuration's text does not have. */
const looksFurther = ({ options, rules }: Settings): boolean =>
  rules.checkPaths ||
  rules.routes.length > 0 ||
  Boolean(options.hosts) ||
  Object.keys(options.pathMap ?? {}).length > 0;

/** As `open`, for the rules alone: sites that samples stand for are read as empty files. */
export function openSampled(
  workspace: Workspace,
  path: string,
  lookAlikes: LookAlikes = new LookAlikes(workspace.store, workspace.extras.beingEdited ?? []),
): Opened {
  if (looksFurther(workspace.settingsIn(dirname(path)))) return open(workspace, path);
  for (;;) {
    const opened = open(workspace, path, { lookAlikes });
    if (lookAlikes.samplings.length === 0) return { ...opened, lookAlikes: undefined };
    if (!lookAlikes.recallsFor(opened.model)) return opened;
  }
}
