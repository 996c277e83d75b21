import type { Word } from '../../grammar/config/ast';

export const REDIRECT_KEYS: readonly string[] = ['redirect', 'redirectmatch', 'redirectpermanent', 'redirecttemp'];

const NAMED_STATUSES: ReadonlyMap<string, number> = new Map([
  ['permanent', 301],
  ['temp', 302],
  ['seeother', 303],
  ['gone', 410],
]);

export interface RedirectParts {
  /** Undefined when the line gives none. */
  readonly status: number | undefined;
  readonly sendsElsewhere: boolean;
  readonly source: Word | undefined;
  readonly target: Word | undefined;
}

/** `Redirect [status] source target`. Inside `<Location>` the source may be left out, which this does not see. */
export function splitRedirect(args: readonly Word[]): RedirectParts {
  const first = args[0]?.value ?? '';
  const status = /^\d/.test(first) ? Number.parseInt(first, 10) : NAMED_STATUSES.get(first.toLowerCase());
  const skipped = status === undefined ? 0 : 1;
  const sendsElsewhere = status === undefined || (status >= 300 && status < 400);
  return { status, sendsElsewhere, source: args[skipped], target: args[skipped + 1] };
}

export const isUrl = (text: string): boolean => /^[a-z\d+.-]+:/i.test(text);

/** mod_rewrite splits its own line: a backslash protects a space, and nothing protects a quote. */
export function splitRewriteArguments(text: string): string[] {
  if (!/["'\t\r\f\v]|\\ /.test(text)) return text.match(/[^ ]+/g) ?? [];
  const words = text.matchAll(/"([^"]*)"?|'([^']*)'?|((?:\\[ \t]|[^ \t\r\f\v])+)/g);
  return [...words].map(([, double, single, bare]) => double ?? single ?? bare ?? '');
}
