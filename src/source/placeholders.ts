import { factsOf } from '../apache/directives';

// Marks that a script or a template engine replaces before Apache reads the file. Their values are not known.

const MASKED_BRACKET = '‹';
const MASKS: Readonly<Record<string, string>> = { ' ': '\u00a0', '\t': '\u00a0', '"': '″', "'": '′' };

const FORMS = [
  // Not the pattern {{|}}, which keeps templates out of a URL.
  String.raw`\{\{(?=[^\n{}\w]{0,20}\w)[^\n{}]{1,200}\}\}`,
  String.raw`[<‹][%?]=[^\n]{1,200}?[%?]>`,
  String.raw`\[% [^\n]{1,200}? %\]`,
  String.raw`%\(\w{1,80}\)s`,
  String.raw`@@[A-Za-z_][\w.-]{0,80}@@|@[A-Za-z_][\w.-]{1,80}@`,
  String.raw`#{2,3}[A-Z][A-Z\d_]{1,80}#{2,3}`,
  String.raw`%%[A-Za-z_][\w.-]{0,80}%%`,
  // Not the escapes of a URL, as in %C3%A9T%C3%A9.
  String.raw`%(?:[A-Z][A-Z\d_]{2,80}|[a-z][A-Za-z_]{3,80})%(?![\dA-Fa-f]{2})`,
  // Python's and Ruby's. In capitals it is more likely a variable that has lost its "%" or "$".
  String.raw`\{(?<=[ \t:./"=#]\{)[a-z][a-z\d_]{2,40}\}`,
  String.raw`__[A-Z][A-Z\d_]{0,80}__`,
  String.raw`\$(?<!\\\$)[A-Z][A-Z\d_]{2,80}\b`,
  // Not a regular expression's named group.
  String.raw`[<‹](?<!(?:\(\?P?|\\[kg])<)[A-Za-z][\w.-]{1,80}>`,
].join('|');

const ANY = new RegExp(FORMS);
const EACH = new RegExp(FORMS, 'g');
const MAY_HOLD_MARKUP =
  /^\s*(?:substitute|errordocument|(?:request)?header|\w*logformat|proxyhtml|adddescription|index|ssi|sec)/i;

/** For a word of a line that is `unresolved`: whether this is the part that is not known. */
export const holdsUnknown = (text: string): boolean => text.includes('${') || ANY.test(text);

/** `<NAME>` may also be a section's tag, or HTML. `before` is the line up to it. */
function isPlaceholder(mark: string, before: string): boolean {
  if (mark[0] !== '<' || mark[2] === '=') return true;
  return before.trim() !== '' && !MAY_HOLD_MARKUP.test(before) && !factsOf(mark.slice(0, -1));
}

/** For one line of a masked text. */
export function hasPlaceholder(line: string): boolean {
  if (!ANY.test(line)) return false;
  for (const { 0: mark, index } of line.matchAll(EACH)) if (isPlaceholder(mark, line.slice(0, index))) return true;
  return false;
}

function startsLine(text: string, index: number): boolean {
  let at = index - 1;
  while (text[at] === ' ' || text[at] === '\t') at--;
  return at < 0 || text[at] === '\n';
}

/**
 * The text with look-alikes for what would split a placeholder into words, or make a tag of it. Every offset stays.
 * Undefined if it has none.
 */
export function maskPlaceholders(text: string): string | undefined {
  if (!ANY.test(text)) return undefined;
  let closed: ReadonlySet<string> | undefined;
  const isTag = (mark: string): boolean => {
    closed ??= new Set(text.toUpperCase().match(/(?<=<\/)\w+/g));
    return mark !== mark.toUpperCase() || closed.has(mark.slice(1, -1)) || factsOf(mark.slice(0, -1)) !== undefined;
  };
  return text.replace(EACH, (mark, index: number) => {
    const word = mark.replace(/[ \t"']/g, (character) => MASKS[character] as string);
    const wouldOpenSection = mark[0] === '<' && startsLine(text, index) && (mark[2] === '=' || !isTag(mark));
    return wouldOpenSection ? MASKED_BRACKET + word.slice(1) : word;
  });
}
