import type { Series } from './versions';

// A module goes by its bare name here: `alias` for alias_module and mod_alias.c.

export const words = (text: string): string[] => text.trim().split(/\s+/);

export const BUILT_IN: ReadonlySet<string> = new Set(words('core so http unixd version log_config logio watchdog'));

const SINCE_1_3 = words(`core so http actions alias asis auth_digest autoindex cern_meta cgi dir env expires headers
  include info isapi log_config log_forensic mime mime_magic negotiation proxy rewrite setenvif speling status
  unique_id userdir usertrack vhost_alias`);
const ONLY_1_3 = words(`access auth auth_anon auth_db auth_dbm digest imap log_agent log_referer mmap_static
  config_log agent_log referer_log action includes anon_auth db_auth dbm_auth`);
const SINCE_2_2 = words(`auth_basic authn_anon authn_dbd authn_dbm authn_file authnz_ldap authz_dbm authz_groupfile
  authz_host authz_owner authz_user bucketeer cache case_filter case_filter_in cgid charset_lite dav dav_fs dav_lock
  dbd deflate dumpio echo ext_filter file_cache filter ident imagemap ldap logio mpm_event mpm_prefork mpm_worker
  mpm_winnt mpm_netware mpm_mpmt_os2 nw_ssl proxy_ajp proxy_balancer proxy_connect proxy_ftp proxy_http proxy_scgi
  reqtimeout ssl substitute suexec version win32`);
const ONLY_2_2 = words('authn_alias authn_default authz_default disk_cache mem_cache');
const ONLY_2_4 = words(`access_compat allowmethods auth_form authn_core authn_socache authnz_fcgi authz_core authz_dbd
  brotli buffer cache_disk cache_socache data dialup heartbeat heartmonitor http2 lbmethod_bybusyness
  lbmethod_byrequests lbmethod_bytraffic lbmethod_heartbeat log_debug lua macro md privileges proxy_express proxy_fcgi
  proxy_fdpass proxy_hcheck proxy_html proxy_http2 proxy_uwsgi proxy_wstunnel ratelimit reflector remoteip request sed
  session session_cookie session_crypto session_dbd slotmem_plain slotmem_shm socache_dbm socache_dc socache_memcache
  socache_redis socache_shmcb systemd unixd watchdog xml2enc`);

const VERSIONS = new Map<string, readonly Series[]>();
for (const [names, versions] of [
  [SINCE_1_3, ['1.3', '2.2', '2.4']],
  [ONLY_1_3, ['1.3']],
  [SINCE_2_2, ['2.2', '2.4']],
  [ONLY_2_2, ['2.2']],
  [ONLY_2_4, ['2.4']],
] as const) {
  for (const name of names) VERSIONS.set(name, versions);
}

/** The versions that ship the module; undefined for a third party's. */
export const versionsWith = (module: string): readonly Series[] | undefined => VERSIONS.get(module);

/** What took over the work of a module that was dropped. */
export const SUCCESSORS: Readonly<Record<string, string>> = {
  authn_alias: 'mod_authn_core',
  disk_cache: 'mod_cache_disk',
  mem_cache: 'mod_cache_socache',
  access: 'mod_authz_host',
  auth: 'mod_auth_basic and mod_authn_file',
  auth_anon: 'mod_authn_anon',
  auth_db: 'mod_authn_dbm',
  auth_dbm: 'mod_authn_dbm',
  digest: 'mod_auth_digest',
  imap: 'mod_imagemap',
  mmap_static: 'mod_file_cache',
};

/** Widely installed as add-ons before Apache took them in, so they say nothing about the version. */
export const ONCE_THIRD_PARTY: ReadonlySet<string> = new Set(
  words('ssl macro proxy_html xml2enc remoteip proxy_fcgi proxy_uwsgi proxy_wstunnel sed version'),
);

/** Never taken to be there unless loaded by name. */
export const OTHER_PLATFORMS: ReadonlySet<string> = new Set(words('mpm_winnt mpm_netware mpm_mpmt_os2 nw_ssl win32'));

export const isMpm = (module: string): boolean => /^mpm_(?:event|prefork|worker|winnt|netware|mpmt_os2)$/.test(module);

/** Core directives, by the table, that only some MPMs define. */
export const MPM_DIRECTIVES: ReadonlyMap<string, readonly string[]> = new Map([
  ['minspareservers', ['mpm_prefork']],
  ['maxspareservers', ['mpm_prefork']],
  ['minsparethreads', ['mpm_event', 'mpm_worker', 'mpm_netware', 'mpm_mpmt_os2']],
  ['maxsparethreads', ['mpm_event', 'mpm_worker', 'mpm_netware', 'mpm_mpmt_os2']],
  ['threadsperchild', ['mpm_event', 'mpm_worker', 'mpm_winnt']],
  ['threadlimit', ['mpm_event', 'mpm_worker', 'mpm_winnt']],
  ['asyncrequestworkerfactor', ['mpm_event']],
]);

const ODD_SOURCE_FILES: ReadonlyMap<string, string> = new Map([
  ['core.c', 'core'],
  ['http_core.c', 'http'],
  ['event.c', 'mpm_event'],
  ['prefork.c', 'mpm_prefork'],
  ['worker.c', 'mpm_worker'],
  ['mpm_winnt.c', 'mpm_winnt'],
  ['mpm_netware.c', 'mpm_netware'],
  ['util_ldap.c', 'ldap'],
]);

/** 1.3 named some modules and their files differently. */
const ODD_IDENTIFIERS: ReadonlyMap<string, string> = new Map([
  ['config_log', 'log_config'],
  ['agent_log', 'log_agent'],
  ['referer_log', 'log_referer'],
  ['action', 'actions'],
  ['includes', 'include'],
  ['anon_auth', 'auth_anon'],
  ['db_auth', 'auth_db'],
  ['dbm_auth', 'auth_dbm'],
]);

/** From `alias_module` or `mod_alias.c`, the two spellings that `<IfModule>` takes. */
export function moduleNamed(written: string): string | undefined {
  const identifier = /^([\w-]+)_module$/.exec(written)?.[1];
  if (identifier) return ODD_IDENTIFIERS.get(identifier) ?? identifier;
  return ODD_SOURCE_FILES.get(written) ?? /^(?:mod_)?([\w.-]+)\.c(?:pp)?$/.exec(written)?.[1];
}
