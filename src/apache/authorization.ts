/** What `Require` can name on 2.4, in exactly this letter case, and the module that provides each. */
export const PROVIDERS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    authz_core: 'all env method expr',
    authz_host: 'ip host local forward-dns',
    authz_user: 'user valid-user',
    authz_groupfile: 'group file-group',
    authz_owner: 'file-owner',
    authz_dbm: 'dbm-group dbm-file-group',
    authz_dbd: 'dbd-group dbd-login dbd-logout',
    authnz_ldap: 'ldap-user ldap-group ldap-dn ldap-attribute ldap-filter ldap-search',
    ssl: 'ssl ssl-verify-client',
  }).flatMap(([module, names]) => names.split(' ').map((name) => [name, module] as const)),
);

/** `<RequireAll>` and its like take directives about authentication only. These are the others that people put there. */
export const REFUSED_IN_REQUIREMENTS =
  /^(?:options|allowoverride|order|allow|deny|errordocument|directoryindex|header|sethandler|setenv(?:if)?|rewrite(?:engine|rule|cond)|redirect(?:match)?|<(?:files|directory|location)(?:match)?|<virtualhost|servername|serveralias|listen)$/;
