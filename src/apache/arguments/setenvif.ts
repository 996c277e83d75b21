import type { Table, Type } from './call';
import { all, needs, takes } from './checks';
import { condition, pattern } from './languages';
import { unless } from './types';

/** Text with no special character is searched for as it is, even if it ends in a backslash. */
const plainOrPattern: Type = unless(/^(?:[^\\^.$|()[\]*+?{}]|\\[\\^.$|()[\]*+?{}])*\\?$/, pattern);

export const setEnvIf = (): Table => ({
  // A header's name may be a pattern too.
  'SetEnvIf SetEnvIfNoCase': all(
    needs(3, 'an attribute, a pattern and a variable'),
    takes(unless(/^[\w-]*$/, pattern), plainOrPattern),
  ),
  'BrowserMatch BrowserMatchNoCase': all(needs(2, 'a pattern and a variable'), takes(plainOrPattern)),
  SetEnvIfExpr: all(needs(2, 'a condition and a variable'), takes(condition)),
});
