import type { Place } from '../../grammar/pattern/ast';

export const isWordByte = (byte: number): boolean =>
  (byte >= 97 && byte <= 122) || (byte >= 65 && byte <= 90) || (byte >= 48 && byte <= 57) || byte === 95;

/** Whether an anchor holds just before the byte at `at`. */
export function isAt(place: Place, subject: string, at: number): boolean {
  switch (place) {
    case 'start':
      return at === 0;
    case 'end':
      return at === subject.length;
    case 'line-start':
      return at === 0 || (subject[at - 1] === '\n' && at < subject.length);
    case 'line-end':
      return at === subject.length || subject[at] === '\n';
    case 'last-line-end':
      return at === subject.length || (at === subject.length - 1 && subject[at] === '\n');
    default: {
      const isEdge = isWordByte(subject.charCodeAt(at - 1)) !== isWordByte(subject.charCodeAt(at));
      return isEdge === (place === 'word-edge');
    }
  }
}
