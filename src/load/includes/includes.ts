import { FileError } from '../../files/file-system';
import { LimitError } from '../../source/budget';
import { type SourceFile, type Span, spanOf } from '../../source/source';
import { quote } from '../../text';
import type { Node, PassedOver } from '../effective-config';
import type { LoadState } from '../load-state';
import { firstValue } from '../node-queries';
import { isLinkSavedAsText } from './checkout';
import { problemWith } from './include-misses';
import { IncludedPaths, type Miss } from './include-paths';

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
  readonly linksSavedAsText = new Set<string>();
  private readonly resolved = new Map<string, IncludedPaths>();
  private readonly misses: { miss: Miss; include: Node }[] = [];
  private readonly open: OpenFile[];

  constructor(
    private readonly state: LoadState,
    private readonly read: (file: SourceFile, from: Span) => void,
  ) {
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
        `${quote(written)} has a variable with no value, so what it holds was not checked; give one with --env`,
      );
      return;
    }
    const targets: Span[] = [];
    state.targets.set(include, targets);
    const { paths } = this.resolve(written, include);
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

  /** Left to the end, when it is known whether the tree stands for the server's folder. */
  reportMisses(): void {
    const { state } = this;
    for (const { miss, include } of this.misses) {
      const problem = problemWith(miss, include, state.options.version.series, state.checkout.confirmed);
      if (problem) state.problems.push(problem);
      if (problem?.kind === 'unread-include') state.markIncompleteAt(include.parent);
    }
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
    for (const miss of found.misses) this.noteMiss(miss, include);
    return found;
  }

  private noteMiss(miss: Miss, include: Node): void {
    const { state } = this;
    state.budget.spend('expansions', 1, include);
    this.misses.push({ miss, include });
    const problem = problemWith(miss, include, state.options.version.series, state.checkout.confirmed);
    // What follows must already allow for it.
    if (problem?.kind === 'unread-include' && miss.standing !== 'mapped') state.markIncomplete();
  }

  private load(path: string, include: Node): SourceFile | undefined {
    const { store, checkout } = this.state;
    try {
      const file = store.get(path);
      const target = isLinkSavedAsText(file.text) ? checkout.linkedFile(path, file.text) : undefined;
      if (target === undefined) return file;
      this.linksSavedAsText.add(path);
      return store.get(target);
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      if (error.reason === 'large') throw new LimitError('fileSize', include);
      this.noteMiss({ path, reason: error.reason, standing: 'tree' }, include);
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
