import { isUnder } from '../routing/prefix-index';
import { DONE, type Pass, type Verdict } from './pass';
import { keywordOf, lastLine } from './scope';
import { tidyPath } from './url';
import { stringOf } from './variables';

const setHandlerLine = lastLine('sethandler');
const forceTypeLine = lastLine('forcetype');

/** The last resort: the path, under the `DocumentRoot`. */
export function mapToDocumentRoot(pass: Pass, uri: string = pass.uri): Verdict {
  const { server, rootLine } = pass.site;
  if (uri[0] !== '/') return uri === '*' ? 200 : 400;
  const rest = server.path !== undefined && isUnder(uri, server.path) ? uri.slice(server.path.length) : uri;
  const path = tidyPath(`/${rest}`);
  if (path === undefined) return 403;
  pass.filename = pass.documentRoot + path;
  pass.act('root', rootLine);
  pass.trace?.add(pass.main ? 'detail' : 'acted', rootLine, `the DocumentRoot makes it ${pass.filename}`);
  return DONE;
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
