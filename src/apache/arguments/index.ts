import { plural, quote } from '../../text';
import { type DirectiveFacts, UNCHANGED_SINCE_1_3 } from '../directives';
import type { Call, Fault } from './call';
import { checkOf } from './tables';

const BARE_SECTIONS = /^<(?:else|requireall|requireany|requirenone)$/;

export const takesNoArguments = (sectionKey: string): boolean => BARE_SECTIONS.test(sectionKey);

/** `<IfVersion>` wants the `>` to be the last character, so that it can have one as an operator. */
export const refusesTextAfter = (sectionKey: string): boolean =>
  takesNoArguments(sectionKey) || sectionKey === '<ifversion';

function sectionFault({ name, key, args }: Call): Fault | undefined {
  const [word] = args;
  if (takesNoArguments(key))
    return word && { word, message: `${name}> takes no argument; remove ${quote(word.value)}` };
  return word || /^<(?:lua|proxy)/.test(key)
    ? undefined
    : { message: `${name}> needs an argument; add one before the ">"` };
}

function countFault(count: DirectiveFacts['count'], { name, args }: Call): Fault | undefined {
  if (count === undefined) return undefined;
  if (count === 'flag') {
    const [word] = args;
    if (word && /^(?:on|off)$/i.test(word.value)) return undefined;
    return { word, message: `${name} takes On or Off${word ? `, not ${quote(word.value)}` : ''}; write one of them` };
  }
  const { min, max } = count;
  const surplus = args.length > max ? args[max] : undefined;
  // Apache cannot tell an empty argument from a missing one.
  if (!surplus && args.length >= min && args[0]?.value !== '' && (max > 3 || args[min - 1]?.value !== ''))
    return undefined;
  const wanted = `${min === max ? '' : max > 9 ? 'at least ' : `${min} to `}${plural(max > 9 ? min : max, 'argument')}`;
  if (!surplus) return { message: `${name} takes ${wanted}; add what is missing` };
  const remedy =
    name === 'ServerName' ? 'put further names in ServerAlias' : 'remove it, or quote a value that has spaces';
  return { word: surplus, message: `${name} takes ${wanted}, so ${quote(surplus.value)} is one too many; ${remedy}` };
}

const ONE_WORD = / +[^\s"':\\]+/y;
const FILE_AND_NICKNAME = / +(?:[^\s"'\\]+|"[^"\\\n]+") +\w+/y;
const SOME_WORDS = / +[^\s"'\\][^\n\\]*/y;
const WHOLE_SITE_REDIRECT = / +(?:(?:permanent|temp|30[1278]) +)?\/[^\s"'\\]* +https?:[^\s"'\\]+/y;

/** A sticky pattern for all that follows the name in the commonest right lines, so that those need not be taken apart. */
export function surelyRightArguments(facts: DirectiveFacts): RegExp | undefined {
  const { key, count } = facts;
  if (key === 'servername') return ONE_WORD;
  if (key === 'customlog') return FILE_AND_NICKNAME;
  if (key === 'redirect') return WHOLE_SITE_REDIRECT;
  if (key[0] === '<' || count === 'flag' || checkOf(facts) || (count && count.min > 1)) return undefined;
  return count === undefined || count.max === Number.POSITIVE_INFINITY
    ? SOME_WORDS
    : count.max > 0
      ? ONE_WORD
      : undefined;
}

/** Why Apache would refuse these arguments, if it is known to. */
export function argumentFault(facts: DirectiveFacts, call: Call): Fault | undefined {
  if (call.series !== '2.4' && !UNCHANGED_SINCE_1_3.has(facts.key)) return undefined;
  if (!facts.versions.includes(call.series)) return undefined;
  const fault = facts.key[0] === '<' ? sectionFault(call) : countFault(facts.count, call);
  return fault ?? checkOf(facts)?.(call);
}
