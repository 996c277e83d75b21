import { dirname, join } from 'node:path';
import { type FileSystem, listOrNothing } from '../../files/file-system';
import { overlay } from '../../files/overlay';
import { type Opened, openWhole } from '../../project/open';
import { SourceStore } from '../../source/source-store';

/** These files, with that content at the path. */
export function storeWith(files: FileSystem, path: string, content: Buffer = Buffer.alloc(0)): SourceStore {
  // `overlay` copies own keys, and a revision has its methods on its class.
  const plain: FileSystem = {
    kind: (each) => files.kind(each),
    list: (each) => files.list(each),
    read: (each) => files.read(each),
    realPath: (each) => files.realPath(each),
    linkTarget: (each) => files.linkTarget(each),
  };
  return new SourceStore(overlay(plain, new Map([[path, content]])));
}

const standsAlone = ({ config: { store, entry } }: Opened): boolean =>
  listOrNothing(store.files, dirname(entry.path)).length <= 1;

/**
 * A copy of an `.htaccess` file, under another name or in a folder with nothing else, is compared in the place of the
 * file that it is a copy of. Otherwise every served file would seem to have come or gone.
 */
export function inPlaceOf(side: Opened, other: Opened): Opened {
  const { role, entry, store } = side.config;
  const isCopy =
    role === 'htaccess' ? entry.path !== other.config.entry.path && standsAlone(side) && !standsAlone(other) : true;
  if (other.config.role !== 'htaccess' || role === 'whole' || !isCopy) return side;
  const path = join(dirname(other.config.entry.path), '.htaccess');
  const copy = storeWith(other.config.store.files, path, store.files.read(entry.path));
  return openWhole(other.workspace, path, { apache: side.model.series, store: copy });
}
