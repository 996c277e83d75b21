import { once } from '../collections';

/** A directive that names a provider, which is a service that some other module registers under a short name. */
export interface ProviderUse {
  readonly keys: readonly string[];
  /** Finds the provider's name in the argument at that place. */
  nameIn(value: string, index: number): string | undefined;
  /** The module for each of the providers that come with Apache. */
  readonly modules: Readonly<Record<string, string>>;
  /** Apache starts without the module, and this is what happens instead. */
  readonly otherwise?: string;
}

const family = (prefix: string, names: string): Record<string, string> =>
  Object.fromEntries(names.split(' ').map((name) => [name, `${prefix}_${name}`]));

const first = (value: string, index: number): string | undefined => (index === 0 ? value : undefined);

export const lbMethodIn = (value: string): string | undefined => /^lbmethod=(.*)/i.exec(value)?.[1];

export const providerUses = once((): readonly ProviderUse[] => {
  const authentication = { ...family('authn', 'file dbm dbd anon socache'), ldap: 'authnz_ldap' };
  return [
    {
      keys: ['sslsessioncache', 'sslstaplingcache', 'cachesocache', 'authncachesocache'],
      nameIn: (value, index) => first(value, index)?.split(':')[0],
      modules: { ...family('socache', 'shmcb dbm memcache redis dc'), default: 'socache_shmcb' },
    },
    {
      keys: ['authbasicprovider', 'authdigestprovider', 'authformprovider'],
      nameIn: (value) => value,
      modules: authentication,
    },
    { keys: ['<authnprovideralias'], nameIn: first, modules: authentication },
    {
      keys: ['proxyset', 'proxypass', 'proxypassmatch', '<proxy'],
      nameIn: lbMethodIn,
      modules: family('lbmethod', 'byrequests bytraffic bybusyness heartbeat'),
    },
    { keys: ['dav'], nameIn: (value) => value.replace(/^on$/i, 'filesystem'), modules: { filesystem: 'dav_fs' } },
    { keys: ['cacheenable'], nameIn: first, modules: family('cache', 'disk socache'), otherwise: 'nothing is cached' },
  ];
});
