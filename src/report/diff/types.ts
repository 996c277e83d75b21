// The shapes of `diff --responses --format json`, which the library returns too.
import type { Response } from '../route/types';
import type { Place, Request } from '../types';

export interface ResponseExample {
  /** `opened`: it was kept out or run, and is now let in or sent as it is. `closed`: it now fails or is kept out. */
  readonly kind: 'opened' | 'closed' | 'changed';
  readonly request: Request;
  /** As `route` gives them. */
  readonly before: Response;
  readonly after: Response;
  /** Where either is unknown: the two responses if all of `when` holds on both sides. */
  readonly supposing?: { readonly when: readonly string[]; readonly before: Response; readonly after: Response };
}

export interface ResponsibleLine extends Place {
  /** Which side's files the place is in. */
  readonly side: 'before' | 'after';
  /** `decides`: it is the same, and an edit around it makes it act otherwise. */
  readonly how: 'added' | 'removed' | 'changed' | 'moved' | 'decides';
  readonly text: string;
}

/** All that one cause does, with the request that a reviewer most needs to see. */
export interface ResponseChange extends ResponseExample {
  readonly lines: readonly ResponsibleLine[];
  /** A request for each other way that it turns a response, such as from 200 to 404. */
  readonly others: readonly ResponseExample[];
  /** In how many vhosts. */
  readonly sites: number;
  /** With `requests`: how many of them it moves. */
  readonly count?: number;
}

export interface ResponseDiff {
  /** Newly opened paths first. */
  readonly responses: readonly ResponseChange[];
  /** What was edited and could not be compared. */
  readonly uncompared: readonly string[];
  /** Where the comparison is not exhaustive, and what it takes to be the same on both sides. */
  readonly caveats: readonly string[];
  /** With `requests`: how many there were. */
  readonly compared?: number;
}

export interface DiffOptions {
  /** Also compare what Apache does with each class of request. */
  readonly responses?: boolean | undefined;
  /** Compare what it does with these instead. */
  readonly requests?: Iterable<Request> | undefined;
}
