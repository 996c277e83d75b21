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

function notInTree(unread: readonly Noted[]): Problem {
  const names = [
    ...new Set(
      unread.map(
        (each) => (each.miss.reason === 'stock' ? 'the rest of ' : '') + quote(firstValue(each.include) ?? ''),
      ),
    ),
  ];
  const named =
    names.length > MOST_NAMED + 1 ? [...names.slice(0, MOST_NAMED), `${names.length - MOST_NAMED} more`] : names;
  const [first, ...others] = [...new Set(unread.map(({ include }) => include))].map(pathIn);
  const [verb, pronoun] = names.length > 1 ? ['are', 'they hold'] : ['is', 'it holds'];
  const remedy = unread.some(({ absence }) => absence === 'packaged')
    ? '--path-map for what is kept elsewhere, or --complete if the server has no more'
    : '--path-map for what is kept elsewhere';
  return {
    kind: 'unread-include',
    at: first as Span,
    alsoAt: others,
    message: `${listOf(named, 'and')} ${verb} not in this tree, so what ${pronoun} was not checked; use ${remedy}`,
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
    const unread: Noted[] = [];
    for (const noted of this.noted) {
      const problem = noted.absence ? this.absent(noted, isOverlay) : unreadable(noted);
      if (problem) problems.push(problem);
      else unread.push(noted);
    }
    if (unread.length > 0) problems.push(notInTree(unread));
  }

  private isOptional({ miss, include }: Noted): boolean {
    return (
      include.key === 'includeoptional' || (miss.reason === 'no-match' && this.state.options.version.series !== '2.4')
    );
  }

  /** Undefined for what may be on the server, which is said once for all. */
  private absent(noted: Noted, isOverlay: boolean): Problem | undefined {
    const { state } = this;
    const { miss } = noted;
    if (miss.reason === 'stock') return undefined;
    const optional = this.isOptional(noted);
    const mayBeSlip = !optional || miss.reason === 'dangling';
    const meant = mayBeSlip && this.guesses++ < MOST_GUESSES ? nearMissOf(miss, state) : undefined;
    const absence = meant ? 'gone' : optional || noted.absence !== 'outside' ? noted.absence : absenceOf(miss, state);
    // Git keeps no empty folder, and a tree that leaves files to a package leaves folders to a script or a volume.
    const isGone = absence === 'gone' || (absence === 'folder' && !optional && !isOverlay && miss.standing === 'tree');
    if (!isGone) return undefined;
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
