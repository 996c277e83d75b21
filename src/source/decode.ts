import { isAscii, isUtf8 } from 'node:buffer';

/** Bytes 0x80 to 0x9f. Node 20's own decoder reads them as Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

export interface Decoded {
  readonly text: string;
  readonly encoding: 'ascii' | '8-bit' | 'utf-16';
}

/** Each with its line feed. */
export function byteLines(bytes: Buffer): Buffer[] {
  const lines: Buffer[] = [];
  for (let start = 0; start < bytes.length; ) {
    const end = bytes.indexOf(10, start) + 1 || bytes.length;
    lines.push(bytes.subarray(start, end));
    start = end;
  }
  return lines;
}

/** UTF-8 where it is valid, else Windows-1252: files edited over the years mix the two. */
export function decodeLine(line: Buffer): string {
  if (isUtf8(line)) return line.toString();
  return line.toString('latin1').replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80] as string);
}

/** In the encoding that `line` has. */
export function encodeLike(line: Buffer, text: string): Buffer {
  if (isUtf8(line)) return Buffer.from(text);
  const narrow = text.replace(/[^\0-\xff]/g, (character) =>
    String.fromCharCode(0x80 + WINDOWS_1252.indexOf(character)),
  );
  return Buffer.from(narrow, 'latin1');
}

function utf16Order(bytes: Buffer): 'little' | 'big' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'little';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'big';
  if (bytes[0] !== 0 && bytes[1] !== 0) return undefined;
  const head = bytes.toString('latin1', 0, 16);
  if (/^(?:[\t-~]\0){4}/.test(head)) return 'little';
  return /^(?:\0[\t-~]){4}/.test(head) ? 'big' : undefined;
}

/** A byte-order mark stays in the text, as U+FEFF. */
export function decode(bytes: Buffer): Decoded {
  const order = utf16Order(bytes);
  if (order) {
    const units = Buffer.from(bytes.subarray(0, bytes.length & ~1));
    return { text: (order === 'big' ? units.swap16() : units).toString('utf16le'), encoding: 'utf-16' };
  }
  if (isAscii(bytes)) return { text: bytes.toString('latin1'), encoding: 'ascii' };
  if (isUtf8(bytes)) return { text: bytes.toString(), encoding: '8-bit' };
  const text = bytes
    .toString('latin1')
    .replace(/[^\n]+/g, (line) => (/[\x80-\xff]/.test(line) ? decodeLine(Buffer.from(line, 'latin1')) : line));
  return { text, encoding: '8-bit' };
}
