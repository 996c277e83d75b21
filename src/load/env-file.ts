const ASSIGNMENT = /^(export\s+)?([A-Za-z_]\w*)=(.*)$/;
const VALUE_PIECE = /'([^']*)'|"((?:\\.|[^"\\])*)"|((?:\\.|[^\s;'"\\])+)|[\s;].*/g;
const REFERENCE = /\\(.)|\$\{(\w+)(?::?[-=]([^}]*))?\}|\$(\w+)|[$`]/g;
const LONGEST_VALUE = 65_536;

export interface EnvFile {
  readonly all: ReadonlyMap<string, string>;
  readonly exported: ReadonlyMap<string, string>;
  /** Names that it sets to what only running it would tell. */
  readonly uncertain: readonly string[];
  /** It runs another script, which may set anything. */
  readonly readsOthers: boolean;
  /** It only fills in what the caller left unset, as in an image, where the values come from the container. */
  readonly defersToCaller: boolean;
  /** The numbers of lines that are neither an assignment nor a comment. */
  readonly otherLines: readonly number[];
}

/** Undefined when only running the shell would tell. */
function evaluate(text: string, known: ReadonlyMap<string, string>): string | undefined {
  let certain = true;
  let length = 0;
  const fill = (_: string, escaped?: string, braced?: string, fallback?: string, bare?: string): string => {
    const value = escaped ?? known.get(braced ?? bare ?? '') ?? fallback;
    length += value?.length ?? 0;
    certain &&= value !== undefined && length < LONGEST_VALUE;
    return certain ? (value as string) : '';
  };
  const pieces = [...text.matchAll(VALUE_PIECE)];
  const value = pieces
    .map(([, single, double, bare]) => single ?? (double ?? bare ?? '').replace(REFERENCE, fill))
    .join('');
  return certain ? value : undefined;
}

/** Reads the assignments of a shell script, and runs nothing. The last one wins, whichever branch it is in. */
export function parseEnvFile(text: string): EnvFile {
  const all = new Map<string, string>();
  const exportedNames = new Set<string>();
  const names = new Set<string>();
  const otherLines: number[] = [];
  for (const [index, untrimmed] of text.split(/\r\n?|\n/).entries()) {
    const line = untrimmed.trim();
    const [, exported, name, written = ''] = ASSIGNMENT.exec(line) ?? [];
    if (name) {
      const value = evaluate(written, all);
      names.add(name);
      if (value === undefined) all.delete(name);
      else all.set(name, value);
      if (exported) exportedNames.add(name);
    } else if (/^export\s/.test(line)) {
      for (const each of line.split(/\s+/)) exportedNames.add(each);
    } else if (line !== '' && line[0] !== '#') {
      otherLines.push(index + 1);
    }
  }
  return {
    all,
    exported: new Map([...all].filter(([name]) => exportedNames.has(name))),
    uncertain: [...names, ...exportedNames].filter((name) => !all.has(name)),
    readsOthers: /^[^#\n]{0,200}?(?<!\S)(?:\.|source)[ \t]+\S/m.test(text),
    defersToCaller: /^[ \t]*:[ \t]+"?\$\{\w+:?=/m.test(text),
    otherLines,
  };
}
