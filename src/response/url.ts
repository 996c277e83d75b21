import { unescapeBytes } from './escaping';
import type { Pass, Verdict } from './pass';
import { keywordOf, lastLine } from './scope';

const mergeSlashesLine = lastLine('mergeslashes');
const encodedSlashesLine = lastLine('allowencodedslashes');

/** Without `.` and `..` segments. Undefined if it climbs above the root. */
export function tidyPath(path: string, mergesSlashes = true): string | undefined {
  if (!path.includes('/.') && !(mergesSlashes && path.includes('//'))) return path;
  const segments = path.split('/').slice(1);
  const kept: string[] = [];
  for (const [index, segment] of segments.entries()) {
    const isDropped = segment === '.' || segment === '..' || (segment === '' && mergesSlashes);
    if (segment === '..' && kept.pop() === undefined) return undefined;
    if (!isDropped) kept.push(segment);
    else if (index === segments.length - 1) kept.push('');
  }
  return `/${kept.join('/')}`;
}

export const mergesSlashes = ({ site }: Pass): boolean => keywordOf(mergeSlashesLine(site.defaults)) !== 'off';

export function refuse(pass: Pass, status: number, why: string): number {
  pass.act('status', undefined);
  pass.trace?.add('acted', undefined, `${why}, so Apache answers ${status}`);
  return status;
}

/** Dot segments and doubled slashes go first, so that no escape can hide one; then the escapes are decoded. */
export function decodeUrl(pass: Pass): Verdict {
  const { uri, site } = pass;
  if (pass.proxy) return undefined;
  if (uri[0] !== '/')
    return uri === '*' && pass.method === 'OPTIONS'
      ? undefined
      : refuse(pass, 400, 'the path does not start with a slash');
  const isEscaped = uri.includes('%');
  if (isEscaped && /%(?![\da-f]{2})/i.test(uri)) return refuse(pass, 400, 'a "%" in the path starts no escape');
  let path = tidyPath(isEscaped ? uri.replace(/%2e/gi, '.') : uri, mergesSlashes(pass));
  if (path === undefined) return refuse(pass, 400, 'the path climbs above the root');
  if (isEscaped) {
    // A vhost does not inherit this one.
    const slashes = keywordOf(encodedSlashesLine(site.own)) ?? 'off';
    if (path.includes('%00')) return refuse(pass, 404, 'the path has an escaped NUL');
    if (slashes === 'off' && /%2f/i.test(path))
      return refuse(pass, 404, 'the path has "%2F" and this server has no AllowEncodedSlashes');
    path = path
      .split(/(%2f)/i)
      .map((piece, index) => (index % 2 === 1 && slashes === 'nodecode' ? piece : unescapeBytes(piece)))
      .join('');
    if (slashes === 'on') path = tidyPath(path, mergesSlashes(pass)) ?? '/';
  }
  if (path !== uri) pass.trace?.add('detail', undefined, `the path is read as "${path}"`);
  pass.uri = path;
  return undefined;
}
