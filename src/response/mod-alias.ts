import { ALIAS_KEYS } from '../apache/mapping-keys';
import { isUrl, REDIRECT_KEYS, splitRedirect } from '../apache/redirect-syntax';
import { cached } from '../collections';
import type { Node } from '../load/effective-config';
import { isOn, titleOf } from '../load/node-queries';
import { fromBytes, toBytes } from '../patterns/bytes';
import { escapePath, withGroups } from './escaping';
import { type PathRule, prefixLength } from './matching';
import { DONE, type Pass, type Verdict } from './pass';
import { describeRule, PathList, pathRuleOf } from './path-lists';
import { isRedirect } from './response';
import { type Layer, lastLine, moduleSettings, replace } from './scope';
import { selfUrl } from './self-url';
import type { Site } from './site';
import { tidyPath } from './url';
import { stringOf } from './variables';

export interface Alias extends PathRule {
  readonly target: string;
}

export interface Redirect extends PathRule {
  readonly status: number;
  readonly target: string | undefined;
}

const relativeLine = lastLine('redirectrelative');
const preservePathLine = lastLine('aliaspreservepath');

const statusOf = (line: Node): number =>
  splitRedirect(line.args).status ?? (line.key === 'redirectpermanent' ? 301 : 302);

/** In a section, a `Redirect` may leave out its path, and then takes all that the section does. */
function lacksSource(line: Node, { path }: Layer): boolean {
  const { source, target, sendsElsewhere } = splitRedirect(line.args);
  return path !== undefined && (sendsElsewhere ? target === undefined : source === undefined);
}

export const redirectsOf = cached((layer: Layer): Redirect[] =>
  layer.allOf(REDIRECT_KEYS).flatMap((line) => {
    const { source, target } = splitRedirect(line.args);
    if (!source || lacksSource(line, layer)) return [];
    const rule = pathRuleOf(line, source, line.key === 'redirectmatch');
    return [{ ...rule, status: statusOf(line), target: target && toBytes(target.value) }];
  }),
);

export const aliasesOf = cached((layer: Layer): Alias[] =>
  layer.allOf(ALIAS_KEYS).flatMap((line) => {
    const [source, target] = line.args;
    return source && target
      ? [{ ...pathRuleOf(line, source, line.key.endsWith('match')), target: toBytes(target.value) }]
      : [];
  }),
);

/** A vhost's own lines come before the main server's. */
function listOf<T extends PathRule>(read: (layer: Layer) => T[]): (site: Site) => PathList<T> {
  const list = cached(({ layer, base }: Site): PathList<T> => {
    const own = read(layer);
    return base && own.length === 0 ? list(base) : new PathList([...own, ...(base ? read(base.layer) : [])]);
  });
  return list;
}

export const serverRedirectsOf = listOf(redirectsOf);
export const serverAliasesOf = listOf(aliasesOf);

/** Those of sections and `.htaccess` files, the innermost first. */
export const folderRedirectsIn = moduleSettings(
  (layer) => (layer.path !== undefined && redirectsOf(layer).length > 0 ? new PathList(redirectsOf(layer)) : undefined),
  (base, over) => new PathList([...over.items, ...base.items]),
);

export const sectionRedirectIn = moduleSettings(
  (layer) => layer.allOf(layer.path === undefined ? [] : REDIRECT_KEYS).findLast((line) => lacksSource(line, layer)),
  replace,
);

export const sectionAliasIn = moduleSettings(
  (layer) => layer.allOf(layer.path === undefined ? [] : ALIAS_KEYS).findLast(({ args }) => args.length === 1),
  replace,
);

