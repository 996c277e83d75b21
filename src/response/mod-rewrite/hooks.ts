import { dirname } from 'node:path';
import { isInside } from '../../files/paths';
import { isOn } from '../../load/node-queries';
import { mapToDocumentRoot } from '../core';
import { escapePath, hasSpaceOrControl } from '../escaping';
import { startProxying } from '../mod-proxy';
import { hasOption, OPTION, optionLine } from '../options';
import { DONE, type Pass, type Verdict } from '../pass';
import { isRedirect } from '../response';
import { selfUrl } from '../self-url';
import { kindOfChild } from '../served-files';
import { type Rewritten, runRules, schemeLength } from './engine';
import { folderRewritesIn, type RewriteSettings, serverRewritesOf } from './settings';
import { describeRewrite } from './tracing';

/** `path` with the folder `from` at its start replaced by `to`. */
function rebase(path: string, from: string, to: string): string {
  const start = from.replace(/\/?$/, '/');
  return path.startsWith(start) ? (to === '' ? '' : to.replace(/\/?$/, '/')) + path.slice(start.length) : path;
}

function refuse(pass: Pass, { rule }: Rewritten, status: number, why: string): number {
  pass.act('status', rule.line);
  pass.trace?.add('acted', rule.line, `${why}, so the answer is ${status}`);
  return status;
}

function redirect(pass: Pass, { rule }: Rewritten, url: string, oldQuery: string | undefined): number {
  const isRaw = rule.flags.has('ne');
  const start = schemeLength(url);
  const slash = url[start - 1] === '/' ? url.indexOf('/', start) : start;
  const escaped = isRaw || slash < 0 ? url : url.slice(0, slash) + escapePath(url.slice(slash));
  const { query } = pass;
  pass.location =
    query === undefined ? escaped : `${escaped}?${isRaw || query === oldQuery ? query : escapePath(query)}`;
  const status = isRedirect(pass.status) ? pass.status : 302;
  pass.status = 200;
  pass.act('redirect', rule.line);
  return status;
}

/** The ends that server and folder rules share: a status, a back end or a redirect. Undefined for a local path. */
function leave(pass: Pass, result: Rewritten, oldQuery: string | undefined): Verdict {
  const { rule, status, passesThrough } = result;
  const url = pass.filename ?? '';
  const isAbsolute = !passesThrough && schemeLength(url) > 0;
  if (hasSpaceOrControl(pass.query) && (!isAbsolute || rule.flags.has('ne')))
    return refuse(pass, result, 403, 'the new query has a space or a control character, which [B] would escape');
  if (status) {
    if (!result.keepsStatus) pass.status = 200;
    return status;
  }
  if (!passesThrough && url.startsWith('proxy:')) {
    if (!pass.site.has('proxy')) return refuse(pass, result, 403, '[P] needs mod_proxy, which is not loaded');
    pass.isProxyRaw = rule.flags.has('ne');
    const query = pass.query !== undefined && (pass.isProxyRaw || pass.proxy === 'forward') ? `?${pass.query}` : '';
    startProxying(pass, url.slice('proxy:'.length) + query, rule.line);
    return DONE;
  }
  if (isAbsolute) return redirect(pass, result, url, oldQuery);
  return url[0] === '/' || passesThrough
    ? undefined
    : refuse(pass, result, 400, `"${url}" is neither a path nor a URL`);
}

/** Names the first rule that would have matched, had it been tried. */
function traceUntried(pass: Pass, settings: RewriteSettings, subject: string, why: string): undefined {
  const isFirst = pass.trace && !pass.main && !pass.previous;
  const rule = isFirst
    ? settings.rules.items.find(({ pattern, isNegated }) => !pattern.match(subject) === isNegated)
    : undefined;
  if (rule) pass.trace?.add('near', rule.line, `${describeRewrite(rule)} would match, but ${why}`);
}

/** A path that a server's rule gives is a file's if the rule spells out a first folder that exists, and else a URL's. */
function isOnDisk(pass: Pass, { rule, isReduced }: Rewritten, options: RewriteSettings['options']): boolean {
  const path = pass.filename ?? '';
  const top = `/${/^\/+([^/]*)/.exec(path)?.[1]}`.replace(/^\/\.$/, '/');
  if (isReduced || top === '/..') return false;
  if (path.startsWith(pass.documentRoot)) return true;
  const isTrusted =
    rule.substitution?.startsWith(top) || rule.flags.has('unsafeprefixstat') || options?.has('unsafeprefixstat');
  if (!isTrusted || (top !== '/' && kindOfChild(pass, top) === 'missing')) return false;
  if (!isInside(path, dirname(pass.documentRoot)))
    pass.trace?.add(
      'acted',
      rule.line,
      `${top} exists on disk, so "${path}" is taken for a file's path; [PT] would make it a URL's`,
    );
  return true;
}

