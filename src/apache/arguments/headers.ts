import { quote } from '../../text';
import type { Check, Table, Type } from './call';
import { firstOf, judge } from './checks';
import { clause, pattern, template } from './languages';
import { after, anything, remedyAmong, unless, words } from './types';

const ACTIONS = 'set append add merge setifempty unset edit edit* note echo';

const format: Type = (value, call) => {
  if (value.startsWith('expr=')) return after(/^expr=/, template)(value, call);
  return firstOf(value.matchAll(/%(?:%|$|(\{[^}]*\}?)?(.)?)/gs), ({ 0: field, 1: name, 2: letter, index }) => {
    if (field === '%' || field === '%%' || /[Dtesilb]/.test(letter ?? '')) return undefined;
    const remedy = name
      ? 'put "e" after the "}" for an environment variable, or start the value with "expr="'
      : 'write "%%" for a percent sign';
    const message = `${quote(field)} is not a format that ${call.name} knows; ${remedy}`;
    return { message, offset: index, length: field.length };
  });
};

/** The types of the arguments after the action. */
function typesFor(action: string): Type[] {
  if (action === 'unset') return [anything];
  if (action === 'echo') return [pattern];
  return action.startsWith('edit') ? [anything, pattern, format] : [anything, format];
}

const header: Check = (call) => {
  const { name, key, args } = call;
  const hasTable = key === 'header' && /^(?:always|onsuccess)$/i.test(args[0]?.value ?? '');
  const [action, ...rest] = args.slice(hasTable ? 1 : 0);
  const verb = action?.value.toLowerCase() ?? '';
  const actions = words(ACTIONS).slice(0, key === 'header' ? undefined : -1);
  if (!actions.includes(verb))
    return { word: action, message: `${name} has no action ${quote(verb)}; ${remedyAmong(verb, actions)}` };
  const types = typesFor(verb);
  if (types.length > 1 && rest.length < types.length) return { message: `"${name} ${verb}" lacks an argument; add it` };
  const [last, word] = rest.slice(types.length);
  const when = unless(/^early$/i, clause('quote a value that has spaces, and end with early, env= or expr= if at all'));
  return (
    judge(last, when, call) ??
    (word && { word, message: `${quote(word.value)} is one argument too many; quote a value that has spaces` }) ??
    firstOf(types.entries(), ([index, type]) => judge(rest[index], type, call))
  );
};

export const headers = (): Table => ({ 'Header RequestHeader': header });
