/** How the directives of well-known third-party modules begin. They are never taken for misspellings. */
const PREFIXES: readonly (readonly [RegExp, string])[] = [
  [/^(?:php_|phpinidir$)/, 'php'],
  [/^suphp_/, 'suphp'],
  [/^wsgi/, 'wsgi'],
  [/^python/, 'python'],
  [/^<?perl/, 'perl'],
  [/^(?:passenger|rails|rack)/, 'passenger'],
  [/^sec(?!urelisten)/, 'security2'],
  [/^jk/, 'jk'],
  [/^(?:fcgid|fcgiwrapper$)/, 'fcgid'],
  [/^fastcgi/, 'fastcgi'],
  [/^gnutls/, 'gnutls'],
  [/^nss/, 'nss'],
  [/^oidc/, 'auth_openidc'],
  [/^mellon/, 'auth_mellon'],
  [/^shib/, 'shib'],
  [/^cas(?:login|validate|cookie|scope|authn|debug|version|root|cert)/, 'auth_cas'],
  [/^krb/, 'auth_kerb'],
  [/^gssapi/, 'auth_gssapi'],
  [/^auth_?mysql/, 'auth_mysql'],
  [/^(?:svn|authzsvn)/, 'dav_svn'],
  [/^<?modpagespeed/, 'pagespeed'],
  [/^dos[a-z]{5}/, 'evasive20'],
  [/^rpaf/, 'rpaf'],
  [/^geoip/, 'geoip'],
  [/^maxminddb/, 'maxminddb'],
  [/^xsendfile/, 'xsendfile'],
  [/^qs_/, 'qos'],
  [/^mod_gzip_/, 'gzip'],
  [/^mono/, 'mono'],
  [/^(?:assignuserid|maxclientsvhost|nicevalue)/, 'mpm_itk'],
  [/^(?:rmode|ruidgid|rgroups)$/, 'ruid2'],
];

/** The module that a lower-cased directive name seems to belong to. */
export const thirdPartyModuleOf = (key: string): string | undefined =>
  PREFIXES.find(([prefix]) => prefix.test(key))?.[1];
