import { isOn } from '../load/node-queries';
import { fromBytes } from '../patterns/bytes';
import { bareResponse } from './error-document';
import { unsettle } from './exchange';
import { proxyHandler, startProxying } from './mod-proxy';
import { hasOption, OPTION, optionLine } from './options';
import type { Pass } from './pass';
import type { Response } from './response';
import { keywordOf, lastLine, moduleSettings, replace } from './scope';

/** A number is a status that Apache makes the page for, or `ErrorDocument` does. */
type Result = Response | number;

const errorOverrideLine = lastLine('proxyerroroverride');

const KNOWN_METHODS = /^(?:PUT|DELETE|PATCH|CONNECT|PROPFIND|PROPPATCH|MKCOL|COPY|MOVE|LOCK|UNLOCK)$/;

function end(pass: Pass, status: number, why: string, line = pass.handlerLine): number {
  if (line) pass.act('status', line);
  pass.trace?.add('acted', line, why);
  return status;
}

const notFound = (pass: Pass): number => {
  pass.trace?.add('acted', undefined, `${pass.filename} does not exist`);
  return 404;
};

/** Which page goes with an error or a redirect is no part of the response. */
const served = (pass: Pass, response: Response): Response => (isErrorPage(pass) ? bareResponse(pass) : response);

const isErrorPage = ({ status, location }: Pass): boolean =>
  status >= 400 || (status !== 200 && location !== undefined);

/** An `[H]` in a folder takes the place of the handler that would start the next pass. */
const STRANDED = '[H] keeps the new URL from starting a pass, and no file has that name';

function runScript(pass: Pass, how: string): Result {
  const { filename = '', pathInfo, query = '', handlerLine } = pass;
  const line = pass.pathInfoLine;
  if (pass.kind === 'missing') return notFound(pass);
  if (pass.kind === 'folder') return end(pass, 403, `${filename} is a folder, and cannot be run`);
  if (pathInfo !== '' && how !== 'FastCGI' && keywordOf(line) === 'off')
    return end(pass, 404, `AcceptPathInfo Off refuses "${pathInfo}"`, line);
  if (filename.startsWith('redirect:')) return end(pass, how === 'FastCGI' ? 404 : 500, STRANDED);
  pass.act('handler', handlerLine);
  pass.trace?.add('acted', handlerLine, `${how} runs ${filename}${pathInfo && ` with the path info "${pathInfo}"`}`);
  return served(pass, {
    status: pass.status,
    file: fromBytes(filename),
    pathInfo: fromBytes(pathInfo),
    query: fromBytes(query),
  });
}

/** PHP-FPM itself refuses what is no file, so its status gets no `ErrorDocument` unless Apache is told to step in. */
function runFastCgi(pass: Pass): Result {
  const result = runScript(pass, 'FastCGI');
  return typeof result === 'number' && !isOn(errorOverrideLine(pass.scope)) ? { status: result } : result;
}

/** mod_autoindex. */
function listFolder(pass: Pass): Result {
  const line = optionLine(pass, OPTION.indexes);
  const folder = fromBytes(pass.filename ?? '').replace(/\/?$/, '/');
  if (!line && pass.site.leansOnDefaults && !pass.site.files.lone)
    pass.exchange.doubt({ kind: 'main', question: 'whether the main server turns Indexes on' });
  if (!hasOption(pass, OPTION.indexes))
    return end(pass, 403, `${pass.filename} has no index file, and Options Indexes is off`, line);
  pass.act('handler', line);
  pass.trace?.add('acted', line, 'the folder has no index, so Options Indexes lists it');
  return served(pass, { status: pass.status, file: folder });
}

function sendFile(pass: Pass): Result {
  const { method, kind, pathInfo, filename = '' } = pass;
  const isGet = method === 'GET' || method === 'HEAD';
  if (kind === 'folder' && isGet && pass.handler === undefined && pass.site.has('autoindex')) return listFolder(pass);
  if (method === 'OPTIONS') return { status: 200 };
  if (!isGet && method !== 'POST')
    return end(pass, KNOWN_METHODS.test(method) ? 405 : 501, `nothing here takes ${method}`);
  if (kind === 'missing') return notFound(pass);
  if (kind === 'folder') return end(pass, 404, `${filename} is a folder, and nothing lists it`);
  const line = pass.pathInfoLine;
  if (pathInfo !== '' && keywordOf(line) !== 'on')
    return end(pass, 404, `${filename} is no script, so "${pathInfo}" after it is refused`, line);
  if (filename.startsWith('redirect:')) return end(pass, 403, STRANDED);
  pass.trace?.add('acted', undefined, `${filename} is sent`);
  return served(pass, { status: pass.status, file: fromBytes(filename) });
}

const phpEngineLine = moduleSettings(
  (layer) => layer.lines.findLast((line) => line.key.startsWith('php_') && keywordOf(line) === 'engine'),
  replace,
);

function runsPhp({ site, scope }: Pass): boolean {
  const { isComplete, thirdParty } = site.model.config.modules;
  const isOff = /^(?:off|0|false)$/i.test(phpEngineLine(scope)?.syntax.values[1] ?? '');
  return !isOff && (!isComplete || thirdParty.some((module) => module.includes('php')));
}

/** Handlers that make a page of their own, by their module. */
const PAGES: ReadonlyMap<string, string> = new Map([
  ['server-status', 'status'],
  ['server-info', 'info'],
  ['balancer-manager', 'proxy_balancer'],
]);

/** The last phase: what makes the response. */
export function runHandler(pass: Pass): Result {
  const { site, handlerLine } = pass;
  const handler = pass.handler ?? (pass.type?.startsWith('application/x-httpd-') ? pass.type : 'default-handler');
  if (pass.proxy) return proxyHandler(pass);
  if (/^proxy:(?:unix:[^|]*\|)?fcgi:/.test(handler) && site.has('proxy_fcgi')) return runFastCgi(pass);
  if (handler.startsWith('proxy:') && site.has('proxy')) {
    startProxying(pass, handler.slice('proxy:'.length) + pass.filename, handlerLine);
    return proxyHandler(pass);
  }
  if (/^(?:application\/x-httpd-php[\d.]*|php\d*-script)$/.test(handler))
    return runsPhp(pass) ? runScript(pass, 'PHP') : sendFile(pass);
  if (handler === 'cgi-script' || handler === 'application/x-httpd-cgi') {
    if (!site.has('cgi') && !site.has('cgid')) return sendFile(pass);
    if (pass.isScriptAliased || hasOption(pass, OPTION.execcgi)) return runScript(pass, 'CGI');
    return end(pass, 403, 'it is a CGI script, and Options ExecCGI is off', optionLine(pass, OPTION.execcgi));
  }
  const module = PAGES.get(handler);
  if (module && site.has(module)) return { status: end(pass, pass.status, `the handler ${handler} answers`) };
  if (!module && !isErrorPage(pass) && handler !== 'default-handler' && handler !== 'redirect-handler')
    unsettle(handlerLine, `what the handler ${handler} does`);
  return sendFile(pass);
}
