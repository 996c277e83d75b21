/** A `ServerAlias` pattern: `*` is any text and `?` any one character, dots included. */
export const hasWildcard = (name: string): boolean => name.includes('*') || name.includes('?');

/**
 * Matches without recursion: on a mismatch only the last `*` is tried again, so dozens of them cost no more than one.
 * `fits` says whether the pattern's item takes the subject's character.
 */
export function matchesItems<T>(
  pattern: ArrayLike<T | '*'>,
  subject: ArrayLike<string>,
  fits: (item: T, character: string) => boolean,
): boolean {
  let at = 0;
  let star = -1;
  let resume = 0;
  for (let index = 0; index < subject.length; ) {
    const item = pattern[at];
    if (item === '*') {
      star = at++;
      resume = index;
    } else if (item !== undefined && fits(item, subject[index] as string)) {
      at++;
      index++;
    } else if (star < 0) {
      return false;
    } else {
      at = star + 1;
      index = ++resume;
    }
  }
  while (pattern[at] === '*') at++;
  return at === pattern.length;
}

const fitsHost = (item: string, character: string): boolean =>
  item === character || (item === '?' && character !== '*');

/** Both in lower case. Given a pattern for a host, it is true only if `pattern` takes all that the other does. */
export const matchesAlias = (pattern: string, host: string): boolean => matchesItems(pattern, host, fitsHost);

/** The plainest text that an alias matches. */
export const sampleOf = (pattern: string): string => pattern.replace(/\*+/g, 'any').replaceAll('?', 'x');

/** A file pattern has `[...]` classes too. Braces and `**` mean nothing special, which rules out the glob libraries. */
export const isFilePattern = (text: string): boolean =>
  hasWildcard(text) || (text.includes('[') && text.lastIndexOf(']') > text.indexOf('['));

type FileItem = '*' | ((character: string) => boolean);

function characterClass(body: string): FileItem {
  const negated = body[0] === '!' || body[0] === '^';
  const ranges = [...body.slice(negated ? 1 : 0).matchAll(/(.)(?:-(.))?/gs)];
  return (character) => negated !== ranges.some(([, low = '', high = low]) => low <= character && character <= high);
}

/** For one segment of a path. A leading dot is matched only by a dot. */
export function fileNameMatcher(pattern: string): (name: string) => boolean {
  const suffix = /^\*([\w.-]*)$/.exec(pattern)?.[1];
  if (suffix !== undefined) return (name) => name[0] !== '.' && name.endsWith(suffix);
  const items = [...pattern.matchAll(/\[([!^]?.[^\]]{0,255})\]|\\(.)|./gs)].map(
    ([written, body, escaped]): FileItem => {
      if (written === '*') return '*';
      if (written === '?') return () => true;
      return body === undefined ? (character) => character === (escaped ?? written) : characterClass(body);
    },
  );
  return (name) =>
    (name[0] !== '.' || pattern[0] === '.') && matchesItems(items, name, (item, character) => item(character));
}
