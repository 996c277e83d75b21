/** The kinds of name that an expression can hold. Only that of a unary operator minds its letter case. */
export type NameKind = 'variable' | 'function' | 'list function' | 'unary operator' | 'binary operator';

/** The variables that are a request's header, with that header. */
export const HEADER_VARIABLES: Readonly<Record<string, string>> = {
  HTTP_ACCEPT: 'accept',
  HTTP_COOKIE: 'cookie',
  HTTP_FORWARDED: 'forwarded',
  HTTP_HOST: 'host',
  HTTP_PROXY_CONNECTION: 'proxy-connection',
  HTTP_REFERER: 'referer',
  HTTP_USER_AGENT: 'user-agent',
};

const CORE: Readonly<Record<NameKind, string>> = {
  variable: `HTTP_ACCEPT HTTP_COOKIE HTTP_FORWARDED HTTP_HOST HTTP_PROXY_CONNECTION HTTP_REFERER HTTP_USER_AGENT
    REQUEST_METHOD REQUEST_SCHEME REQUEST_URI REQUEST_FILENAME REQUEST_STATUS REQUEST_LOG_ID THE_REQUEST QUERY_STRING
    PATH_INFO DOCUMENT_URI DOCUMENT_ROOT CONTEXT_PREFIX CONTEXT_DOCUMENT_ROOT SCRIPT_FILENAME SCRIPT_USER SCRIPT_GROUP
    LAST_MODIFIED CONTENT_TYPE HANDLER IS_SUBREQ AUTH_TYPE REMOTE_ADDR REMOTE_PORT REMOTE_HOST REMOTE_USER REMOTE_IDENT
    SERVER_NAME SERVER_PORT SERVER_ADMIN SERVER_PROTOCOL SERVER_SOFTWARE API_VERSION HTTPS HTTP2 IPV6 CONN_LOG_ID
    CONN_REMOTE_ADDR TIME TIME_YEAR TIME_MON TIME_DAY TIME_HOUR TIME_MIN TIME_SEC TIME_WDAY`,
  function: `req http req_novary resp reqenv osenv env note tolower toupper escape unescape base64 unbase64 md5 sha1
    ldap file filesize`,
  'list function': '',
  'unary operator': 'd e f s L h x F U A n z T R',
  'binary operator': 'ipmatch strmatch strcmatch fnmatch',
};

/** The names that every 2.4 knows, or that some patch release of it does. */
export const coreNames = (kind: NameKind): string[] => CORE[kind].match(/\S+/g) ?? [];

/** The modules, a third party's included, of which any one may supply the name. The usual one is first. */
export function suppliersOf(kind: NameKind, name: string): readonly string[] {
  const written = `${kind} ${name}`;
  if (/^(?:variable ssl_|function ssl$|list function peerextlist$)/i.test(written)) return ['ssl', 'nss', 'gnutls'];
  return /^(?:variable hc_|function hc$)/i.test(written) ? ['proxy_hcheck'] : [];
}
