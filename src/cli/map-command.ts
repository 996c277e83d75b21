import { entryFor } from '../project/entry-for';
import { openWhole } from '../project/open';
import { mapJson } from '../report/map/json';
import { mapMermaid } from '../report/map/mermaid';
import { mapTree } from '../report/map/tree';
import { toJson } from '../report/printable';
import { warnOfGaps } from './caveats';
import { EXIT, type ExitStatus } from './exit-status';
import { type ReadingFlags, workspaceFor } from './reading-flags';
import { STDOUT, styleFor, write } from './terminal';

export interface MapFlags extends ReadingFlags {
  readonly format?: 'text' | 'json' | 'mermaid';
}

export async function mapCommand(file: string, flags: MapFlags): Promise<ExitStatus> {
  const [workspace, [path = file]] = await workspaceFor(flags, [file]);
  const opened = openWhole(workspace, entryFor(workspace, path));
  warnOfGaps(opened);
  if (flags.format === 'json') write(STDOUT, toJson(mapJson(opened), 2));
  else if (flags.format === 'mermaid') write(STDOUT, mapMermaid(opened));
  else write(STDOUT, mapTree(opened, await styleFor(flags.color)));
  return EXIT.clean;
}
