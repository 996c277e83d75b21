import type { Outline } from '../../../src/report/outline';

/** The one request that the extension adds to the language server. */
export const ROUTE = 'vhost-lint/route';

export interface RouteQuestion {
  readonly url: string;
  /** The document in whose configuration the URL is routed. */
  readonly uri: string;
  /** What paths in the answer count from. */
  readonly folder: string;
  /** Text that is not saved yet, by URI. */
  readonly unsaved: Readonly<Record<string, string>>;
}

export type RouteAnswer =
  | { readonly outline: readonly Outline[]; readonly uris: Readonly<Record<string, string>> }
  | { readonly refusal: string };
