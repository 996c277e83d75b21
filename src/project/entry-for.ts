import { oneFileFor } from './find-files';
import { Owners } from './owners';
import type { Workspace } from './workspace';

/**
 * The file to open for a question about routing: the configuration that includes the given file, or else that file.
 * A site file alone would give another answer than the server does.
 */
export function entryFor(workspace: Workspace, given: string): string {
  const path = oneFileFor(workspace, given);
  return new Owners(workspace).of(path).owners[0]?.config.entry.path ?? path;
}

/** As `entryFor`. Two files are compared in their configurations only if each has one of its own. */
export function entriesToCompare(workspace: Workspace, before: string, after: string): [string, string] {
  const files: [string, string] = [oneFileFor(workspace, before), oneFileFor(workspace, after)];
  const entries: [string, string] = [entryFor(workspace, before), entryFor(workspace, after)];
  const areAlike = entries[0] !== entries[1] && entries[0] !== files[0] && entries[1] !== files[1];
  return files[0] === files[1] || areAlike ? entries : files;
}
