import { createHash } from 'node:crypto';
import { lowerBytes } from './bytes';

// What an expression can work out from its arguments alone. Every string is bytes, one character each.

const upperCase = (bytes: string): string => bytes.replace(/[a-z]+/g, (run) => run.toUpperCase());

const hexOf = (byte: string): string => byte.charCodeAt(0).toString(16).padStart(2, '0');

/** An escaped slash stays escaped. A broken escape, or one for NUL, leaves nothing at all. */
function unescaped(bytes: string): string {
  if (/%(?![\da-f]{2})|%00/i.test(bytes)) return '';
  return bytes.replace(/%(?!2f)(..)/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
}

/** Reads up to the first character that is not base64, and keeps what comes before the first NUL. */
function fromBase64(bytes: string): string {
  const [valid] = bytes.split(/[^A-Za-z\d+/]/, 1) as [string];
  return Buffer.from(valid, 'base64').toString('latin1').split('\0', 1)[0] as string;
}

/** The result of a lower-cased function; undefined for one that needs the request or the disk. */
export function applyFunction(name: string, bytes: string): string | undefined {
  switch (name) {
    case 'tolower':
      return lowerBytes(bytes);
    case 'toupper':
      return upperCase(bytes);
    case 'escape':
      return bytes.replace(/[^\w$\-.+!*'(),:;@&=/~]/g, (byte) => `%${hexOf(byte)}`);
    case 'unescape':
      return unescaped(bytes);
    case 'base64':
      return Buffer.from(bytes, 'latin1').toString('base64');
    case 'unbase64':
      return fromBase64(bytes);
    case 'md5':
    case 'sha1':
      return createHash(name).update(bytes, 'latin1').digest('hex');
    case 'ldap':
      return bytes.replace(/[^ -~]|["+,;<>\\*()]/g, (byte) => `\\${hexOf(byte)}`);
    default:
      return undefined;
  }
}

/** As C reads a number: the digits at the start or else zero, held within 64 bits. */
export function integerOf(bytes: string): bigint {
  const [, sign, digits = '0'] = /^[ \t-\r]*([+-]?)0*(\d{1,20})/.exec(bytes) ?? [];
  const limit = 2n ** 63n - (sign === '-' ? 0n : 1n);
  const size = BigInt(digits) > limit ? limit : BigInt(digits);
  return sign === '-' ? -size : size;
}

/** `-T` */
export const isTruthy = (bytes: string): boolean => !/^(?:0|off|no|false)?$/i.test(bytes);
