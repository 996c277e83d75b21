export const percent = (byte: string): string => `%${byte.charCodeAt(0).toString(16).padStart(2, '0')}`;

/** As Apache escapes a path for a redirect. */
export const escapePath = (path: string): string => path.replace(/[^\w$.+!*'(),:;@&=/~-]/g, percent);

/** mod_proxy escapes the same bytes, with capital digits. */
export const escapeProxyPath = (path: string): string =>
  path.replace(/[^\w$.+!*'(),:;@&=/~-]/g, (byte) => percent(byte).toUpperCase());

export const unescapeBytes = (text: string): string =>
  text.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));

/** Apache sends none of these on in a query or a proxied URL. */
export const hasSpaceOrControl = (text: string | undefined): boolean =>
  text !== undefined && /[\0-\x20\x7f]/.test(text);

/** Fills in `$1` and its like, as every module but mod_rewrite does. */
export const withGroups = (template: string, groups: readonly (string | undefined)[]): string =>
  template.replace(/\\(.)|\$(\d)/gs, (_, escaped?: string, digit?: string) => escaped ?? groups[Number(digit)] ?? '');
