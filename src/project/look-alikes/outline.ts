import { cached } from '../../collections';

/** A site's file, as the word that sets it apart and all the rest. */
export interface Outline {
  /** `shop`, where the first `ServerName` is `shop.example.com` or `www.shop.example.com`. */
  readonly label: string;
  /** The text with a hole for each use of the label, and with its comments emptied. */
  readonly shape: string;
}

const HOLE = '\0';
const LARGEST = 65_536;
const LABEL = /ServerName[ \t]+(?:www\.)?([a-z](?:[a-z\d-]{0,61}[a-z\d])?)\./;
/** One that continues no line, and has nothing in it that could mean something to Apache, a template engine or us. */
const MERE_COMMENT = /#(?<=(?:^|[^\\\r]\r?\n)[ \t]*#)(?![^\n]*vhost-lint)[\w .,:/@()'"-]*(?=\r?\n)/g;

export const outlineOf = cached((bytes: Buffer): Outline | undefined => {
  const text = bytes.length > LARGEST ? '' : bytes.toString('latin1');
  const label = LABEL.exec(text)?.[1];
  if (label === undefined || text.includes(HOLE)) return undefined;
  return { label, shape: text.replace(MERE_COMMENT, '#').replaceAll(label, HOLE) };
});

const PART_OF_A_WORD = new RegExp(String.raw`[a-z\d]${HOLE}|${HOLE}[a-z\d]|\$\{[^}\n]{0,256}${HOLE}`, 'i');

/** In a longer word, or in a variable's name, the label may spell something that is defined elsewhere. */
export const hasLabelApart = (shape: string): boolean => !PART_OF_A_WORD.test(shape);
