import { getOrAdd } from '../../collections';
import type { DirectiveFacts } from '../directives';
import {
  accessCompat,
  allowMethods,
  authBasic,
  authDigest,
  authForm,
  authnCore,
  authnzLdap,
  authzCore,
  ldap,
  remoteIp,
} from './access';
import { alias } from './alias';
import { authnSocache, cache, cacheDisk, cacheSocache, socacheMemcache, socacheRedis } from './caches';
import type { Check, Table } from './call';
import { cgi, cgid, http2, reqtimeout, usertrack } from './connections';
import { core } from './core';
import { expires } from './expires';
import { actions, autoindex, dir, mime, negotiation, vhostAlias } from './files';
import { brotli, deflate, filter, include, substitute } from './filters';
import { headers } from './headers';
import { logConfig, logDebug } from './logging';
import { proxy, proxyConnect, proxyFcgi, proxyHcheck } from './proxy';
import { rewrite } from './rewrite';
import { setEnvIf } from './setenvif';
import { ssl } from './ssl';
import { words } from './types';

/** By module. Each is built when the first of its directives is met. */
export const TABLES: Readonly<Record<string, () => Table>> = {
  access_compat: accessCompat,
  actions,
  alias,
  allowmethods: allowMethods,
  auth_basic: authBasic,
  auth_digest: authDigest,
  auth_form: authForm,
  authn_core: authnCore,
  authn_socache: authnSocache,
  authnz_ldap: authnzLdap,
  authz_core: authzCore,
  autoindex,
  brotli,
  cache,
  cache_disk: cacheDisk,
  cache_socache: cacheSocache,
  cgi,
  cgid,
  core,
  deflate,
  dir,
  expires,
  filter,
  headers,
  http2,
  include,
  ldap,
  log_config: logConfig,
  log_debug: logDebug,
  mime,
  negotiation,
  proxy,
  proxy_connect: proxyConnect,
  proxy_fcgi: proxyFcgi,
  proxy_hcheck: proxyHcheck,
  remoteip: remoteIp,
  reqtimeout,
  rewrite,
  setenvif: setEnvIf,
  socache_memcache: socacheMemcache,
  socache_redis: socacheRedis,
  ssl,
  substitute,
  usertrack,
  vhost_alias: vhostAlias,
};

const built = new Map<string, ReadonlyMap<string, Check>>();

function build(table: Table = {}): Map<string, Check> {
  const checks = new Map<string, Check>();
  for (const [names, check] of Object.entries(table)) {
    for (const key of words(names.toLowerCase())) checks.set(key, check);
  }
  return checks;
}

/** What the directive checks beyond its number of arguments. */
export function checkOf({ key, modules: [module = ''] }: DirectiveFacts): Check | undefined {
  return getOrAdd(built, module, () => build(TABLES[module]?.())).get(key);
}
