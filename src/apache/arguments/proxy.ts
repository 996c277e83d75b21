import type { Word } from '../../../grammar/config/ast';
import { quote } from '../../text';
import type { Call, Check, Fault, Table, Type } from './call';
import {
  all,
  each,
  hasOwnPath,
  hasPathTooMany,
  judge,
  judgeEach,
  judgePiece,
  list,
  needs,
  takes,
  upToEmpty,
} from './checks';
import { condition, pattern, template } from './languages';
import { balancerParameters, healthParameters, workerParameters } from './proxy-parameters';
import { after, anything, bufferSize, matching, number, oneOf, onOff, parameter, refuse, unless } from './types';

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

export function proxy(): Table {
  const [worker, balancer] = [workerParameters(), balancerParameters()];
  const parameterOf = (url: string): Type => parameter(isBalancer(url) ? balancer : worker);
  const KEYWORDS = 'nocanon noquery interpolate';
  const mapping = oneOf('encoded servlet');
  const ofWorker = parameter({ ...worker, mapping }, KEYWORDS);
  const ofBalancer = parameter({ ...balancer, mapping }, KEYWORDS);
  const ofAnything = unless(/^(?!mapping=)[^=]*=/i, ofWorker);

  const proxyPass: Check = (call) => {
    const inSection = hasOwnPath(call);
    const tildes = inSection ? 0 : call.args.findIndex(({ value }) => value !== '~');
    const isMatch = call.key === 'proxypassmatch';
    if (isMatch && tildes !== 0) return judge(call.args[0], (value) => refuse(value, call, 'remove it'), call);
    const path = inSection ? undefined : call.args[tildes];
    const [url, ...rest] = call.args.slice(inSection ? 0 : tildes + 1);
    if (!url || tildes < 0) return lacksPath(call);
    if (inSection && url.value[0] === '/' && rest.length > 0) return hasPathTooMany(call);
    const fault = (isMatch || tildes > 0 ? judge(path, pattern, call) : undefined) ?? judgeEach(rest, ofAnything, call);
    if (fault || url.value === '!') return fault;
    const own = judge(url, backend, call) ?? judgeEach(rest, isBalancer(url.value) ? ofBalancer : ofWorker, call);
    return own && (isBalancer(url.value) || !isShared(url.value, call)) ? own : undefined;
  };

  const member: Check = (call) => {
    const urls = call.args.filter(({ value }) => !value.includes('='));
    const wanted = hasOwnPath(call) || (!call.around.context && !isBalancer(urls[0]?.value ?? '')) ? 1 : 2;
    const [url, surplus] = urls.slice(wanted - 1);
    if (!url)
      return { message: `BalancerMember takes ${wanted > 1 ? 'a balancer and ' : ''}a URL; add what is missing` };
    const name = wanted > 1 ? judge(urls[0], matching(/^[^:]*:\/\/./s, 'balancer://NAME'), call) : undefined;
    const rest = call.args.filter((word) => !urls.includes(word));
    const fault = name ?? judge(surplus, parameterOf(''), call) ?? judge(url, backend, call);
    const ofParameter = fault ? undefined : judgeEach(rest, parameterOf(''), call);
    return fault ?? (ofParameter && !isShared(url.value, call) ? ofParameter : undefined);
  };

  const proxySet: Check = (call) => {
    const { section, context } = call.around;
    const [first] = call.args;
    if (section?.key.startsWith('<proxy')) {
      const url = section.args[0]?.value ?? '';
      return each(url.includes('://') ? parameterOf(url) : parameter({ ...worker, ...balancer }))(call);
    }
    if (!context && !first?.value.includes('://')) return each(parameter({ ...worker, ...balancer }))(call);
    return all(needs(1, 'a URL and parameters'), takes(backend), each(parameterOf(first?.value ?? ''), 1))(call);
  };

  const proxySection: Check = (call) => {
    const [url, word] = call.args as readonly [Word, Word?];
    if (call.key === '<proxy' && !(word && /[*?]|^[^:]*$/.test(url.value)))
      return word && all(takes(backend), each(parameterOf(url.value), 1))(call);
    if (!word) return judge(url, after(/^proxy:/i, pattern), call);
    return { word, message: `${call.name}> takes parameters only after a whole URL; remove ${quote(word.value)}` };
  };

  const remote = matching(/^[^:]*:\/\/(?:[^:]+$|[^:]*:\s*\+?\d)/s, "the other proxy's URL, such as http://proxy:3128");
  return {
    'ProxyPass ProxyPassMatch': proxyPass,
    ProxyPassReverse: reverse,
    BalancerMember: member,
    ProxySet: proxySet,
    '<Proxy <ProxyMatch': proxySection,
    ProxyRemote: takes(anything, remote),
    ProxyRemoteMatch: takes(pattern, remote),
    ProxyErrorOverride: errorOverride,
    ProxyTimeout: takes(number(1)),
    BalancerGrowth: takes(number(0, 1_000)),
    'ProxyIOBufferSize ProxyReceiveBufferSize': takes(bufferSize),
    ProxyDomain: takes(matching(/^\./, 'a domain that starts with a dot')),
    ProxyVia: takes(oneOf('On Off Full Block')),
    ProxyStatus: takes(oneOf('On Off Full')),
    ProxyBadHeader: takes(oneOf('IsError Ignore StartBody')),
  };
}

const lacksPath = ({ name }: Call): Fault => ({
  message: `outside <Location>, ${name} takes a path and then a URL; add the missing one`,
});

const reverse: Check = (call) => {
  const second = call.args[1]?.value.toLowerCase() ?? '';
  const hasBoth = second !== '' && second !== 'interpolate';
  if (hasOwnPath(call)) return hasBoth ? hasPathTooMany(call) : undefined;
  return hasBoth ? undefined : lacksPath(call);
};

const errorOverride: Check = (call) => {
  const [first, word] = upToEmpty(call.args);
  // Statuses alone add to an earlier line.
  const addsOn = /^\d/.test(first?.value ?? '') && call.around.follows([call.key], (value) => /^on$/i.test(value));
  if (word && /^\d/.test(word.value) && first?.value.toLowerCase() === 'off')
    return { word, message: 'ProxyErrorOverride takes statuses only after On; remove them' };
  return (addsOn ? undefined : judge(first, onOff, call)) ?? list(unless(/^(?:on|off)$/i, number(400, 599)))(call);
};

export const proxyConnect = (): Table => ({
  AllowCONNECT: list(matching(/^\d+(?:-[+-]?\d+)?$/, 'a port, or a range such as 8000-8080')),
});

export const proxyFcgi = (): Table => ({
  ProxyFCGIBackendType: takes(oneOf('FPM GENERIC')),
  ProxyFCGISetEnvIf: takes(condition, anything, template),
});

const bracedCondition: Type = (value, call) =>
  /^\{[^\\]*\}$/.test(value) ? judgePiece(value.slice(1, -1), 1, condition, call) : undefined;

export const proxyHcheck = (): Table => ({
  ProxyHCTemplate: all(needs(1, 'a name and parameters'), each(parameter(healthParameters()), 1)),
  ProxyHCExpr: all(needs(2, 'a name and a condition'), (call) => judge(call.rest(1), bracedCondition, call)),
  ProxyHCTPsize: takes(number(0)),
});
