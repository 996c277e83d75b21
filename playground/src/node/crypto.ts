import { md5, sha1 } from '@noble/hashes/legacy.js';
import { Buffer } from './buffer';

interface Hash {
  update(text: string, encoding: BufferEncoding): { digest(encoding: BufferEncoding): string };
}

/** For the functions of those names in Apache's expressions. The browser's own has no MD5, and must be awaited. */
export const createHash = (name: 'md5' | 'sha1'): Hash => ({
  update: (text, encoding) => ({
    digest: (form) => Buffer.from({ md5, sha1 }[name](Uint8Array.from(Buffer.from(text, encoding)))).toString(form),
  }),
});
