import { getOrAdd } from '../../collections';
import { FileError } from '../../files/file-system';
import { LIMITS } from '../../limits';
import type { SourceStore } from '../../source/source-store';
import { hasLabelApart, outlineOf } from './outline';

/** The files with one label. Many keep a site's HTTP and HTTPS vhosts in two. */
export interface Site {
  readonly paths: string[];
  /** A name for each file's shape. */
  shapes: string;
  /** Its place in the order of reading. */
  readonly order: number;
}

/** What a look at the files of one `Include` shows, with none of them parsed. */
export interface Survey {
  readonly included: readonly string[];
  /** Of all those files, in bytes. */
  readonly size: number;
  /** By label, in order. */
  readonly sites: ReadonlyMap<string, Site>;
}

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

/** Undefined where there is too little to gain. `names` has those of the shapes that were seen so far. */
export function surveyOf(
  included: readonly string[],
  store: SourceStore,
  names: Map<string, string>,
): Survey | undefined {
  if (included.length < FEWEST_FILES) return undefined;
  const sites = new Map<string, Site>();
  const seen = new Set<string>();
  let count = 0;
  let size = 0;
  const mostlyRepeat = (files: number): boolean => count - seen.size > files / 2;
  for (let order = 0; order < included.length; order++) {
    if (size > LIMITS.characters || (order === TRIAL && !mostlyRepeat(TRIAL))) return undefined;
    const path = included[order] as string;
    const bytes = bytesOf(path, store);
    size += bytes?.length ?? 0;
    const outline = bytes && outlineOf(bytes);
    if (!outline) continue;
    const { label, shape } = outline;
    const name = getOrAdd(names, shape, () => (hasLabelApart(shape) ? `${names.size} ` : ''));
    if (!name) continue;
    count++;
    seen.add(name);
    const site = sites.get(label);
    if (site) {
      site.paths.push(path);
      site.shapes += name;
    } else {
      sites.set(label, { paths: [path], shapes: name, order });
    }
  }
  return mostlyRepeat(included.length) ? { included, size, sites } : undefined;
}
