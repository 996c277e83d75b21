import type { Node } from '../load/effective-config';
import { toBytes } from '../patterns/bytes';
import { escapePath } from './escaping';
import type { Pass, Verdict } from './pass';
import { type Act, isRedirect } from './response';
import { keywordOf, type Layer, lastLine, moduleSettings, replace } from './scope';
import { selfUrl } from './self-url';
import { lookUp } from './subrequest';

interface IndexName {
  readonly name: string;
  readonly line: Node | undefined;
}

/** Lines in one section add up. */
function readIndexNames(layer: Layer): IndexName[] | undefined {
  let names: IndexName[] | undefined;
  for (const line of layer.all('directoryindex')) {
    const { values } = line.syntax;
    const isDisabled = values.length === 1 && keywordOf(line) === 'disabled';
    names = isDisabled ? [] : [...(names ?? []), ...values.map((name) => ({ name: toBytes(name), line }))];
  }
  return names;
}

const indexNamesIn = moduleSettings(readIndexNames, replace);
const slashLine = lastLine('directoryslash');
const checkHandlerLine = lastLine('directorycheckhandler');
const indexRedirectLine = lastLine('directoryindexredirect');
const fallbackLine = lastLine('fallbackresource');

const BUILT_IN: readonly IndexName[] = [{ name: 'index.html', line: undefined }];
const USUAL: readonly IndexName[] = [...BUILT_IN, { name: 'index.php', line: undefined }];
const REDIRECT_STATUSES: Readonly<Record<string, number>> = { on: 302, temp: 302, permanent: 301, seeother: 303 };

const withQuery = (url: string, { query }: Pass): string => (query === undefined ? url : `${url}?${query}`);

const isServable = (found: Pass): boolean => found.kind === 'file' || found.handler === 'proxy-server';

/** The request goes on as the subrequest left off. */
function become(pass: Pass, found: Pass): void {
  const { uri, query, filename, pathInfo, kind, scope, handler, handlerLine, type, proxy, isProxyRaw, redirectTo } =
    found;
  Object.assign(pass, {
    uri,
    query,
    filename,
    pathInfo,
    kind,
    scope,
    handler,
    handlerLine,
    type,
    proxy,
    isProxyRaw,
    redirectTo,
  });
  pass.isScriptAliased = found.isScriptAliased;
  pass.env = new Map([...pass.env, ...found.env]);
}

/** Looks a URL up, and keeps the record of it only if something comes of it. */
function attempt(pass: Pass, kind: Act['kind'], { name, line }: IndexName, title: string): ReturnType<typeof lookUp> {
  const { exchange, trace } = pass;
  const [acts, steps] = [exchange.acts.length, trace?.steps.length ?? 0];
  pass.act(kind, line);
  trace?.add('acted', line, `${title} tries "${name}"`);
  const result = lookUp(pass, withQuery(name, pass));
  if (result.status === 404 || (result.status === 200 && !isServable(result.pass))) {
    exchange.acts.length = acts;
    trace?.demoteFrom(steps);
    trace?.add(kind === 'index' ? 'detail' : 'near', line, `${title} finds no file "${name}"`);
  }
  return result;
}

function addSlash(pass: Pass): Verdict {
  const line = slashLine(pass.scope);
  if (keywordOf(line) === 'off' || (pass.method !== 'GET' && pass.env.has('redirect-carefully'))) return undefined;
  pass.location = selfUrl(pass, withQuery(`${escapePath(pass.uri)}/`, pass));
  pass.act('slash', line);
  pass.trace?.add('acted', line, `it is a folder, so DirectorySlash sends "${pass.uri}" to ${pass.location}`);
  return 301;
}

function findIndex(pass: Pass): Verdict {
  const names = indexNamesIn(pass.scope) ?? (pass.site.leansOnDefaults ? USUAL : BUILT_IN);
  let failure: Verdict;
  for (const each of names) {
    const { pass: found, status } = attempt(pass, 'index', each, 'DirectoryIndex');
    if (status === 200 && isServable(found)) {
      const line = indexRedirectLine(pass.scope);
      const redirect = REDIRECT_STATUSES[keywordOf(line) ?? ''] ?? Number(keywordOf(line));
      if (!isRedirect(redirect)) return void become(pass, found);
      pass.location = selfUrl(pass, found.uri);
      pass.act('redirect', line);
      pass.trace?.add('acted', line, `DirectoryIndexRedirect sends it to ${pass.location}`);
      return redirect;
    }
    if (isRedirect(status)) pass.location = found.location;
    if (isRedirect(status) || ((status === 401 || status === 406) && each === names.at(-1))) return status;
    if (status !== 200 && status !== 404) failure = status;
  }
  const tried = names.map(({ name }) => `"${name}"`).join(', ');
  if (!failure && tried)
    pass.trace?.add('near', names[0]?.line, `DirectoryIndex finds ${names.length > 1 ? 'none of' : 'no'} ${tried}`);
  return failure;
}

function fallBack(pass: Pass): Verdict {
  const line = fallbackLine(pass.scope);
  const name = line?.syntax.values[0];
  if (name === undefined || keywordOf(line) === 'disabled') return undefined;
  const { pass: found, status } = attempt(pass, 'fallback', { name: toBytes(name), line }, 'FallbackResource');
  if (status === 200 && isServable(found)) become(pass, found);
  if (isRedirect(status)) pass.location = found.location;
  return status === 200 || status === 404 ? undefined : status;
}

/** A folder gets its final slash and then its index; what is missing gets the fallback. */
export function fixUpDirectory(pass: Pass): Verdict {
  if (!pass.site.has('dir')) return undefined;
  if (pass.kind === 'missing') return pass.handler === undefined ? fallBack(pass) : undefined;
  if (pass.kind === 'file' || pass.pathInfo !== '') return undefined;
  if (!pass.uri.endsWith('/')) return addSlash(pass);
  const isTaken =
    pass.handler === 'redirect-handler' ||
    (pass.handler !== undefined && keywordOf(checkHandlerLine(pass.scope)) === 'on');
  return isTaken ? undefined : findIndex(pass);
}
