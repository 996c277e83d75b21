import { isUnder } from '../routing/prefix-index';
import { DONE, type Pass, type Verdict } from './pass';
import { keywordOf, lastLine } from './scope';
import { refuse, tidyPath } from './url';
import { stringOf } from './variables';

/** Linux's 4,096 bytes, less those that Apache keeps in hand. */
const LONGEST_PATH = 4_093;

const setHandlerLine = lastLine('sethandler');
const forceTypeLine = lastLine('forcetype');
const pathInfoLine = lastLine('acceptpathinfo');
const traceLine = lastLine('traceenable');

export const isTraceRefused = ({ method, site }: Pass): boolean =>
  method === 'TRACE' && keywordOf(traceLine(site.defaults)) === 'off';

/** The last resort: the path, under the `DocumentRoot`. */
export function mapToDocumentRoot(pass: Pass, uri: string = pass.uri): Verdict {
  const { server, rootLine } = pass.site;
  if (uri[0] !== '/') return uri === '*' ? 200 : 400;
  const rest = server.path !== undefined && isUnder(uri, server.path) ? uri.slice(server.path.length) : uri;
  const path = tidyPath(`/${rest}`);
  if (path === undefined) return 403;
  pass.filename = pass.documentRoot + path;
  if (pass.filename.length > LONGEST_PATH) return refuse(pass, 403, 'the path is too long for a file');
  pass.act('root', rootLine);
  pass.trace?.add(
    pass.main || pass.previous || !rootLine ? 'detail' : 'acted',
    rootLine,
    `the DocumentRoot makes it ${pass.filename}`,
  );
  return DONE;
}

/** `TRACE` is answered before any section or access control, unless it is for a back end. */
export function echoTrace(pass: Pass): Verdict {
  if (pass.method !== 'TRACE' || pass.proxy) return undefined;
  const line = traceLine(pass.site.defaults);
  if (!line && pass.site.leansOnDefaults)
    pass.exchange.doubt({ kind: 'main', question: 'whether the main server turns TraceEnable off' });
  const isRefused = isTraceRefused(pass);
  pass.trace?.add('acted', line, isRefused ? 'TraceEnable Off answers 405' : 'TRACE is sent back as it came');
  return isRefused ? 405 : 200;
}

/** This is settled before `DirectoryIndex` or `FallbackResource` can lead to another folder's settings. */
export function applyAcceptPathInfo(pass: Pass): undefined {
  pass.pathInfoLine = pathInfoLine(pass.scope);
}

/** `SetHandler` and `ForceType` outrank what the file's name says. */
export function applySetHandler(pass: Pass): undefined {
  const type = keywordOf(forceTypeLine(pass.scope));
  if (type !== undefined && type !== 'none') [pass.type, pass.handlerLine] = [type, forceTypeLine(pass.scope)];
  const line = setHandlerLine(pass.scope);
  const written = line?.syntax.values[0];
  if (!line || written === undefined) return;
  const handler = stringOf(pass, written, line);
  if (handler.toLowerCase() === 'none') return;
  pass.handler = handler.startsWith('proxy:unix') ? handler : handler.toLowerCase();
  pass.handlerLine = line;
}
