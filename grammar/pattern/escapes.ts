import type { IToken } from 'chevrotain';
import type { Place } from './ast';
import { allBut, type ByteSet, byteRanges, NEWLINE, POSIX_CLASSES } from './byte-sets';
import { toBytes } from './bytes';
import { Refusal, shown, Unreadable } from './stops';

export type Escape =
  | { readonly kind: 'bytes'; readonly bytes: string }
  | { readonly kind: 'set'; readonly set: ByteSet }
  | { readonly kind: 'anchor'; readonly at: Place }
  /** `target` is a name, a number, or a number with a sign. A call runs the group again. */
  | { readonly kind: 'reference' | 'call'; readonly target: string }
  | { readonly kind: 'property' | 'rare' | 'match-start' };

const CONTROLS: Readonly<Record<string, string>> = { a: '\x07', e: '\x1b', f: '\f', n: '\n', r: '\r', t: '\t' };
const SETS: Readonly<Record<string, string>> = {
  d: POSIX_CLASSES.digit,
  s: POSIX_CLASSES.space,
  w: POSIX_CLASSES.word,
  h: '\t\t  \xa0\xa0',
  v: '\n\r\x85\x85',
};
// Apache always matches from the subject's first byte, so \G is \A.
const ANCHORS: Readonly<Record<string, Place>> = {
  A: 'start',
  G: 'start',
  z: 'end',
  Z: 'last-line-end',
  b: 'word-edge',
  B: 'no-word-edge',
};

const refusal = ({ image, startOffset }: IToken, why: string): Refusal =>
  new Refusal(startOffset, `${shown(image)} ${why}`);

function byteOf(token: IToken, digits: string, base: number, rest = ''): Escape {
  const value = Number.parseInt(digits, base);
  if (value > 255) throw refusal(token, 'is more than one byte, and Apache matches bytes');
  return { kind: 'bytes', bytes: String.fromCharCode(value) + rest };
}

function numbered(token: IToken, groupsBefore: number | undefined): Escape {
  const digits = token.image.slice(1);
  const isLikelyGroup = /^(?:[1-9]$|[89])/.test(digits) || (digits[0] !== '0' && Number(digits) <= (groupsBefore ?? 0));
  if (groupsBefore !== undefined && isLikelyGroup) {
    // PCRE2's versions differ on a number too large to be a group's.
    if (digits.length > 8) throw new Unreadable();
    return { kind: 'reference', target: digits };
  }
  const octal = /^[0-7]{1,3}/.exec(digits)?.[0];
  return octal ? byteOf(token, octal, 8, digits.slice(octal.length)) : { kind: 'bytes', bytes: digits };
}

function coded(token: IToken): Escape {
  const { image } = token;
  // Only some versions of PCRE2 take these.
  if (image === '\\x') return { kind: 'rare' };
  if (/^..\{[ \t]*[\da-f]+[ \t]*\}$/i.test(image) && /[ \t]/.test(image)) throw new Unreadable();
  const isHex = image[1] === 'x';
  const digits = (isHex ? /^..\{?([\da-f]+)\}?$/i : /^..\{([0-7]+)\}$/).exec(image)?.[1];
  if (digits === undefined || image.includes('{') !== image.endsWith('}'))
    throw refusal(token, `needs ${isHex ? 'hexadecimal' : 'octal'} digits between "{" and "}"`);
  return byteOf(token, digits, isHex ? 16 : 8);
}

function referring(token: IToken): Escape {
  const { image } = token;
  const [, spaced, angled, quoted, bare] = /^..(?:\{(.*)\}|<(.*)>|'(.*)'|([+-]?\d+))$/s.exec(image) ?? [];
  if (spaced !== undefined && /^[ \t]|[ \t]$/.test(spaced)) throw new Unreadable();
  const target = spaced ?? angled ?? quoted ?? bare ?? '';
  const isG = image[1] === 'g';
  if (!/^[A-Za-z_]\w*$/.test(target) && !(isG && /^[+-]?\d+$/.test(target)))
    throw refusal(token, `needs the name ${isG ? 'or number ' : ''}of a group, as in "\\${image[1]}{name}"`);
  return { kind: isG && (angled ?? quoted) !== undefined ? 'call' : 'reference', target };
}

/** `groupsBefore` is undefined inside a class, where a number is never a group's. */
export function readEscape(token: IToken, groupsBefore: number | undefined): Escape {
  const { image, startOffset } = token;
  const letter = image[1];
  if (letter === undefined) throw new Refusal(startOffset, 'it ends in a backslash');
  if (!/[A-Za-z\d]/.test(letter)) return { kind: 'bytes', bytes: toBytes(image.slice(1)) };
  if (/\d/.test(letter)) return numbered(token, groupsBefore);
  const [control, ranges, at] = [CONTROLS[letter], SETS[letter.toLowerCase()], ANCHORS[letter]];
  if (control) return { kind: 'bytes', bytes: control };
  if (ranges) return { kind: 'set', set: letter in SETS ? byteRanges(ranges) : allBut(byteRanges(ranges)) };
  if (at) return { kind: 'anchor', at };
  switch (letter) {
    case 'N':
      return { kind: 'set', set: allBut(NEWLINE) };
    case 'x':
    case 'o':
      return coded(token);
    case 'c':
      if (!/^..[ -~]$/.test(image)) throw refusal(token, 'needs a printable ASCII character after the "c"');
      return { kind: 'bytes', bytes: String.fromCharCode(image.toUpperCase().charCodeAt(2) ^ 64) };
    case 'g':
    case 'k':
      return referring(token);
    case 'p':
    case 'P':
      if (/^..(?:[CLMNPSZ]|\{[\s^_-]*[A-Z][\w\s&:=-]*\})$/i.test(image)) return { kind: 'property' };
      throw refusal(token, 'names no Unicode property');
    case 'K':
      return { kind: 'match-start' };
    case 'C':
    case 'R':
    case 'X':
      return { kind: 'rare' };
    default:
      throw new Refusal(startOffset, `PCRE has no ${shown(image)}`);
  }
}

/** What stands between `\Q` and `\E`. */
export const quotedBytes = (image: string): string => toBytes(image.slice(2).replace(/\\E$/, ''));
