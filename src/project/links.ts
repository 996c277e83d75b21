import { basename, dirname, isAbsolute } from 'node:path';
import { Checkout, isLinkSavedAsText } from '../load/includes/checkout';
import { ENTRY_NAMES, isHtaccess } from '../load/premises';
import type { Workspace } from './workspace';

/** A link that was made on the server, or saved as text, stands for its target in the tree. Throws FileError. */
export function linkedFile(workspace: Workspace, path: string): string | undefined {
  const { files } = workspace;
  if (ENTRY_NAMES.includes(basename(path)) || isHtaccess(path)) return undefined;
  const isFile = files.kind(path) === 'file';
  const content = isFile ? files.read(path).toString('utf8', 0, 300) : '';
  const target = isLinkSavedAsText(content) ? content : files.linkTarget(path);
  if (target === undefined || (isFile && !isAbsolute(target) && target !== content)) return undefined;
  const { serverRoot, pathMap = {} } = workspace.settingsIn(dirname(path)).options;
  return new Checkout(files, path, false, { serverRoot, pathMap: Object.entries(pathMap) }).linkedFile(path, target);
}
