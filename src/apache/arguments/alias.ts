import { quote } from '../../text';
import { isUrl, splitRedirect } from '../redirect-syntax';
import type { Check, Table } from './call';
import { hasOwnPath, hasPathTooMany, judge, takes } from './checks';
import { pattern, template } from './languages';
import { remedyAmong } from './types';

const redirect: Check = (call) => {
  const { name, key, args, around, series } = call;
  const { status, sendsElsewhere, source, target } = splitRedirect(args);
  if (status === undefined && args.length === 3) {
    const first = args[0]?.value ?? '';
    const remedy = remedyAmong(first, ['permanent', 'temp', 'seeother', 'gone', 'a number']);
    return { word: args[0], message: `${quote(first)} is not a status, which ${name} wants first of three; ${remedy}` };
  }
  // A section supplies the path. A fragment that gives a whole URL alone is taken to be meant for one.
  const isShort = hasOwnPath(call) || (!around.context && (series !== '2.4' || !source || isUrl(source.value)));
  if (isShort && !target && (sendsElsewhere ? source : !source)) return judge(source, template, call);
  const fault = key === 'redirectmatch' ? judge(source, pattern, call) : undefined;
  if (fault) return fault;
  if (!sendsElsewhere)
    return target && { word: target, message: `status ${status} takes no URL; remove ${quote(target.value)}` };
  if (!target) return { message: `${name} has no URL to send the client to; add one` };
  if (key === 'redirectmatch' || isUrl(target.value) || target.value.startsWith('/')) return undefined;
  return { word: target, message: `${quote(target.value)} is not a URL; start it with a scheme or "/"` };
};

const aliasPaths: Check = (call) => {
  const [word, folder] = call.args;
  if (folder?.value) return hasOwnPath(call) ? hasPathTooMany(call) : undefined;
  if (hasOwnPath(call)) return judge(word, template, call);
  return { message: `outside <Location>, ${call.name} takes a URL path and a folder; add the missing one` };
};

export const alias = (): Table => ({
  'Redirect RedirectMatch RedirectPermanent RedirectTemp': redirect,
  'Alias ScriptAlias': aliasPaths,
  'AliasMatch ScriptAliasMatch': takes(pattern),
});
