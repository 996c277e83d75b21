// The directives that map a URL to a file or a back end. The rules ask for these before they load the response model.

export const ALIAS_KEYS: readonly string[] = ['alias', 'aliasmatch', 'scriptalias', 'scriptaliasmatch'];

export const PROXY_KEYS: readonly string[] = ['proxypass', 'proxypassmatch'];