/** A URL that a pattern or expression made is escaped, but for its query and fragment. */
const escapeUrl = (url: string): string =>
  url.replace(/^[^?#]*/, (start) => escapePath(start).replace(/%5b([\da-f:]+)%5d/i, '[$1]'));

function send(pass: Pass, line: Node, what: string, status: number, url: string): number {
  if (!isRedirect(status)) {
    pass.act('status', line);
    pass.trace?.add('acted', line, `${what} answers ${status}`);
    return status;
  }
  const full = url[0] === '/' && !isOn(relativeLine(pass.scope)) ? selfUrl(pass, url) : url;
  if (url[0] !== '/' && !isUrl(url)) {
    pass.act('status', line);
    pass.trace?.add('acted', line, `${what} gives "${url}", which is no URL, so the answer is 500`);
    return 500;
  }
  pass.location = pass.query === undefined || full.includes('?') ? full : `${full}?${pass.query}`;
  pass.act('redirect', line);
  pass.trace?.add('acted', line, `${what} sends "${pass.uri}" to ${pass.location}`);
  return status;
}

function redirectBy(pass: Pass, list: PathList<Redirect> | undefined): Verdict {
  const line = sectionRedirectIn(pass.scope);
  if (line) {
    const url = splitRedirect(line.args).source?.value ?? '';
    return send(pass, line, titleOf(line), statusOf(line), escapeUrl(stringOf(pass, url, line)));
  }
  const found = list?.first(pass);
  if (!found) return undefined;
  const { rule, groups, length } = found;
  const { target = '' } = rule;
  const url = groups ? escapeUrl(withGroups(target, groups)) : target + escapePath(pass.uri.slice(length));
  const status = send(pass, rule.line, describeRule(rule), rule.status, url);
  list?.traceLosers(pass, rule, 'the first match wins');
  return status;
}

function mapTo(pass: Pass, line: Node, what: string, path: string): Verdict {
  const absolute =
    path[0] === '/'
      ? path
      : toBytes(pass.site.model.config.serverPath(fromBytes(path))) + (path.endsWith('/') ? '/' : '');
  pass.filename = tidyPath(absolute) ?? '/';
  pass.isScriptAliased = line.key.startsWith('script');
  if (pass.isScriptAliased) [pass.handler, pass.handlerLine] = ['cgi-script', line];
  pass.act('alias', line);
  pass.trace?.add('acted', line, `${what} makes it ${pass.filename}`);
  return DONE;
}

function aliasBy(pass: Pass): Verdict {
  const line = sectionAliasIn(pass.scope);
  if (line) {
    const root = stringOf(pass, line.syntax.values[0] ?? '', line);
    const prefix = toBytes(line.parent?.syntax.values[0] ?? '');
    const length = isOn(preservePathLine(pass.scope)) ? prefixLength(pass.uri, prefix) : 0;
    if (length > 0) pass.context = { prefix, root };
    return mapTo(pass, line, titleOf(line), length > 0 ? root + pass.uri.slice(length) : root);
  }
  const list = serverAliasesOf(pass.site);
  const found = list.first(pass);
  if (!found) return undefined;
  const { rule, groups, length } = found;
  if (!groups) pass.context = { prefix: rule.source, root: rule.target };
  mapTo(
    pass,
    rule.line,
    describeRule(rule),
    groups ? withGroups(rule.target, groups) : rule.target + pass.uri.slice(length),
  );
  list.traceLosers(pass, rule, 'the first match wins');
  return DONE;
}

/** Every `Redirect` is tried before any `Alias`. */
export function translateByAlias(pass: Pass): Verdict {
  const status = redirectBy(pass, serverRedirectsOf(pass.site));
  if (status) serverAliasesOf(pass.site).traceLosers(pass, undefined, 'Redirect is tried before Alias');
  return status ?? aliasBy(pass);
}

export const redirectInFolder = (pass: Pass): Verdict => redirectBy(pass, folderRedirectsIn(pass.scope));

/** For when an earlier module has taken the request. */
export function traceAliasLosers(pass: Pass, why: string): void {
  serverRedirectsOf(pass.site).traceLosers(pass, undefined, why);
  serverAliasesOf(pass.site).traceLosers(pass, undefined, why);
}
