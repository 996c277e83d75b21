import type { IToken } from 'chevrotain';
import { allBut, type ByteSet, byteRange, byteRanges, inBothCases, oneByte, POSIX_CLASSES } from './byte-sets';
import { toBytes } from './bytes';
import { quotedBytes, readEscape } from './escapes';
import { Refusal, shown } from './stops';

export function refusePosix({ image, startOffset }: IToken): never {
  const why =
    image[1] === ':' ? `works only inside a class, as in ${shown(`[${image}]`)}` : 'is POSIX syntax that PCRE lacks';
  throw new Refusal(startOffset, `${shown(image)} ${why}`);
}

function posixSet(token: IToken, ignoresCase: boolean): ByteSet {
  const { image, startOffset } = token;
  if (image[1] !== ':') refusePosix(token);
  const isNegated = image[2] === '^';
  const name = image.slice(isNegated ? 3 : 2, -2);
  if (!Object.hasOwn(POSIX_CLASSES, name)) throw new Refusal(startOffset, `${shown(image)} is not a POSIX class`);
  const written = byteRanges(POSIX_CLASSES[name as keyof typeof POSIX_CLASSES]);
  const set = ignoresCase ? inBothCases(written) : written;
  return isNegated ? allBut(set) : set;
}

/** Bytes, a set, or undefined for a set that is not known. */
function memberOf(token: IToken, ignoresCase: boolean): string | ByteSet | undefined {
  const { image, tokenType, startOffset } = token;
  if (tokenType.name === 'Member') return toBytes(image.replace('\\', ''));
  if (image === '\\x') return '\0';
  if (tokenType.name === 'Quoted') return quotedBytes(image);
  if (tokenType.name === 'Posix') return posixSet(token, ignoresCase);
  if (image === '\\E') return '';
  if (image === '\\b') return '\b';
  const meaning = readEscape(token, undefined);
  if (meaning.kind === 'bytes') return meaning.bytes;
  if (meaning.kind === 'set' && image !== '\\N') return meaning.set;
  if (meaning.kind === 'property') return undefined;
  throw new Refusal(startOffset, `${shown(image)} cannot stand between "[" and "]"`);
}

/** The bytes that `[…]` matches, or undefined if they are not known. */
export function classSet(source: string, open: IToken, inside: IToken[], ignoresCase: boolean): ByteSet | undefined {
  /** The byte that a range could start from, or -1. */
  let first = open.image.endsWith(']') ? 93 : -1;
  let firstOffset = open.startOffset + open.image.length - 1;
  let isInRange = false;
  let isKnown = true;
  let set = first < 0 ? 0n : oneByte(first);
  const badRange = (from: number, to: number, why: string): Refusal =>
    new Refusal(from, `the range ${shown(source.slice(from, to))} ${why}; put a literal "-" last, or write "\\-"`);

  for (const [index, token] of inside.entries()) {
    const { image, startOffset } = token;
    const end = startOffset + image.length;
    if (image === '-' && first >= 0 && !isInRange) {
      isInRange = true;
      continue;
    }
    // Some versions of PCRE2 refuse these.
    if (image === '\\g' || image === '\\k' || image === '\\x') isKnown = false;
    const member = memberOf(token, ignoresCase);
    if (typeof member !== 'string') {
      const last = inside[index + 1]?.image === '-' ? inside[index + 2] : undefined;
      if (isInRange) throw badRange(firstOffset, end, 'does not end in one character');
      if (last) throw badRange(startOffset, last.startOffset + last.image.length, 'does not start from one character');
      isKnown &&= member !== undefined;
      set |= member ?? 0n;
      first = -1;
      continue;
    }
    for (let at = 0; at < member.length; at++) {
      const byte = member.charCodeAt(at);
      if (isInRange && byte < first) throw badRange(firstOffset, end, 'runs backwards');
      set |= isInRange ? byteRange(first, byte) : oneByte(byte);
      first = isInRange ? -1 : byte;
      firstOffset = startOffset;
      isInRange = false;
    }
  }
  if (!isKnown) return undefined;
  if (isInRange) set |= oneByte(45);
  if (ignoresCase) set = inBothCases(set);
  return open.image.includes('^') ? allBut(set) : set;
}
