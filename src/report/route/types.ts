// The shapes of `route --format json`, which the library returns too.
import type { Response } from '../../response/client-response';
import type { Answer, Place, Request, Sender } from '../types';

export type { Response };

export interface Route extends Answer {
  readonly response: Response;
}

/** A step that Apache takes by default has no place. */
export interface TraceStep extends Partial<Place> {
  /** `near`: the line did nothing, though its author may well have expected it to. `detail` is for `--verbose`. */
  readonly level: 'acted' | 'near' | 'detail';
  /** How many subrequests deep it is. */
  readonly depth: number;
  /** From 1, and one more after each internal redirect. The choice of vhost is 0. */
  readonly pass: number;
  readonly text: string;
}

/** One response that an unknown one may turn out to be. */
export interface Possibility {
  /** It is the one if all the statements of any of these lists hold, such as `/srv/www/old is a file`. */
  readonly when: readonly (readonly string[])[];
  readonly response: Response;
  readonly summary: string;
  /** It goes on from the steps that all have in common. */
  readonly trace: readonly TraceStep[];
}

export interface Trace extends Route {
  readonly request: Request;
  /** The response in a few words, such as `301 https://example.com/`. */
  readonly summary: string;
  readonly trace: readonly TraceStep[];
  /** Empty unless the response is unknown. */
  readonly outcomes: readonly Possibility[];
  /** What else is not known. The outcomes hold only if it changes nothing. */
  readonly doubts: readonly string[];
  /** What is taken for granted, as the files are only part of a server. */
  readonly assumed: readonly string[];
}

export interface UrlTrace extends Trace {
  readonly url: string;
  /** The addresses that give this answer; `*` is any that the configuration does not name. */
  readonly ips: readonly string[];
  /** With `follow`: the request for each redirect in turn. */
  readonly followed?: readonly UrlTrace[];
  /** With `follow`: why the last redirect was not followed. */
  readonly stopped?: 'loop' | 'too-many' | 'elsewhere';
}

export interface TraceOptions extends Sender {
  /** The address that the client connects to. By default, each that matters. */
  readonly ip?: string | undefined;
  /** In place of the URL's own Host header; null for none. */
  readonly host?: string | null | undefined;
  /** Go on through redirects. */
  readonly follow?: boolean | undefined;
}
