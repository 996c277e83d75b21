import type { Word } from '../../../grammar/config/ast';
import { quote } from '../../text';
import type { Call, Check, Fault, Table, Type } from './call';
import { hasOwnPath, hasPathTooMany, judge, judgeEach, needs } from './checks';
import { pattern } from './languages';
import { balancerParameters, type Parameters, workerParameters } from './proxy-parameters';
import { after, matching, oneOf, parameter, refuse, unless } from './types';

// The lines of mod_proxy that name a back end.

const isBalancer = (url: string): boolean => /^balancer:/i.test(url);
const withoutSocket = (url: string): string => url.replace(/^unix:[^|]*\|/i, '');

const backend: Type = (value, call) => {
  if (isBalancer(value))
    return /^balancer:\/\/./is.test(value) ? undefined : refuse(value, call, 'write balancer://NAME');
  const url = withoutSocket(value);
  const [, scheme, authority = ''] = /^([a-z][a-z\d+.-]*):(?:\/\/(?:[^/?#]*@)?([^/?#]*))?/i.exec(url) ?? [];
  const [, host, port = ''] = /^(\[[^\]]*\]|[^:]*)(?::(.*))?/s.exec(authority) ?? [];
  if (!scheme || (!host && url === value))
    return { message: `${quote(value)} is not an absolute URL; start it with a scheme and a host, as in http://host/` };
  // A pattern's group may supply the port, or follow it.
  return /^\s*[+-]?\d*(?:$|\$\d)/.test(port)
    ? undefined
    : { message: `${quote(value)} has ${quote(port)} for a port; write a number, and a "/" before any path` };
};

/** Apache skips the parameters of a back end that an earlier line has defined, even by a prefix of its URL. */
function isShared(url: string, { around }: Call): boolean {
  const wanted = withoutSocket(url).toLowerCase();
  return around.follows(['proxypass', 'proxypassmatch', 'balancermember', '<proxy', '<proxymatch'], (earlier) => {
    const prefix = withoutSocket(earlier)
      .toLowerCase()
      .replace(/\$\d.*/s, '');
    return /:\/\/./.test(prefix) && wanted.startsWith(prefix);
  });
}

/** Those of a worker or of a balancer, or of either where the URL is not known. */
function parametersOf(url: string): Parameters {
  if (isBalancer(url)) return balancerParameters();
  return /^[a-z][a-z\d+.-]*:/i.test(url) ? workerParameters() : { ...workerParameters(), ...balancerParameters() };
}

/** Of two values for one key, Apache reads the last. */
const lastOfEachKey = (words: readonly Word[]): Word[] => [
  ...new Map(words.map((word) => [word.value.replace(/=.*/s, '=').toLowerCase(), word])).values(),
];

const parameterFault = (words: readonly Word[], url: string, call: Call): Fault | undefined =>
  words.length > 0 ? judgeEach(words, parameter(parametersOf(url)), call) : undefined;

const lacksPath = ({ name }: Call): Fault => ({
  message: `outside <Location>, ${name} takes a path and then a URL; add the missing one`,
});

const reverse: Check = (call) => {
  const second = call.args[1]?.value.toLowerCase();
  const hasBoth = second !== undefined && second !== 'interpolate';
  if (hasOwnPath(call)) return hasBoth ? hasPathTooMany(call) : undefined;
  return hasBoth ? undefined : lacksPath(call);
};

/** What is refused even where the parameters are then skipped. */
const passOption: Type = unless(
  /^(?!mapping=)[^=]*=/i,
  parameter({ mapping: oneOf('encoded servlet') }, 'nocanon noquery interpolate'),
);

const pass: Check = (call) => {
  const inSection = hasOwnPath(call);
  const tildes = inSection ? 0 : call.args.findIndex(({ value }) => value !== '~');
  const isMatch = call.key === 'proxypassmatch';
  if (isMatch && tildes !== 0) return { ...refuse('~', call, 'remove it'), word: call.args[0] };
  const [url, ...rest] = call.args.slice(inSection ? 0 : tildes + 1);
  if (!url || tildes < 0) return lacksPath(call);
  if (inSection && url.value[0] === '/' && rest.length > 0) return hasPathTooMany(call);
  const regex = !inSection && (isMatch || tildes > 0) ? call.args[tildes] : undefined;
  const fault = judge(regex, pattern, call) ?? judgeEach(rest, passOption, call);
  if (fault || url.value === '!') return fault;
  const parameters = lastOfEachKey(rest.filter(({ value }) => /^(?!mapping=)[^=]*=/i.test(value)));
  const own = judge(url, backend, call) ?? parameterFault(parameters, url.value, call);
  return own && (isBalancer(url.value) || !isShared(url.value, call)) ? own : undefined;
};

const member: Check = (call) => {
  const { section, context } = call.around;
  if (hasOwnPath(call) && (context !== 'proxy' || section?.args[0]?.value === '*'))
    return { message: 'BalancerMember takes its balancer from the section; move it into <Proxy balancer://NAME>' };
  const urls = call.args.filter(({ value }) => !value.includes('='));
  const namesBalancer = context ? !hasOwnPath(call) : isBalancer(urls[0]?.value ?? '');
  const [url, surplus] = urls.slice(namesBalancer ? 1 : 0);
  if (!url)
    return { message: `BalancerMember takes ${namesBalancer ? 'a balancer and ' : ''}a URL; add what is missing` };
  const fault =
    judge(namesBalancer ? urls[0] : undefined, matching(/^[^:]*:\/\/./s, 'balancer://NAME'), call) ??
    judge(surplus, parameter({}), call) ??
    judge(url, backend, call);
  if (fault) return fault;
  const own = parameterFault(lastOfEachKey(call.args.filter(({ value }) => value.includes('='))), url.value, call);
  return own && !isShared(url.value, call) ? own : undefined;
};

const urlAndParameters: Check = (call) =>
  judge(call.args[0], backend, call) ?? parameterFault(call.args.slice(1), call.args[0]?.value ?? '', call);

const set: Check = (call) => {
  const { section, context } = call.around;
  if (section?.key.startsWith('<proxy')) return parameterFault(call.args, section.args[0]?.value ?? '', call);
  if (!context && !call.args[0]?.value.includes('://')) return parameterFault(call.args, '', call);
  return needs(1, 'a URL and parameters')(call) ?? urlAndParameters(call);
};

const section: Check = (call) => {
  const [url, word] = call.args;
  const isMatch = call.key === '<proxymatch';
  if (!word) return isMatch ? judge(url, after(/^proxy:/i, pattern), call) : undefined;
  if (!isMatch && /^[^*?:]*:[^*?]*$/.test(url?.value ?? '')) return urlAndParameters(call);
  const remedy = url?.value === '~' ? 'use <ProxyMatch> for a pattern' : `remove ${quote(word.value)}`;
  return { word, message: `${call.name}> takes more only after a whole URL; ${remedy}` };
};

export const proxyBackends = (): Table => ({
  'ProxyPass ProxyPassMatch': pass,
  ProxyPassReverse: reverse,
  BalancerMember: member,
  ProxySet: set,
  '<Proxy <ProxyMatch': section,
});
