import { cached, getOrAdd } from '../../collections';
import { FileError, readFile } from '../../files/file-system';
import type { Config } from '../../load/effective-config';
import { escapePath, unescapeBytes } from '../escaping';
import type { Pass } from '../pass';
import { mapLineOf } from './settings';

const FUNCTIONS: ReadonlyMap<string, (key: string) => string> = new Map([
  ['tolower', (key: string): string => key.replace(/[A-Z]+/g, (letters) => letters.toLowerCase())],
  ['toupper', (key: string): string => key.replace(/[a-z]+/g, (letters) => letters.toUpperCase())],
  ['escape', escapePath],
  ['unescape', unescapeBytes],
]);

function readTable(config: Config, written: string): ReadonlyMap<string, string> | undefined {
  const path = config.servedPath(config.serverPath(written));
  try {
    const text = path === undefined ? undefined : readFile(config.store.files, path).toString('latin1');
    const pairs =
      text &&
      [...text.matchAll(/^([^#\s][^ \t\r\n]*)[ \t]+([^ \t\r\n]+)/gm)].map(
        ([, key = '', value = '']) => [key, value] as const,
      );
    return pairs === undefined ? undefined : new Map([...pairs].reverse() as [string, string][]);
  } catch (error) {
    if (error instanceof FileError) return undefined;
    throw error;
  }
}

const tablesOf = cached((_: Config) => new Map<string, ReadonlyMap<string, string> | undefined>());

/** Null where the map has no such key; undefined where the files cannot tell. */
export function lookUpMap({ site }: Pass, name: string, key: string): string | null | undefined {
  const line = mapLineOf(site, name);
  if (!line) return site.leansOnDefaults ? undefined : null;
  const [, type = 'txt', source = ''] = /^(?:([a-z][\w=]+):)?(.*)$/is.exec(line.syntax.values[1] ?? '') ?? [];
  if (type.toLowerCase() === 'int') return FUNCTIONS.get(source)?.(key);
  if (!/^(?:txt|rnd)$/i.test(type) || line.unresolved) return undefined;
  const { config } = site.model;
  const table = getOrAdd(tablesOf(config), source, () => readTable(config, source));
  const value = table && (table.get(key) ?? null);
  return type.toLowerCase() === 'rnd' && value?.includes('|') ? undefined : value;
}
