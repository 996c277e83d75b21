import type { Node } from '../load/effective-config';
import type { Routed } from '../routing/router';
import type { Response } from './client-response';
import type { Pass } from './pass';

export type { Response };

/** Something that a line did to the request. Apache's defaults act with no line. */
export interface Act {
  readonly kind:
    | 'root'
    | 'alias'
    | 'rewrite'
    | 'redirect'
    | 'proxy'
    | 'exclude'
    | 'status'
    | 'grant'
    | 'deny'
    | 'index'
    | 'slash'
    | 'fallback'
    | 'handler'
    | 'refusal'
    | 'limit';
  readonly line: Node | undefined;
  readonly pass: Pass;
}

/** One line of the trace. */
export interface TraceStep {
  /** `near`: the line did nothing, though its author may well have expected it to. */
  readonly level: 'acted' | 'near' | 'detail';
  readonly text: string;
  readonly line: Node | undefined;
  /** How many subrequests deep it is. */
  readonly depth: number;
  /** From 1. */
  readonly pass: number;
}

/** Something that the files do not settle. */
export interface Doubt {
  /**
   * `main`: unread text in the main server. `unread`: unread text in the vhost or a section. `htaccess`: a folder that
   * is not here may hold one. `file`: whether a path exists. `variable`: one with no value, which is left as
   * written. `limit`: it would take too long to tell. `value`: anything else.
   */
  readonly kind: 'main' | 'unread' | 'htaccess' | 'file' | 'variable' | 'limit' | 'value';
  /** To follow "it is not known": `whether /srv/www/old is a file`. */
  readonly question: string;
  readonly remedy?: string | undefined;
  readonly line?: Node | undefined;
}

/** One of the few answers that a doubt can have. */
export interface Assumption extends Doubt {
  /** To follow "if": `/srv/www/old is a file`. */
  readonly answer: string;
}

/** One way that the request may go. */
export interface Outcome {
  readonly response: Response;
  readonly assumes: readonly Assumption[];
  /** Those with too many answers to try. The outcome holds only if they change nothing. */
  readonly doubts: readonly Doubt[];
  readonly acts: readonly Act[];
  /** The request, and each internal redirect of it. */
  readonly passes: readonly Pass[];
  /** Empty unless a trace was asked for. */
  readonly trace: readonly TraceStep[];
}

export interface Handled {
  readonly routed: Routed;
  /** With `unknown`, it has only the keys that all outcomes share. */
  readonly response: Response;
  /** Never empty. In the first, every doubt has its likeliest answer. */
  readonly outcomes: readonly Outcome[];
}

const KEYS = ['status', 'location', 'file', 'pathInfo', 'query', 'proxy', 'failure', 'unknown'] as const;

export const isSameResponse = (a: Response, b: Response): boolean => KEYS.every((key) => a[key] === b[key]);

export const sharedBy = ([first, ...others]: readonly Response[]): Response =>
  Object.fromEntries(
    KEYS.filter((key) => first?.[key] !== undefined && others.every((each) => each[key] === first[key])).map((key) => [
      key,
      first?.[key],
    ]),
  );

export const isRedirect = (status: number | undefined): boolean =>
  status !== undefined && status >= 300 && status < 400;
