import type { Check, Table, Type } from './call';
import { all, each, judge, judgePiece, list, needs, takes, upToEmpty } from './checks';
import { condition, pattern, template } from './languages';
import { proxyBackends } from './proxy-backends';
import { healthParameters } from './proxy-parameters';
import { anything, bufferSize, matching, number, oneOf, onOff, parameter, unless } from './types';

const remote: Type = matching(
  /^[^:]*:\/\/(?:[^:]+$|[^:]*:\s*\+?\d)/s,
  "the other proxy's URL, such as http://proxy:3128",
);

const errorOverride: Check = (call) => {
  const [first, word] = upToEmpty(call.args);
  // Statuses alone add to an earlier line.
  const addsOn = /^\d/.test(first?.value ?? '') && call.around.follows([call.key], (value) => /^on$/i.test(value));
  if (word && /^\d/.test(word.value) && first?.value.toLowerCase() === 'off')
    return { word, message: 'ProxyErrorOverride takes statuses only after On; remove them' };
  return (addsOn ? undefined : judge(first, onOff, call)) ?? list(unless(/^(?:on|off)$/i, number(400, 599)))(call);
};

export const proxy = (): Table => ({
  ...proxyBackends(),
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
});

export const proxyConnect = (): Table => ({
  AllowCONNECT: list(matching(/^\d+(?:-[+-]?\d+)?$/, 'a port, or a range such as 8000-8080')),
});

export const proxyFcgi = (): Table => ({
  ProxyFCGIBackendType: takes(oneOf('FPM GENERIC')),
  ProxyFCGISetEnvIf: takes(condition, anything, template),
});

/** A condition in braces, or of one word. */
const healthCondition: Check = (call) => {
  const braced: Type = (value) =>
    /^\{[^\\]*\}$/.test(value) ? judgePiece(value.slice(1, -1), 1, condition, call) : undefined;
  const rest = call.rest(1);
  return rest.value[0] === '{' ? judge(rest, braced, call) : judge(call.args[1], condition, call);
};

export const proxyHcheck = (): Table => ({
  ProxyHCTemplate: all(needs(1, 'a name and parameters'), each(parameter(healthParameters()), 1)),
  ProxyHCExpr: all(needs(2, 'a name and a condition'), healthCondition),
  ProxyHCTPsize: takes(number(0)),
});
