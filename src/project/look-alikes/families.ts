import { getOrAdd, groupBy } from '../../collections';
import { FileError } from '../../files/file-system';
import { LIMITS } from '../../limits';
import type { SourceStore } from '../../source/source-store';
import { hasLabelApart, outlineOf } from './outline';

/** The files with one label. Many keep a site's HTTP and HTTPS vhosts in two. */
export interface Site {
  readonly label: string;
  readonly paths: string[];
}

/** Sites that are the same, file for file, but for their labels. In the order they are read. */
export type Family = readonly Site[];

const FEWEST_FILES = 100;
/** If most of this many files are like no other, the rest are not looked at. */
const TRIAL = 200;

function bytesOf(path: string, store: SourceStore): Buffer | undefined {
  try {
    return store.peek(path);
  } catch (error) {
    if (error instanceof FileError) return undefined;
    throw error;
  }
}

/** For the files of one `Include`. None, where there is too little to gain. */
export function familiesAmong(paths: readonly string[], store: SourceStore): Family[] {
  if (paths.length < FEWEST_FILES) return [];
  const shapeNames = new Map<string, string>();
  const sites = new Map<string, Site & { shapes: string }>();
  let repeats = 0;
  let size = 0;
  for (let index = 0; index < paths.length; index++) {
    if (size > LIMITS.characters || (index === TRIAL && repeats < TRIAL / 2)) return [];
    const path = paths[index] as string;
    const bytes = bytesOf(path, store);
    size += bytes?.length ?? 0;
    const outline = bytes && outlineOf(bytes);
    if (!outline) continue;
    const { label, shape } = outline;
    let name = shapeNames.get(shape);
    if (name) repeats++;
    else name = getOrAdd(shapeNames, shape, () => (hasLabelApart(shape) ? `${index} ` : ''));
    if (!name) continue;
    const site = sites.get(label);
    if (site) {
      site.paths.push(path);
      site.shapes += name;
    } else {
      sites.set(label, { label, paths: [path], shapes: name });
    }
  }
  return [...groupBy(sites.values(), ({ shapes }) => shapes).values()];
}
