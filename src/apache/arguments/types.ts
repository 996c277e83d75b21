import { didYouMean, listOf, nearest, quote, withCommas } from '../../text';
import { words } from '../modules';
import type { Call, Complaint, Type } from './call';
import { firstOf, judgePiece } from './checks';

// The kinds of value that many modules share. Each is as lenient as Apache is.

export { words };

/** As C reads a number: up to the first other character, and 0 for none. */
export const leadingNumber = (value: string): number => Number.parseInt(value, 10) || 0;

/** `Options`, or `<Limit>` for a section. */
export const titleOf = ({ name }: Call): string => (name[0] === '<' ? `${name}>` : name);

export const refuse = (value: string, call: Call, remedy: string): Complaint => ({
  message: `${titleOf(call)} does not take ${quote(value)}; ${remedy}`,
});

/** The near miss, or else the choices. */
export function remedyAmong(value: string, names: readonly string[]): string {
  const guess = names.length > 4 && value.length > 2 ? didYouMean(value, names).slice(2) : '';
  return guess || `use ${listOf(names, 'or')}`;
}

export const anything: Type = () => undefined;

/** In any letter case. The `unlisted` ones are taken too, but never suggested. */
export function oneOf(choices: string, unlisted = ''): Type {
  let known: ReadonlySet<string> | undefined;
  return (value, call) => {
    known ??= new Set(words(`${choices} ${unlisted}`.toLowerCase()));
    return known.has(value.toLowerCase()) ? undefined : refuse(value, call, remedyAmong(value, words(choices)));
  };
}

export const onOff: Type = oneOf('On Off');

export const matching =
  (pattern: RegExp, wanted: string): Type =>
  (value, call) =>
    pattern.test(value) ? undefined : refuse(value, call, `write ${wanted}`);

export const satisfying =
  (passes: (value: string) => boolean, wanted: string): Type =>
  (value, call) =>
    passes(value) ? undefined : refuse(value, call, `write ${wanted}`);

/** Text after the digits is dropped, and a word counts as 0. */
export const number =
  (min: number, max: number = Number.POSITIVE_INFINITY): Type =>
  (value, call) => {
    if (leadingNumber(value) >= min && leadingNumber(value) <= max) return undefined;
    const range = Number.isFinite(max) ? `from ${min} to ${withCommas(max)}` : `of ${withCommas(min)} or more`;
    return refuse(value, call, `write a number ${range}`);
  };

export const digits: Type = matching(/^\s*(?:\+?\d*|-0*)$/, 'a number of 0 or more, with no unit');

export const byteSize: Type = matching(/^\s*(?:\+?\d*|-0*)[bkmg]?$/i, 'a number of bytes, such as 1048576');

export const bufferSize: Type = satisfying(
  (value) => leadingNumber(value) === 0 || leadingNumber(value) >= 512,
  "a number of 512 or more, or 0 for the system's default",
);

const DURATION = /^\s*(?:\+?\d*|-0*)(?:$|[sh]|m[si])/;

export const duration: Type = matching(DURATION, 'a number, with a unit of ms, s, mi or h if you wish');

export const positiveDuration: Type = satisfying(
  (value) => DURATION.test(value) && leadingNumber(value) > 0,
  'a number above 0, with a unit of ms, s, mi or h if you wish',
);

const KNOWN_STATUS = /^(?:10[0-3]|20[0-8]|226|30[0-578]|40\d|41[0-7]|42[1-4689]|431|451|50[0-8]|51[01])$/;

/** One that Apache has a status line for. */
export const status: Type = (value, { series }) =>
  (series === '2.4' ? KNOWN_STATUS : /^[1-5]\d\d$/).test(String(leadingNumber(value)))
    ? undefined
    : { message: `${quote(value)} is not an HTTP status that Apache knows; use one such as 301, 403, 404 or 503` };

/** What follows a prefix that may be there. */
export const after =
  (prefix: RegExp, type: Type): Type =>
  (value, call) => {
    const length = prefix.exec(value)?.[0].length ?? 0;
    return length === 0 ? type(value, call) : judgePiece(value.slice(length), length, type, call);
  };

export const signed = (type: Type): Type => after(/^[+-]/, type);

/** Each match of the global pattern is a value of that type. */
export const pieces =
  (piece: RegExp, type: Type): Type =>
  (value, call) =>
    firstOf(value.matchAll(piece), (match) => judgePiece(match[0], match.index, type, call));

/** The type, but for the values that fit the pattern. */
export const unless =
  (pattern: RegExp, type: Type): Type =>
  (value, call) =>
    pattern.test(value) ? undefined : type(value, call);

/** What recent releases of 2.4 refuse, and earlier ones misread. */
export const recently =
  (type: Type): Type =>
  (value, call) => {
    const complaint = type(value, call);
    if (!complaint || call.series !== '2.4') return undefined;
    const message = complaint.message.replace('; ', ', which recent releases refuse and earlier ones misread; ');
    return { ...complaint, message, severity: 'warning' };
  };

/** `key=value`, with a type for each key. The keys are in lower case. */
export const parameter =
  (types: Readonly<Record<string, Type>>, bareWords = ''): Type =>
  (value, call) => {
    const equals = value.indexOf('=');
    const key = (equals < 0 ? value : value.slice(0, equals)).toLowerCase();
    const type = Object.hasOwn(types, key) ? types[key] : undefined;
    const bare: string[] = bareWords.match(/\S+/g) ?? [];
    if (equals < 0) {
      if (bare.includes(key)) return undefined;
      return refuse(value, call, didYouMean(key, bare).slice(2) || 'write a parameter as key=value, with no spaces');
    }
    if (type) return judgePiece(value.slice(equals + 1), equals + 1, type, { ...call, name: `${key}=` });
    const message = `${titleOf(call)} has no parameter ${quote(key)} here; ${remedyAmong(key, Object.keys(types))}`;
    return { message, offset: 0, length: equals };
  };

/** The name that was meant, if the written one differs in letter case, by one slip or by the order of its letters. */
export function slipFor(written: string, names: readonly string[]): string | undefined {
  const sorted = (name: string): string => [...name.toLowerCase()].sort().join('');
  return (
    nearest(written, names, written.length > 4 ? 1 : 0) ??
    names.find((name) => name.length > 3 && name.length === written.length && sorted(name) === sorted(written))
  );
}

/**
 * A name in exactly this letter case, from a list that other people's modules add to. Where that happens `often`, any
 * module that may be there excuses a strange name; where `seldom`, only one that is seen to be loaded.
 */
export const provided =
  (choices: string, extended: 'often' | 'seldom'): Type =>
  (value, call) => {
    const names = words(choices);
    if (names.includes(value)) return undefined;
    const meant = slipFor(value, names);
    if (meant) return refuse(value, call, `did you mean ${quote(meant)}?`);
    const others = call.around.thirdParties();
    const isExcused = /^[\w.-]+$/.test(value) && (extended === 'often' ? others !== 'none' : others === 'loaded');
    return isExcused ? undefined : refuse(value, call, `use ${listOf(names, 'or')}`);
  };
