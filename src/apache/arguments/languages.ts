import { patternFault } from '../../../grammar/pattern/parse';
import { quote } from '../../text';
import { expressionFault } from '../expression-fault';
import type { Type } from './call';
import { after, refuse } from './types';

// Values in a language of their own.

/** 1.3 and 2.2 use older libraries, which are only known to refuse a stray bracket or a leading repeat. */
function isBrokenEverywhere(source: string): boolean {
  const outsideClasses = source.replace(/\\.|\[\^?\]?(?:\[:\w+:\]|[^\]])*\]/gs, 'x');
  const count = (sign: string): number => outsideClasses.split(sign).length;
  return /^[*+?]|\[|\\$/.test(outsideClasses) || count('(') !== count(')');
}

export const pattern: Type = (value, { series }) => {
  const fault = patternFault(value);
  if (!fault || (series !== '2.4' && !isBrokenEverywhere(value))) return undefined;
  const hint = value.endsWith('\\') && fault.offset >= value.length - 1 ? '; quote a pattern that has spaces' : '';
  return { message: `${quote(value)} is not a regular expression: ${fault.reason}${hint}`, offset: fault.offset };
};

function expression(kind: 'condition' | 'string'): Type {
  return (value, { series, around }) => {
    // Most strings are plain text, and need no parser.
    if (series !== '2.4' || (kind === 'string' && !/%\{|\\/.test(value))) return undefined;
    const fault = expressionFault(value, kind, (module) => around.hasModule(module));
    if (!fault) return undefined;
    const { offset, length, reason, isPastLimit } = fault;
    if (isPastLimit) return { message: `${quote(value)} was not checked: ${reason}`, offset, length, severity: 'info' };
    return { message: `${quote(value)} is not a valid expression: ${reason}`, offset, length };
  };
}

export const condition: Type = expression('condition');

/** Text with `%{VARIABLES}` in it. */
export const template: Type = expression('string');

/** The `env=` or `expr=` that ends a line which is to apply to some requests only. */
export const clause =
  (remedy: string): Type =>
  (value, call) => {
    if (/^expr=/i.test(value)) return after(/^expr=/i, condition)(value, call);
    if (/^env=!?$/i.test(value)) return refuse(value, call, 'name a variable after the "="');
    return /^env=/i.test(value) ? undefined : refuse(value, call, remedy);
  };
