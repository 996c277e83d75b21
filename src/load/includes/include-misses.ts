import { basename } from 'node:path';
import { TLS_SETTINGS_FILE } from '../../apache/packages';
import { FileError } from '../../files/file-system';
import { type Span, spanOf } from '../../source/source';
import { listOf, quote } from '../../text';
import type { Node, Problem } from '../effective-config';
import type { LoadState } from '../load-state';
import { firstValue } from '../node-queries';
import { type Absence, absenceOf, nearMissOf } from './absence';
import type { Miss } from './include-paths';

/** Each guess lists a folder. */
const MOST_GUESSES = 100;
const MOST_NAMED = 4;

interface Noted {
  readonly miss: Miss;
  readonly include: Node;
  readonly absence: Absence | undefined;
}

const pathIn = (include: Node): Span => spanOf(include.source, include.args[0] ?? include);

function subjectOf({ miss: { reason, path }, include }: Noted): string {
  const written = firstValue(include) ?? '';
  const isItself = reason === 'no-match' || written.replaceAll('\\', '/').includes(basename(path));
  return isItself ? quote(written) : `${quote(basename(path))} in ${quote(written)}`;
}

const problemOf = (kind: Problem['kind'], noted: Noted, message: string): Problem => ({
  kind,
  at: pathIn(noted.include),
  message: `${subjectOf(noted)} ${message}`,
});

function unreadable(noted: Noted): Problem {
  const { reason } = noted.miss;
  if (reason === 'special')
    return problemOf(
      'missing-include',
      noted,
      'is a device, pipe or socket, which Apache refuses to read; include a file',
    );
  if (reason === 'loop')
    return problemOf(
      'missing-include',
      noted,
      'is a link back to a folder that holds it, so the include never ends; remove the link',
    );
  const { message } = new FileError(reason as FileError['reason']);
  return problemOf('unread-include', noted, `was not checked, as ${message}; it may hold anything`);
}

function packagedProblem(includes: readonly Node[]): Problem {
  const names = [...new Set(includes.map((include) => quote(firstValue(include) ?? '')))];
  const named =
    names.length > MOST_NAMED + 1 ? [...names.slice(0, MOST_NAMED), `${names.length - MOST_NAMED} more`] : names;
  const [first, ...others] = includes.map(pathIn);
  return {
    kind: 'unread-include',
    at: first as Span,
    alsoAt: others,
    message: `what a package ships for ${listOf(named, 'and')} is not in this tree, so it was not checked; use --complete if the server has no more than this`,
  };
}

/** The files that `Include` lines did not get, and what to say of them. */
export class IncludeMisses {
  private readonly noted: Noted[] = [];
  private guesses = 0;

  constructor(private readonly state: LoadState) {}

  note(miss: Miss, include: Node): void {
    const { state } = this;
    const { reason } = miss;
    state.budget.spend('expansions', 1, include);
    if (reason === 'stock' && state.premises.complete) return;
    const isAbsent = reason === 'missing' || reason === 'no-match' || reason === 'dangling';
    const absence = reason === 'stock' ? 'packaged' : isAbsent ? absenceOf(miss, state) : undefined;
    const noted = { miss, include, absence };
    const goesOn = absence === 'gone' && this.isOptional(noted);
    if (!goesOn || reason === 'dangling') this.noted.push(noted);
    // Even where it is an error, what the file was to hold is not held against the lines that need it.
    if (goesOn) return;
    if (basename(miss.path) === TLS_SETTINGS_FILE) state.markLackingTls();
    else state.markIncomplete();
  }

  /** Left to the end, when it is known whether the tree stands for the server's folder, and which files are read. */
  report(): void {
    const { problems } = this.state;
    const isOverlay = this.noted.some(({ absence }) => absence === 'packaged');
    const packaged = new Set<Node>();
    for (const noted of this.noted) {
      const problem = noted.absence ? this.absent(noted, isOverlay) : unreadable(noted);
      if (problem) problems.push(problem);
      else packaged.add(noted.include);
    }
    if (packaged.size > 0) problems.push(packagedProblem([...packaged]));
  }

  private isOptional({ miss, include }: Noted): boolean {
    return (
      include.key === 'includeoptional' || (miss.reason === 'no-match' && this.state.options.version.series !== '2.4')
    );
  }

  /** Undefined for what a package ships, which is said once for all. */
  private absent(noted: Noted, isOverlay: boolean): Problem | undefined {
    const { state } = this;
    const { miss } = noted;
    if (miss.reason === 'stock') return undefined;
    const optional = this.isOptional(noted);
    const mayBeSlip = !optional || miss.reason === 'dangling';
    const meant = mayBeSlip && this.guesses++ < MOST_GUESSES ? nearMissOf(miss, state) : undefined;
    const absence = meant ? 'gone' : optional || noted.absence !== 'outside' ? noted.absence : absenceOf(miss, state);
    if (absence === 'packaged') return undefined;
    // Git keeps no empty folder, and a tree that leaves files to a package leaves folders to a script or a volume.
    const isGone = absence === 'gone' || (absence === 'folder' && !optional && !isOverlay && miss.standing === 'tree');
    if (!isGone) {
      const why = absence === 'generated' ? 'seems to be made on the server' : 'is not in this tree';
      return problemOf(
        'unread-include',
        noted,
        `${why}, so what it holds was not checked; use --path-map if it is kept elsewhere`,
      );
    }
    if (miss.reason === 'dangling') {
      const message = `is a link to nothing, so Apache ${optional ? 'skips it' : 'will not start'}; mend or remove the link`;
      return { ...problemOf('missing-include', noted, message), severity: optional ? 'warning' : 'error' };
    }
    const alternative = state.options.version.series === '2.4' ? ', or use IncludeOptional' : '';
    const remedy = meant
      ? `did you mean ${quote(meant)}?`
      : `correct the path, which counts from ServerRoot${alternative}`;
    const fault = miss.reason === 'missing' ? 'does not exist' : 'matches no file';
    return problemOf('missing-include', noted, `${fault}, so Apache will not start; ${remedy}`);
  }
}
