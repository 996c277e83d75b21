import { quote } from '../../text';
import { objectCache } from './caches';
import type { Check, Table, Type } from './call';
import { all, each, hasOwnPath, ifTwo, judge, needs, takes } from './checks';
import { condition } from './languages';
import { anything, matching, number, oneOf, refuse, signed, unless } from './types';

/** Whether SSLv3 and TLSv1.3 can be had depends on OpenSSL. */
function protocol(): Type {
  const name = signed(oneOf('all TLSv1.3 TLSv1.2 TLSv1.1 TLSv1 SSLv3', 'SSLv2'));
  return (value, call) =>
    /^\+?sslv2$/i.test(value) ? refuse(value, call, 'Apache 2.4 has no SSLv2, so remove it') : name(value, call);
}

/** A line starts from no protocol, whatever is inherited. */
const leavesAProtocol: Check = ({ name, args }) => {
  const enabled = new Set<string>();
  for (const { value } of args) {
    const written = value.replace(/^[+-]/, '').toLowerCase();
    if (!/^[+-]/.test(value)) enabled.clear();
    for (const version of written === 'all' ? ['sslv3', 'tlsv1', 'tlsv1.1', 'tlsv1.2', 'tlsv1.3'] : [written]) {
      if (value[0] === '-') enabled.delete(version);
      else enabled.add(version);
    }
  }
  return enabled.size > 0
    ? undefined
    : { message: `${name} leaves no protocol to speak; start with "all", or add one such as +TLSv1.2` };
};

const cipherProtocol: Type = (value, call) => {
  if (value === 'TLSv1.3' && call.key === 'sslciphersuite' && hasOwnPath(call))
    return refuse(value, call, 'its ciphers cannot differ by path, so move the line to the <VirtualHost>');
  if (value === 'SSL' || value === 'TLSv1.3') return undefined;
  return refuse(value, call, 'write one list with ":" and no spaces, after SSL or TLSv1.3 if you wish');
};

const seedSize: Check = (call) => {
  const [, source, size] = call.args;
  if (!size?.value || source?.value.toLowerCase() !== 'builtin') return undefined;
  return { word: size, message: `the builtin source takes no size; remove ${quote(size.value)}` };
};

export const ssl = (): Table => ({
  SSLEngine: takes(oneOf('On Off', 'Optional')),
  'SSLProtocol SSLProxyProtocol': all(each(protocol()), leavesAProtocol),
  'SSLCipherSuite SSLProxyCipherSuite': ifTwo(takes(cipherProtocol)),
  'SSLVerifyClient SSLProxyVerify': takes(oneOf('none optional require optional_no_ca', 'on off')),
  SSLOptions: each(
    signed(oneOf('StdEnvVars ExportCertData FakeBasicAuth StrictRequire OptRenegotiate LegacyDNStringFormat')),
  ),
  SSLRequire: (call) => judge(call.rest(0), condition, call),
  SSLSessionCache: takes(unless(/^none(?:notnull)?$/i, objectCache)),
  SSLStaplingCache: takes(objectCache),
  SSLPassPhraseDialog: takes(
    matching(/^(?:[Bb][Uu][Ii][Ll][Tt][Ii][Nn]$|exec:.|\|.)/, 'builtin, exec:PROGRAM or |PROGRAM'),
  ),
  SSLRandomSeed: all(takes(oneOf('startup connect'), anything, number(0)), seedSize),
  'SSLCARevocationCheck SSLProxyCARevocationCheck': all(
    needs(1, 'chain, leaf or none'),
    takes(oneOf('chain leaf none')),
    each(oneOf('no_crl_for_cert_ok'), 1),
  ),
  SSLOCSPEnable: all(needs(1, 'On, leaf or Off'), takes(oneOf('On leaf Off')), each(oneOf('no_ocsp_for_cert_ok'), 1)),
  SSLVHostSNIPolicy: takes(oneOf('strict secure authonly insecure')),
  [`SSLVerifyDepth SSLProxyVerifyDepth SSLSessionCacheTimeout SSLRenegBufferSize SSLOCSPResponseTimeSkew
    SSLOCSPResponseMaxAge SSLOCSPResponderTimeout SSLStaplingResponseTimeSkew SSLStaplingResponderTimeout
    SSLStaplingResponseMaxAge SSLStaplingStandardCacheTimeout SSLStaplingErrorCacheTimeout`]: takes(number(0)),
});
