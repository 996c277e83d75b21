import { quote } from '../../text';
import type { Check, Table, Type } from './call';
import { hasOwnPath, judge, takes } from './checks';
import { duration, matching, number, provided, refuse } from './types';

/** A shared object cache: `provider:arguments`. */
export const objectCache: Type = (value, call) => {
  const complaint = provided('shmcb dbm memcache redis dc', 'seldom')(value.replace(/:.*/s, ''), call);
  if (complaint || !value.startsWith('shmcb:') || !/\(|\)$/.test(value)) return complaint;
  return Number(/\(\s*\+?(\d+)\)$/.exec(value)?.[1]) >= 8_192
    ? undefined
    : { message: `${quote(value)} has no valid size; end it with 8192 bytes or more, as in "(512000)"` };
};

const cacheEnable: Check = (call) => {
  const [type, url] = call.args;
  if (type?.value[0] === '/') return { ...refuse(type.value, call, 'name a cache first, such as disk'), word: type };
  const isInServer = call.around.context !== undefined && !hasOwnPath(call);
  return isInServer && !url?.value
    ? { message: 'outside <Location>, CacheEnable takes a path too; add one' }
    : undefined;
};

const cacheDisable: Check = (call) =>
  judge(
    call.args[0],
    hasOwnPath(call)
      ? matching(/^on$/i, '"On" inside a section')
      : matching(call.around.context ? /^\/|:/ : /^\/|:|^on$/i, 'a path or a URL'),
    call,
  );

export const cache = (): Table => ({
  CacheEnable: cacheEnable,
  CacheDisable: cacheDisable,
  CacheLastModifiedFactor: takes(matching(/^\s*[+-]?\.?\d/, 'a number such as 0.1')),
  CacheLockMaxAge: takes(number(1)),
});

export const cacheDisk = (): Table => ({
  'CacheDirLength CacheDirLevels': takes(number(1)),
  'CacheMaxFileSize CacheMinFileSize CacheReadSize CacheReadTime': takes(number(0)),
});

export const cacheSocache = (): Table => ({
  CacheSocache: takes(objectCache),
  CacheSocacheMaxSize: takes(number(1_024)),
  'CacheSocacheMaxTime CacheSocacheMinTime CacheSocacheReadSize CacheSocacheReadTime': takes(number(0)),
});

export const authnSocache = (): Table => ({ AuthnCacheSOCache: takes(objectCache) });

export const socacheMemcache = (): Table => ({ MemcacheConnTTL: takes(duration) });

export const socacheRedis = (): Table => ({ 'RedisConnPoolTTL RedisTimeout': takes(duration) });
