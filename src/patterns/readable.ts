import { type ByteSet, hasByte, membersOf } from '../../grammar/pattern/byte-sets';

/** The best first. What has a meaning of its own in a URL comes late. */
const PREFERRED = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ1234567890/.-_~=,+@!$&*()\':;[]{}|^<>"` ?#%\\';

/** The last rank of letters, digits and `/ . - _`, and the last of all that can be printed. */
export const RANKS = { plain: PREFERRED.indexOf('_'), printable: PREFERRED.length - 1 } as const;

/** Lower is easier to read. */
export function rankOf(byte: number): number {
  const rank = PREFERRED.indexOf(String.fromCharCode(byte));
  // Of the rest, a request can hold anything sooner than NUL.
  return rank >= 0 ? rank : 512 - byte;
}

/** The member that is easiest to read, or undefined for the empty set. */
export function readableIn(set: ByteSet): string | undefined {
  for (const character of PREFERRED) if (hasByte(set, character.charCodeAt(0))) return character;
  const last = membersOf(set).at(-1);
  return last === undefined ? undefined : String.fromCharCode(last);
}
