import type { TraceOptions } from '../../src';

export interface SiteFile {
  /** Relative, or a path on the server for a file that is served, such as `/srv/www/.htaccess`. */
  readonly name: string;
  readonly text: string;
}

/** What is linted. */
export interface Site {
  /** Never empty. */
  readonly files: readonly SiteFile[];
  /** The served files that exist, a path a line. */
  readonly served: string;
  /** Empty to have it detected. */
  readonly apache: string;
}

export interface Question extends Omit<TraceOptions, 'follow'> {
  readonly url: string;
}

/** All that a link carries. */
export interface State extends Site {
  readonly request: Question;
}

export const VERSIONS = ['2.4', '2.2', '1.3'];

/** As results name the file. */
export const pathOf = (name: string): string => name.replace(/^\/+/, '');

/** Why a file cannot have this name, if it cannot. */
export function nameFault(name: string, others: readonly string[]): string | undefined {
  const path = pathOf(name);
  if (path.split('/').some((part) => /^\.{0,2}$/.test(part)) || /[\0-\x1f]/.test(name) || name.length > 200)
    return 'Write a path such as sites/shop.conf or /srv/www/.htaccess.';
  const clash = others.find(
    (other) => `${pathOf(other)}/`.startsWith(`${path}/`) || path.startsWith(`${pathOf(other)}/`),
  );
  return clash === undefined ? undefined : `${clash} is there already.`;
}
