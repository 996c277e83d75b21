// What the packages of Debian, Red Hat, SUSE, Arch, Alpine, Gentoo and FreeBSD, and Apache's own "make install",
// put on a server. A checkout leaves most of it out.

export interface PackagedFolder {
  /** Patterns for the names that some package puts in it. */
  readonly files: string;
  /**
   * For each distribution, what a fresh install has there. A copy that has all of one list is taken for the whole
   * folder. With no list, the folder is the administrator's to fill, and any copy is whole.
   */
  readonly stock?: readonly string[];
  /** An optional package's file in a folder beside this one, and the file that comes with it in this one. */
  readonly pairs?: readonly (readonly [beside: string, here: string])[];
  /** Projects use this name for folders of their own too, so it has that stock only directly under a usual root. */
  readonly isCommonName?: true;
}

/** Where the configuration is installed. */
export const USUAL_ROOTS = `/etc/apache2 /etc/httpd /etc/apache /usr/local/apache2 /usr/local/apache /usr/local/etc/apache24
  /usr/local/etc/apache22 /usr/local/etc/httpd /opt/homebrew/etc/httpd /private/etc/apache2`;

/** Beside the main file. */
export const PACKAGED_FILES = `ports.conf httpd.conf listen.conf uid.conf server-tuning.conf loadmodule.conf global.conf
  errors.conf default-server.conf default-vhost.conf default-vhost-ssl.conf ssl-global.conf protocols.conf charset.conv
  mod_autoindex-defaults.conf mod_cgid-timeout.conf mod_info.conf mod_log_config.conf mod_mime-defaults.conf
  mod_reqtimeout.conf mod_status.conf mod_userdir.conf mod_usertrack.conf ssl.conf srm.conf access.conf`;

const DEBIAN_CONFS =
  'charset.conf localized-error-pages.conf other-vhosts-access-log.conf security.conf serve-cgi-bin.conf';
const ADD_ONS = `php*.conf *-php*.conf mod_*.conf apache2-doc* javascript-common.conf phpMyAdmin.conf gitweb.conf munin.conf
  nagios*.conf roundcube*.conf awstats.conf`;
const DEBIAN_SITES = '000-default 000-default.conf default default-ssl default-ssl.conf';
const DEBIAN_MODULES = `alias.conf alias.load auth_basic.load authn_file.load authz_host.load authz_user.load autoindex.conf
  autoindex.load deflate.conf deflate.load dir.conf dir.load env.load mime.conf mime.load negotiation.conf negotiation.load
  reqtimeout.load setenvif.conf setenvif.load status.conf status.load`;
const RED_HAT_MODULES = '00-base.conf 00-dav.conf 00-lua.conf 00-mpm.conf 00-proxy.conf 00-systemd.conf 01-cgi.conf';
const GENTOO_MODULES = `00_default_settings.conf 00_error_documents.conf 00_languages.conf 00_mod_autoindex.conf
  00_mod_info.conf 00_mod_log_config.conf 00_mod_mime.conf 00_mod_status.conf 00_mod_userdir.conf 00_mpm.conf 40_mod_ssl.conf`;
const GENTOO_SITES = '00_default_vhost.conf 00_default_ssl_vhost.conf default_vhost.include';

/** By the folder's own name, since each distribution puts it under another root. */
export const PACKAGED_FOLDERS: Readonly<Record<string, PackagedFolder>> = {
  // Debian
  'mods-available': { files: '*.load *.conf' },
  'mods-enabled': {
    files: '*.load *.conf',
    stock: [
      `${DEBIAN_MODULES} access_compat.load authn_core.load authz_core.load filter.load mpm_*.load`,
      `${DEBIAN_MODULES} authz_default.load authz_groupfile.load`,
    ],
  },
  'conf-available': { files: `${DEBIAN_CONFS} ${ADD_ONS}` },
  'conf-enabled': { files: `${DEBIAN_CONFS} ${ADD_ONS}`, stock: [DEBIAN_CONFS] },
  'sites-available': { files: DEBIAN_SITES },
  'sites-enabled': { files: DEBIAN_SITES },
  // Red Hat, Alpine, SUSE, and Debian with 2.2
  'conf.d': {
    isCommonName: true,
    files: `autoindex.conf userdir.conf welcome.conf ssl.conf nss.conf manual.conf fcgid.conf perl.conf wsgi.conf proxy*.conf
      default.conf info.conf languages.conf mpm.conf dav.conf http2.conf ldap.conf lua.conf charset security
      localized-error-pages other-vhosts-access-log ${ADD_ONS}`,
    stock: [
      'autoindex.conf userdir.conf welcome.conf',
      'default.conf info.conf languages.conf mpm.conf userdir.conf',
      'charset localized-error-pages other-vhosts-access-log security',
    ],
  },
  'conf.modules.d': {
    files: '[0-9][0-9]-*.conf',
    stock: [RED_HAT_MODULES],
    pairs: [['conf.d/ssl.conf', '*ssl*.conf']],
  },
  // SUSE's start-up script writes these.
  'sysconfig.d': { files: '*.conf', stock: ['global.conf include.conf loadmodule.conf'] },
  // Gentoo, SUSE, FreeBSD
  'modules.d': { isCommonName: true, files: '[0-9][0-9]*_*.conf', stock: [GENTOO_MODULES, 'README_modules.d'] },
  'vhosts.d': { isCommonName: true, files: GENTOO_SITES, stock: [GENTOO_SITES, 'vhost.template vhost-ssl.template'] },
  Includes: { files: 'no-accf.conf' },
  // Apache's own layout, which Arch, FreeBSD and macOS keep
  conf: { files: PACKAGED_FILES },
  extra: {
    files: `httpd-autoindex.conf httpd-dav.conf httpd-default.conf httpd-info.conf httpd-languages.conf httpd-manual.conf
      httpd-mpm.conf httpd-multilang-errordoc.conf httpd-ssl.conf httpd-userdir.conf httpd-vhosts.conf proxy-html.conf
      httpd-ahssl.conf httpd-ajp.conf httpd-proxy.conf httpd-proxy-html.conf httpd-sni.conf httpd-xampp.conf php*.conf`,
  },
};

/** The path and target of each `Alias` or `ScriptAlias` that a fresh install has in its main server. */
const STOCK_ALIAS =
  /^(?:\/(cgi-bin|icons|error|manual)\/? .*\/(?:\1|CGI-Executables)\/?|\/(?:\.noindex\.html|\w*noindex_logo\.png|poweredby\.png) \/usr\/share\/.*|\^\/(?:cgi-bin|manual)\W.*)$/;

export const isStockAlias = (values: readonly string[]): boolean => STOCK_ALIAS.test(values.join(' '));

/** Certbot includes it in every vhost that it sets up. */
export const TLS_SETTINGS_FILE = 'options-ssl-apache.conf';

/** What Debian's start-up script sets, and so the Docker images that are built on it. */
export const USUAL_VARIABLES: Readonly<Record<string, string>> = {
  APACHE_RUN_USER: 'www-data',
  APACHE_RUN_GROUP: 'www-data',
  APACHE_PID_FILE: '/var/run/apache2/apache2.pid',
  APACHE_RUN_DIR: '/var/run/apache2',
  APACHE_LOCK_DIR: '/var/lock/apache2',
  APACHE_LOG_DIR: '/var/log/apache2',
  APACHE_CONFDIR: '/etc/apache2',
};
