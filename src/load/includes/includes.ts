import { dirname, resolve } from 'node:path';
import { FileError } from '../../files/file-system';
import { LimitError } from '../../source/budget';
import { SourceFile, type Span, spanOf } from '../../source/source';
import { NOTHING } from '../../source/source-store';
import { quote } from '../../text';
import type { Node, PassedOver } from '../effective-config';
import type { LoadState } from '../load-state';
import { firstValue } from '../node-queries';
import { isLinkSavedAsText } from './checkout';
import { IncludeMisses } from './include-misses';
import { IncludedPaths } from './include-paths';

const APACHE_DEPTH = 128;
const BATCH = 250;

interface OpenFile {
  readonly file: SourceFile;
  readonly include: Node | undefined;
  readonly revision: number;
}

/** Follows `Include` lines. */
export class Includes {
  readonly passedOver: PassedOver[] = [];
  readonly misses: IncludeMisses;
  readonly linksSavedAsText = new Set<string>();
  leftOut = 0;
  private readonly resolved = new Map<string, IncludedPaths>();
  private readonly open: OpenFile[];

  constructor(
    private readonly state: LoadState,
    private readonly read: (file: SourceFile, from: Span) => void,
  ) {
    this.misses = new IncludeMisses(state);
    this.open = [{ file: state.entry, include: undefined, revision: state.revision }];
  }

  follow(include: Node): void {
    const { state } = this;
    const written = firstValue(include);
    if (!written) return;
    if (include.unresolved) {
      state.markIncomplete();
      state.report(
        'unread-include',
        spanOf(include.source, include.args[0] ?? include),
        `${quote(written)} has a part with no known value, so what it holds was not checked; ${written.includes('${') ? 'give one with --env' : 'lint the file once it is filled in'}`,
      );
      return;
    }
    const targets: Span[] = [];
    state.targets.set(include, targets);
    const paths = this.lessLeftOut(this.resolve(written, include).paths, include, targets);
    for (let index = 0; index < paths.length && !state.betterPremises; index++) {
      const path = paths[index] as string;
      if (index % BATCH === 1) state.store.prepare(paths.slice(index, index + BATCH));
      state.budget.spend('expansions', 1, include);
      const file = this.load(path, include);
      if (!file) continue;
      targets.push({ source: file, start: 0, end: 0 });
      if (this.refuseEndless(file, include)) return;
      this.open.push({ file, include, revision: state.revision });
      this.read(file, include);
      this.open.pop();
    }
  }

  readIfThere(written: string): void {
    const { checkout, store, entry } = this.state;
    const { path, unreadable } = checkout.locate(written);
    if (!unreadable && store.files.kind(path) === 'file')
      this.read(store.get(path), { source: entry, start: 0, end: 0 });
  }

  /** Those that are left out still count as the configuration's files. */
  private lessLeftOut(paths: readonly string[], include: Node, targets: Span[]): readonly string[] {
    const { options, budget, files, store } = this.state;
    const leftOut = options.leftOutOf?.(paths, store);
    if (!leftOut?.size) return paths;
    this.leftOut += leftOut.size;
    budget.spend('expansions', leftOut.size, include);
    for (const path of leftOut) {
      const source = new SourceFile(path, '', NOTHING);
      files.add(source);
      targets.push({ source, start: 0, end: 0 });
    }
    return paths.filter((path) => !leftOut.has(path));
  }

  private resolve(written: string, include: Node): IncludedPaths {
    const { store, checkout, entry, budget } = this.state;
    const key = checkout.serverPath(written);
    let found = this.resolved.get(key);
    if (!found) {
      found = new IncludedPaths(written, store.files, checkout, entry.path, (entries) =>
        budget.spend('listed', entries, include),
      );
      this.resolved.set(key, found);
      for (const path of found.passedOver) this.passedOver.push({ include, path });
    }
    for (const miss of found.misses) this.misses.note(miss, include);
    return found;
  }

  private load(path: string, include: Node): SourceFile | undefined {
    const { store, checkout } = this.state;
    try {
      const file = store.get(path);
      if (!isLinkSavedAsText(file.text)) return file;
      const target = checkout.linkedFile(path, file.text);
      if (target !== undefined) {
        this.linksSavedAsText.add(path);
        return store.get(target);
      }
      this.misses.note({ ...checkout.locate(resolve(dirname(path), file.text)), path, reason: 'dangling' }, include);
      return undefined;
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      if (error.reason === 'large') throw new LimitError('fileSize', include);
      this.misses.note({ path, reason: error.reason, wanted: path, standing: 'tree' }, include);
      return undefined;
    }
  }

  /** A file that is entered again with nothing changed will be entered for ever, so there is no need to go that deep. */
  private refuseEndless(file: SourceFile, include: Node): boolean {
    const { open, state } = this;
    const again = open.findIndex((each) => each.file === file && each.revision === state.revision);
    if (again < 0 && open.length <= APACHE_DEPTH) return false;
    const cycle = again < 0 ? [include] : [...open.slice(again + 1).map((each) => each.include as Node), include];
    const last = cycle[(APACHE_DEPTH - Math.max(0, again)) % cycle.length] as Node;
    const why = again < 0 ? `is more than ${APACHE_DEPTH} includes deep` : 'leads back to this line';
    state.report(
      'syntax-error',
      last,
      `the include of ${quote(firstValue(last) ?? '')} ${why}, so Apache gives up; break the chain`,
    );
    return true;
  }
}