/** The rules of the server, which see the URL before anything else does. */
export function translateByRewrite(pass: Pass): Verdict {
  const { site, uri, query, env } = pass;
  const settings = serverRewritesOf(site);
  if (site.base && pass.trace && settings.rules.items.length === 0)
    traceUntried(pass, serverRewritesOf(site.base), uri, 'a vhost inherits no rules without RewriteOptions Inherit');
  if (!isOn(folderRewritesIn(pass.scope)?.engine))
    return traceUntried(pass, settings, uri, 'RewriteEngine is not on here');
  if (pass.isEnded || (uri[0] !== '/' && !settings.options?.has('allowanyuri'))) return undefined;
  const scriptUrl = pass.main?.env.get('script_url') ?? env.get('redirect_script_url') ?? uri;
  env
    .set('script_url', scriptUrl)
    .set('script_uri', pass.exchange.request.host === null ? undefined : selfUrl(pass, scriptUrl));
  pass.filename ??= uri;
  const result = runRules(pass, settings.rules, undefined);
  const verdict = result && leave(pass, result, query);
  if (!result || verdict !== undefined) return verdict;
  if (!result.passesThrough)
    return isOnDisk(pass, result, settings.options) ? DONE : mapToDocumentRoot(pass, pass.filename);
  pass.uri = pass.filename;
  return undefined;
}

/** The URL for the next pass: the folder's own path is replaced by `RewriteBase`, or else by its place under the root. */
function urlOfFile(pass: Pass, path: string, { base, folder = '', options }: RewriteSettings): string {
  const url = base ? rebase(path, folder, base.url) : rebase(path, pass.documentRoot, '/');
  if (url !== path || !pass.context || options?.has('ignorecontextinfo')) return url;
  return rebase(path, pass.context.root, pass.context.prefix);
}

/** The rules of the innermost folder or section that has any. A new path starts another pass. */
export function rewriteInFolder(pass: Pass): Verdict {
  const settings = folderRewritesIn(pass.scope);
  const { filename = '', query } = pass;
  const folder = settings?.folder;
  if (!settings || folder === undefined) return undefined;
  if (!isOn(settings.engine))
    return traceUntried(
      pass,
      settings,
      (filename + pass.pathInfo).slice(folder.length),
      'RewriteEngine is not on here',
    );
  if (pass.isEnded || (`${filename}/` === folder && !settings.options?.has('allownoslash'))) return undefined;
  if (!hasOption(pass, OPTION.followsymlinks | OPTION.symlinksifownermatch)) {
    const line = optionLine(pass, OPTION.followsymlinks);
    pass.act('deny', line);
    pass.trace?.add('acted', line, 'mod_rewrite needs Options FollowSymLinks in a folder, so the answer is 403');
    return 403;
  }
  const result = runRules(pass, settings.rules, folder);
  if (!result) return undefined;
  const { base } = settings;
  const path = pass.filename ?? '';
  const slash = base && schemeLength(path) > 0 ? path.indexOf('/', schemeLength(path)) : -1;
  if (base && slash >= 0) pass.filename = path.slice(0, slash) + rebase(path.slice(slash), folder, base.url);
  const verdict = leave(pass, result, query);
  if (verdict !== undefined) return verdict === DONE ? undefined : verdict;
  if (path[0] !== '/') return refuse(pass, result, 400, `"${path}" is neither a path nor a URL`);
  if (path === filename)
    return void pass.trace?.add('detail', result.rule.line, 'that is the same file, so no new pass starts');
  pass.redirectTo = urlOfFile(pass, path, settings);
  pass.filename = `redirect:${pass.redirectTo}`;
  pass.handler = 'redirect-handler';
  return undefined;
}

/** `[H]` and `[T]` have the last word. */
export function applyForcedHandler(pass: Pass): undefined {
  const { forced } = pass;
  if (!forced) return;
  pass.handler = forced.handler ?? pass.handler;
  pass.type = forced.type ?? pass.type;
  pass.handlerLine = forced.line;
}
