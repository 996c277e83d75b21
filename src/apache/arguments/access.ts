import { quote } from '../../text';
import { network, networkOrHost } from './addresses';
import type { Call, Check, Fault, Table, Type } from './call';
import { all, judge, judgeEach, judgePiece, list, needs, since24, takes, upToEmpty } from './checks';
import { condition, template } from './languages';
import { method } from './methods';
import { matching, number, oneOf, provided, unless } from './types';

const host: Type = (value, call) =>
  networkOrHost(value, call) ??
  (value.includes('#') ? { message: `${quote(value)} is not a host or an address; remove it` } : undefined);

const from: Type = (value, { name }) =>
  value.toLowerCase() === 'from' ? undefined : { message: `${name} must be followed by "from"; add it` };

export const accessCompat = (): Table => ({
  Order: takes(oneOf('allow,deny deny,allow mutual-failure')),
  'Allow Deny': all(takes(from), since24(list(unless(/^env=/i, host), 1))),
  Satisfy: takes(oneOf('All Any')),
});

/** One pair of double quotes around the whole is dropped. */
const requiredCondition: Type = (value, call) =>
  /^".*"$/s.test(value) ? judgePiece(value.slice(1, -1), 1, condition, call) : condition(value, call);

/** Each provider reads the rest of the line, from that index on, in its own way. */
function providerFault(provider: string, index: number, call: Call): Fault | undefined {
  const listed = upToEmpty(call.args.slice(index));
  switch (provider) {
    case 'all':
      if (/^(?:granted|denied)$/i.test(call.rest(index).value)) return undefined;
      return {
        word: listed[1] ?? listed[0],
        message: '"Require all" takes just "granted" or "denied"; write one of them',
      };
    case 'ip':
      if (listed.length === 0) return { message: '"Require ip" takes an address or a network; add one' };
      return judgeEach(listed, network, call);
    case 'method':
      return judgeEach(listed, method, call);
    case 'expr':
      return judge(call.rest(index), requiredCondition, call);
    default:
      return /^(?:user|host|forward-dns|(?:db[md]-)?group|ldap-\w+)$/.test(provider)
        ? judge(call.rest(index), template, call)
        : undefined;
  }
}

const requirement: Check = (call) => {
  const index = call.args[0]?.value.toLowerCase() === 'not' ? 1 : 0;
  const provider = call.args[index]?.value;
  if (provider) return providerFault(provider, index + 1, call);
  return { message: '"Require not" names nothing to refuse; add a provider such as ip or env' };
};

export const authzCore = (): Table => ({
  Require: requirement,
  AuthMerging: takes(oneOf('Off And Or')),
  '<AuthzProviderAlias': needs(2, 'a provider and a name for it'),
});

export const authnCore = (): Table => ({
  'AuthName AuthType': takes(template),
  '<AuthnProviderAlias': needs(2, 'a provider and a name for it'),
});

const authnProvider: Type = (value, call) => {
  const isOwn = ['<authnprovideralias', 'authnzfcgidefineprovider'].some((key) => call.around.declares(key, value));
  return isOwn ? undefined : provided('file dbm dbd ldap anon socache', 'often')(value, call);
};

export const authBasic = (): Table => ({
  AuthBasicProvider: list(authnProvider),
  AuthBasicFake: takes(template, template),
  AuthBasicUseDigestAlgorithm: takes(oneOf('MD5 Off')),
});

export const authDigest = (): Table => ({
  AuthDigestProvider: list(authnProvider),
  AuthDigestAlgorithm: takes(oneOf('MD5')),
  AuthDigestQop: list(oneOf('auth none')),
  AuthDigestNonceLifetime: takes(matching(/^\s*(?:[+-]?\d+(?:\s|$)|$)/, 'a number of seconds')),
  AuthDigestShmemSize: takes(matching(/^\s*\+?\d+\s*(?:$|[bkm])/i, 'a number of bytes, with K or M if you wish')),
});

export const authForm = (): Table => ({
  AuthFormProvider: list(authnProvider),
  'AuthFormLoginRequiredLocation AuthFormLoginSuccessLocation AuthFormLogoutLocation': takes(template),
});

export const allowMethods = (): Table => ({
  AllowMethods: (call) =>
    needs(1, 'methods, or "reset"')(call) ??
    (/^reset$/i.test(call.rest(0).value.replace(/["']/g, '')) ? undefined : judgeEach(call.args, method, call)),
});

export const remoteIp = (): Table => ({
  'RemoteIPInternalProxy RemoteIPTrustedProxy': list(networkOrHost),
  RemoteIPProxyProtocolExceptions: all(needs(1, 'addresses or networks'), list(network)),
});

export const authnzLdap = (): Table => ({
  AuthLDAPURL: takes(
    matching(/^ldap[si]?:\/\//i, 'a URL that starts with ldap:// or ldaps://'),
    oneOf('NONE SSL TLS STARTTLS'),
  ),
  AuthLDAPDereferenceAliases: takes(oneOf('never searching finding always', 'on off')),
});

export const ldap = (): Table => ({
  LDAPReferrals: takes(oneOf('On Off default')),
  LDAPTrustedMode: takes(oneOf('NONE SSL TLS STARTTLS')),
  LDAPReferralHopLimit: takes(number(1)),
  'LDAPRetries LDAPTimeout': takes(number(0)),
});
