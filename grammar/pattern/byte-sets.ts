/** Bit n is set if byte n is a member. */
export type ByteSet = bigint;

export const byteRange = (first: number, last: number): ByteSet => (2n << BigInt(last)) - (1n << BigInt(first));
export const oneByte = (byte: number): ByteSet => 1n << BigInt(byte);
export const hasByte = (set: ByteSet, byte: number): boolean => (set & oneByte(byte)) !== 0n;

export const ANY_BYTE: ByteSet = (1n << 256n) - 1n;
export const NEWLINE: ByteSet = 1n << 10n;
const UPPER: ByteSet = 0x3ffffffn << 65n;

export const allBut = (set: ByteSet): ByteSet => ANY_BYTE ^ set;
export const inBothCases = (set: ByteSet): ByteSet => set | ((set & UPPER) << 32n) | ((set >> 32n) & UPPER);

/** The byte at an index of a text, and its other case if that is ignored. */
export function setAt({ bytes, ignoresCase }: { bytes: string; ignoresCase: boolean }, index: number): ByteSet {
  const set = oneByte(bytes.charCodeAt(index));
  return ignoresCase ? inBothCases(set) : set;
}

export function membersOf(set: ByteSet): number[] {
  const bits = set.toString(2);
  const members: number[] = [];
  for (let byte = 0; byte < bits.length; byte++) if (bits[bits.length - 1 - byte] === '1') members.push(byte);
  return members;
}

/** From the first and last byte of each range. */
export function byteRanges(pairs: string): ByteSet {
  let set = 0n;
  for (let at = 0; at < pairs.length; at += 2) set |= byteRange(pairs.charCodeAt(at), pairs.charCodeAt(at + 1));
  return set;
}

/** As `byteRanges` takes them, for the C locale. */
export const POSIX_CLASSES = {
  alnum: '09AZaz',
  alpha: 'AZaz',
  ascii: '\0\x7f',
  blank: '\t\t  ',
  cntrl: '\0\x1f\x7f\x7f',
  digit: '09',
  graph: '!~',
  lower: 'az',
  print: ' ~',
  punct: '!/:@[`{~',
  space: '\t\r  ',
  upper: 'AZ',
  word: '09AZ__az',
  xdigit: '09AFaf',
} as const;
