import { dirname } from 'node:path';
import { isInside } from '../files/paths';
import { isHtaccess } from '../load/premises';
import { entryFor } from './entry-for';
import { type Opened, openWhole } from './open';
import type { Workspace } from './workspace';

/** `folder` is on this machine. */
export function serves({ config }: Opened, folder: string): boolean {
  const named = config
    .allOf(['documentroot', 'alias', 'scriptalias'])
    .flatMap(({ syntax }) => config.servedPath(config.serverPath(syntax.values.at(-1) ?? '')) ?? []);
  return named.some((each) => isInside(folder, each.replace(/(?<=.)\/$/, '')));
}

/** As `entryFor`, but an `.htaccess` file is read in the first of the settings' `entries` that serves its folder. */
export function openToRoute(workspace: Workspace, given: string): Opened {
  const path = entryFor(workspace, given);
  const { entries, options } = workspace.settingsIn(dirname(path));
  for (const entry of isHtaccess(path) && !options.as ? entries : []) {
    const opened = isHtaccess(entry) ? undefined : openWhole(workspace, entry);
    if (opened && serves(opened, dirname(path))) return opened;
  }
  return openWhole(workspace, path);
}
