import { thirdPartyModuleOf } from '../apache/third-party';
import { cached, getOrAdd } from '../collections';
import { FileError } from '../files/file-system';
import type { Config, Node } from '../load/effective-config';
import { loadHtaccess } from '../load/load-config';
import { titleOf } from '../load/node-queries';
import { contextOf, refusalOf } from '../load/refusals';
import { fromBytes } from '../patterns/bytes';
import { disallowed, type Override } from './allow-override';
import { Layer, Scope } from './scope';
import type { ServedFiles } from './served-files';

/** Why every request under the folder gets a 500. */
export interface HtaccessFault {
  readonly line: Node | undefined;
  readonly text: string;
}

function isUndefined({ facts, key }: Node, { modules, version }: Config): boolean {
  if (facts)
    return (
      !facts.versions.includes(version.series) || facts.modules.every((each) => modules.presence(each) === 'absent')
    );
  const module = thirdPartyModuleOf(key);
  const mayBeTheirs = module
    ? modules.thirdParty.some((each) => each.includes(module))
    : modules.thirdParty.some((each) => !each.startsWith('php'));
  return modules.isComplete && !mayBeTheirs;
}

/** A section that loses a line is a view of the section, with the other lines as its children. */
function without(lines: readonly Node[], skipped: ReadonlySet<Node>): readonly Node[] {
  if (skipped.size === 0) return lines;
  const kept = lines.flatMap((line): Node | Node[] => {
    if (skipped.has(line)) return [];
    const children = without(line.children, skipped);
    return children === line.children ? line : Object.create(line, { children: { value: children } });
  });
  return kept.length === lines.length && kept.every((line, index) => line === lines[index]) ? lines : kept;
}

/** One `.htaccess` file. */
export class Htaccess {
  private readonly readings = new Map<Override, Scope | HtaccessFault>();

  constructor(
    readonly config: Config,
    /** On the server, with its final slash, in bytes. */
    readonly folder: string,
    /** Lines that Apache takes, in this file or a copy of it that the same server reads. */
    private readonly accepted = new Set<Node['syntax']>(),
  ) {}

  /** Every line that Apache reads, in order. */
  get lines(): Node[] {
    return this.config.allOf(this.config.keys).toSorted((a, b) => a.order - b.order);
  }

  /** What it holds under this `AllowOverride`. */
  read(override: Override): Scope | HtaccessFault {
    return getOrAdd(this.readings, override, () => {
      const { config } = this;
      const skipped = new Set<Node>();
      for (const line of this.lines) {
        const isRefused = disallowed(line, override);
        const isUnknown = !line.unresolved && isUndefined(line, config);
        if (override.skips.includes(isUnknown ? 'unknown' : 'override') && (isUnknown || isRefused)) skipped.add(line);
        else if (isUnknown) return { line, text: `no loaded module defines ${titleOf(line)}` };
        else if (isRefused) return { line, text: `${isRefused.what} needs AllowOverride ${isRefused.needs}` };
        else if (this.isRefusedAnywhere(line)) return { line, text: `Apache refuses this ${titleOf(line)}` };
      }
      const problem = config.problems.find(
        ({ kind, severity = 'error' }) => /^(?:syntax|invalid)/.test(kind) && severity === 'error',
      );
      if (problem) return { line: undefined, text: problem.message };
      if (config.entry.asSaved[0] === '\ufeff')
        return { line: config.top[0], text: 'the file starts with a byte-order mark' };
      const skippedHere = config.top.filter((line) => skipped.has(line));
      return new Scope(new Layer(config, undefined, without(config.top, skipped), this.folder, skippedHere));
    });
  }

  private isRefusedAnywhere(line: Node): boolean {
    if (this.accepted.has(line.syntax)) return false;
    const context = contextOf(line, this.config);
    const isMisplaced = line.facts?.refusedIn.some((each) => each === 'htaccess' || each === context);
    const isRefused = isMisplaced === true || refusalOf(line, this.config) !== undefined;
    if (!isRefused) this.accepted.add(line.syntax);
    return isRefused;
  }
}

const acceptedBy = cached((_: ServedFiles) => new Set<Node['syntax']>());
const loadedFor = cached((_: ServedFiles) => new Map<string, Htaccess | 'unreadable'>());

/** The file at this path on the server, which is known to be there. */
export const htaccessAt = (files: ServedFiles, path: string): Htaccess | 'unreadable' =>
  getOrAdd(loadedFor(files), path, () => {
    const { config } = files;
    const local = files.localPath(path) ?? fromBytes(path);
    const folder = path.slice(0, path.lastIndexOf('/') + 1);
    try {
      const loaded = local === config.entry.path ? config : loadHtaccess(local, config);
      return loaded.refusal || loaded.entry.foreign ? 'unreadable' : new Htaccess(loaded, folder, acceptedBy(files));
    } catch (error) {
      if (error instanceof FileError) return 'unreadable';
      throw error;
    }
  });
