// Apache 2.4's handling of one pass, in its order. Each name is in the file of the module that it belongs to.
// The handler comes last, in passes.ts.
import { checkAccess } from './access';
import { applyAcceptPathInfo, applySetHandler, echoTrace, mapToDocumentRoot } from './core';
import { walkDirectories } from './directory-walk';
import { redirectInFolder, traceAliasLosers, translateByAlias } from './mod-alias';
import { fixUpDirectory } from './mod-dir';
import { setEnv } from './mod-env';
import { changeRequestHeaders } from './mod-headers';
import { findType } from './mod-mime';
import { negotiate } from './mod-negotiation';
import { detectForwardProxy, serverProxiesOf, translateByProxy } from './mod-proxy';
import { applyForcedHandler, rewriteInFolder, translateByRewrite } from './mod-rewrite/hooks';
import { setFolderEnv, setServerEnv } from './mod-setenvif';
import { translateByVhostAlias } from './mod-vhost-alias';
import { DONE, type Pass, type Verdict } from './pass';
import { describeSection, walkFiles, walkIfs, walkLocations, walkProxies } from './sections';
import { doubtUnmodelled } from './unmodelled';
import { decodeUrl } from './url';

/** From the URL to a file, a back end or a redirect. The first module that takes it ends the phase. */
function translate(pass: Pass): Verdict {
  walkLocations(pass);
  walkIfs(pass);
  doubtUnmodelled(pass);
  const verdict =
    outranking(pass, translateByRewrite(pass), 'mod_rewrite') ??
    outranking(pass, translateByProxy(pass), 'ProxyPass') ??
    translateByAlias(pass) ??
    translateByVhostAlias(pass) ??
    mapToDocumentRoot(pass);
  return verdict === DONE ? undefined : verdict;
}

/** Adds to the trace the lines of later modules that would have matched. */
function outranking(pass: Pass, verdict: Verdict, winner: 'mod_rewrite' | 'ProxyPass'): Verdict {
  if (verdict === undefined || !pass.trace) return verdict;
  const why = `${winner} is tried first, wherever it stands`;
  if (winner === 'mod_rewrite') serverProxiesOf(pass.site).traceLosers(pass, undefined, why);
  traceAliasLosers(pass, why);
  return verdict;
}

/** `<Directory>` and `.htaccess`, `<DirectoryMatch>`, `<Files>` (or else `<Proxy>`), `<Location>`, `<If>`. */
function mergeSections(pass: Pass): Verdict {
  pass.scope = pass.site.defaults;
  if (pass.proxy) {
    walkProxies(pass, pass.filename?.slice('proxy:'.length) ?? '');
  } else {
    const status = walkDirectories(pass);
    if (status) return status;
    walkFiles(pass);
  }
  walkLocations(pass);
  walkIfs(pass);
  for (const { section, path, lines } of pass.trace ? pass.scope.layers : []) {
    if (path !== undefined)
      pass.trace?.add(
        'detail',
        section ?? lines[0],
        `${section ? describeSection(section) : `the .htaccess in ${path}`} applies`,
      );
  }
  return undefined;
}

/** Every module has its turn, unless one answers. */
const fixUp = (pass: Pass): Verdict =>
  applySetHandler(pass) ??
  applyAcceptPathInfo(pass) ??
  doubtUnmodelled(pass) ??
  rewriteInFolder(pass) ??
  redirectInFolder(pass) ??
  setEnv(pass) ??
  fixUpDirectory(pass) ??
  changeRequestHeaders(pass, false) ??
  applyForcedHandler(pass);

/** What each pass starts with, and no subrequest. */
export function receive(pass: Pass): void {
  detectForwardProxy(pass);
  changeRequestHeaders(pass, true);
  setServerEnv(pass);
}

/** All the phases before the handler, which is as far as a subrequest goes. */
export const prepare = (pass: Pass): Verdict =>
  decodeUrl(pass) ??
  translate(pass) ??
  echoTrace(pass) ??
  mergeSections(pass) ??
  setFolderEnv(pass) ??
  checkAccess(pass) ??
  negotiate(pass) ??
  findType(pass) ??
  fixUp(pass);
