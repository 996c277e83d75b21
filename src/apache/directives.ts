import rows from './directives.json';
import type { Series } from './versions';

/** Where a directive can stand: outside any section, or in a section of that kind. */
export type Context = 'server' | 'vhost' | 'directory' | 'location' | 'files' | 'proxy' | 'limit' | 'if' | 'htaccess';

export interface DirectiveFacts {
  /** In Apache's spelling. A section's name starts with `<`. */
  readonly name: string;
  /** The lower-cased name. */
  readonly key: string;
  /** Any one of these defines it, in the newest version that has it. */
  readonly modules: readonly string[];
  readonly versions: readonly Series[];
  /** As 2.4 has it. */
  readonly refusedIn: readonly Context[];
  /** As 2.4 has it; undefined where the directive counts for itself. */
  readonly count: { readonly min: number; readonly max: number } | 'flag' | undefined;
}

/** Name, modules, versions, a letter for each context that refuses it, and `2`, `1-3`, `2+` or `flag` arguments. */
type Row = readonly [string, string, string, string, string];

const CONTEXTS: Readonly<Record<string, Context>> = {
  s: 'server',
  v: 'vhost',
  d: 'directory',
  l: 'location',
  f: 'files',
  p: 'proxy',
  m: 'limit',
  i: 'if',
  h: 'htaccess',
};

function readCount(text: string): DirectiveFacts['count'] {
  if (text === '') return undefined;
  if (text === 'flag') return text;
  return { min: Number(text[0]), max: text.endsWith('+') ? Number.POSITIVE_INFINITY : Number(text.at(-1)) };
}

const rowsByKey = new Map((rows as unknown as Row[]).map((row) => [row[0].toLowerCase(), row]));
const factsByName = new Map<string, DirectiveFacts>();

/** In any letter case. */
export function factsOf(name: string): DirectiveFacts | undefined {
  const known = factsByName.get(name);
  if (known) return known;
  const key = name.toLowerCase();
  const row = rowsByKey.get(key);
  if (!row) return undefined;
  const facts = factsByName.get(key) ?? {
    name: row[0],
    key,
    modules: row[1].split(' '),
    versions: row[2].split(' ') as Series[],
    refusedIn: [...row[3]].map((letter) => CONTEXTS[letter] as Context),
    count: readCount(row[4]),
  };
  factsByName.set(key, facts).set(name, facts);
  return facts;
}

export const directiveNames = (series: Series): string[] =>
  [...rowsByKey.values()].filter((row) => row[2].includes(series)).map((row) => row[0]);

/** The modules that define any directive. */
export const directiveModules = (): string[] => [
  ...new Set([...rowsByKey.values()].flatMap((row) => row[1].split(' '))),
];

/** The context that a section makes for its body. `<RequireAll>` and its like make none of their own. */
export const SECTION_CONTEXTS: ReadonlyMap<string, Context> = new Map([
  ['<virtualhost', 'vhost'],
  ['<directory', 'directory'],
  ['<directorymatch', 'directory'],
  ['<location', 'location'],
  ['<locationmatch', 'location'],
  ['<files', 'files'],
  ['<filesmatch', 'files'],
  ['<proxy', 'proxy'],
  ['<proxymatch', 'proxy'],
  ['<limit', 'limit'],
  ['<limitexcept', 'limit'],
  ['<if', 'if'],
  ['<elseif', 'if'],
  ['<else', 'if'],
]);

/** The directives whose place and argument count are known to be the same before 2.4. No others are judged there. */
export const UNCHANGED_SINCE_1_3: ReadonlySet<string> = new Set(
  `<virtualhost <directory <directorymatch <location <locationmatch servername serveralias serverpath serveradmin
  documentroot errorlog customlog transferlog listen namevirtualhost port bindaddress resourceconfig accessconfig
  timeout keepalivetimeout maxkeepaliverequests sendbuffersize include loadmodule serverroot allowoverride order
  allow deny redirect redirectmatch redirectpermanent redirecttemp rewriterule rewritecond rewriteengine`.split(/\s+/),
);
