import type { IToken } from 'chevrotain';
import { Refusal, shown, Unreadable } from './stops';

/** The letters of the flags that are on. */
export type Flags = string;

/** Apache compiles with DOTALL, and with DUPNAMES and DOLLAR_ENDONLY, which the tree takes for granted. */
export const apacheFlags = (ignoreCase: boolean): Flags => (ignoreCase ? 'si' : 's');

/** The flags after `(?i-s)` or `(?i-s:`. The lexer sees to `x`. */
export function withFlags(flags: Flags, { image, startOffset }: IToken): Flags {
  const letters = image.slice(2, -1);
  const [, reset, on, off = ''] = /^(?:(\^)(?!.*-))?([imnsxJU]*)(?:-([imnsxJU]*))?$/.exec(letters) ?? [];
  if (on?.includes('xx') || (/^\^?(?:[imnsxJUr-]|a[DSWPT]?)*$/.test(letters) && /[ar]/.test(letters)))
    throw new Unreadable();
  if (on === undefined) throw new Refusal(startOffset, `${shown(image)} is not a list of flags, such as "(?i)"`);
  const kept = reset ? flags.replace(/[imns]/g, '') : flags;
  return [...'imnsU'].filter((flag) => (kept + on).includes(flag) && !off.includes(flag)).join('');
}
