import type { Node } from '../load/effective-config';
import { firstValue } from '../load/node-queries';
import { toBytes } from '../patterns/bytes';
import { type ExpressionScope, evaluateCondition, evaluateString } from '../patterns/expression';
import { unsettle } from './exchange';
import type { Groups } from './matching';
import type { Pass } from './pass';
import { keywordOf, lastLine } from './scope';
import { schemeOf, serverNameOf, serverPortOf } from './self-url';
import { kindAt } from './served-files';

const serverAdminLine = lastLine('serveradmin');
const lookupsLine = lastLine('hostnamelookups');

/** What a proxy in front would add, to say that the client spoke TLS or asked for another name. */
export const PROXY_HEADERS = /forwarded|^cf-|^cloudfront-|^front-end-|ssl|https|scheme|proto/;

/** Undefined is not known; a header that is not there is empty. */
export function headerOf({ exchange, site }: Pass, name: string): string | undefined {
  const key = name.toLowerCase();
  if (exchange.headers.has(key)) return exchange.headers.get(key);
  const { isWary, isTls } = exchange.setup;
  return isWary && isTls && site.leansOnDefaults && PROXY_HEADERS.test(key) ? undefined : '';
}

export function envOf({ env, exchange, site }: Pass, name: string): string | undefined {
  const key = name.toLowerCase();
  if (env.has(key)) return env.get(key);
  return exchange.setup.isWary && site.leansOnDefaults && !key.startsWith('redirect_') ? undefined : '';
}

const protocolOf = ({ exchange }: Pass): string => (exchange.request.host === null ? 'HTTP/1.0' : 'HTTP/1.1');

const header =
  (name: string) =>
  (pass: Pass): string | undefined =>
    headerOf(pass, name);

const filenameOf = ({ filename, uri }: Pass): string => filename ?? uri;

/** Nobody is logged in, unless the request has credentials. */
const userOf = ({ exchange }: Pass): string | undefined => (exchange.headers.has('authorization') ? undefined : '');

/** Those that mod_rewrite and ap_expr share. */
const VARIABLES: Readonly<Record<string, (pass: Pass) => string | undefined>> = {
  AUTH_TYPE: userOf,
  CONN_REMOTE_ADDR: ({ exchange }) => exchange.client,
  CONTEXT_DOCUMENT_ROOT: ({ context, documentRoot }) => context?.root ?? documentRoot,
  CONTEXT_PREFIX: ({ context }) => context?.prefix ?? '',
  DOCUMENT_ROOT: ({ documentRoot }) => documentRoot,
  HTTPS: ({ exchange }) => (exchange.setup.isTls ? 'on' : 'off'),
  HTTP_ACCEPT: header('accept'),
  HTTP_COOKIE: header('cookie'),
  HTTP_FORWARDED: header('forwarded'),
  HTTP_HOST: header('host'),
  HTTP_PROXY_CONNECTION: header('proxy-connection'),
  HTTP_REFERER: header('referer'),
  HTTP_USER_AGENT: header('user-agent'),
  IPV6: ({ exchange }) => (exchange.client.includes(':') ? 'on' : 'off'),
  IS_SUBREQ: ({ main }) => String(main !== undefined),
  PATH_INFO: ({ pathInfo }) => pathInfo,
  QUERY_STRING: ({ query }) => query ?? '',
  REMOTE_ADDR: ({ exchange }) => exchange.client,
  REMOTE_HOST: ({ exchange, scope }) =>
    (keywordOf(lookupsLine(scope)) ?? 'off') === 'off' ? exchange.client : undefined,
  REMOTE_USER: userOf,
  REQUEST_FILENAME: filenameOf,
  REQUEST_METHOD: ({ method }) => method,
  REQUEST_SCHEME: schemeOf,
  REQUEST_URI: ({ uri }) => uri,
  SCRIPT_FILENAME: filenameOf,
  SERVER_ADDR: ({ exchange }) => exchange.request.ip,
  SERVER_ADMIN: ({ scope }) => firstValue(serverAdminLine(scope)),
  SERVER_NAME: serverNameOf,
  SERVER_PORT: (pass) => String(serverPortOf(pass)),
  SERVER_PROTOCOL: protocolOf,
  THE_REQUEST: (pass) =>
    `${pass.exchange.request.method ?? 'GET'} ${toBytes(pass.exchange.request.target)} ${protocolOf(pass)}`,
};

export const isRequestVariable = (name: string): boolean => Object.hasOwn(VARIABLES, name);

/** By its upper-cased name. Undefined is not known, as the clock is not. */
export const variableOf = (pass: Pass, name: string): string | undefined =>
  isRequestVariable(name) ? VARIABLES[name]?.(pass) : undefined;

/** `-f`, `-d` and their like, without the dash. Undefined where more than existence would have to be known. */
export function testFile(pass: Pass, operator: string, path: string): boolean | undefined {
  const kind = kindAt(pass, path);
  if (kind === 'missing') return false;
  if (operator === 'f' || operator === 'd') return kind === (operator === 'f' ? 'file' : 'folder');
  // A file that is there is taken to have something in it.
  if (operator === 's') return kind === 'file';
  const isKnown = pass.site.files.kindOf(path.replace(/\/$/, '')) !== undefined;
  return operator === 'e' || (/[lLh]/.test(operator) && isKnown ? pass.site.files.isLink(path) : undefined);
}

function expressionScope(pass: Pass): ExpressionScope {
  return {
    client: pass.exchange.client,
    variable(name): string | undefined {
      if (name.startsWith('SSL_') && !pass.exchange.setup.isTls) return '';
      return variableOf(pass, name === 'DOCUMENT_URI' ? 'REQUEST_URI' : name);
    },
    lookUp(func, argument): string | undefined {
      if (func === 'req' || func === 'http' || func === 'req_novary') return headerOf(pass, argument);
      return func === 'reqenv' || func === 'env' || func === 'v' ? envOf(pass, argument) : undefined;
    },
    test: (operator, path) => (/[FUA]/.test(operator) ? undefined : testFile(pass, operator, path)),
  };
}

/** The captures if the expression holds. One that cannot be decided is assumed, each way in turn. */
export function conditionHolds(pass: Pass, text: string, line: Node): Groups | undefined {
  const { holds, groups } = line.unresolved
    ? { holds: undefined, groups: undefined }
    : evaluateCondition(text, expressionScope(pass));
  return (holds ?? pass.exchange.assumeHolds(line, `"${text}"`)) ? (groups ?? []) : undefined;
}

export const stringOf = (pass: Pass, text: string, line: Node): string =>
  /[%$\\]/.test(text)
    ? (evaluateString(text, expressionScope(pass)) ?? unsettle(line, `the value of "${text}"`))
    : toBytes(text);
