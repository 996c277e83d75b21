import { basename } from 'node:path';
import type { Statement } from '../../grammar/config/ast';
import { isMpm, moduleNamed, versionsWith } from '../apache/modules';
import type { Series } from '../apache/versions';
import type { SourceFile } from '../source/source';

/** What reading takes for granted from the first line on, though only some later line may show it. */
export interface Premises {
  /** The entry is the file that Apache is started with. */
  readonly whole: boolean;
  /** The tree holds every file that the server has. */
  readonly complete: boolean;
  readonly loadsOwnModules: boolean;
  readonly loadsMpm: boolean;
}

export const ENTRY_NAMES: readonly string[] = ['httpd.conf', 'apache2.conf', 'apache.conf'];

/** With the suffix of a copy or a template too. `apache.conf` is no hint: most files of that name hold one site. */
const NAME_OF_ENTRY = /^(?:httpd|apache2)\.conf\b/;
const LISTENS = ['listen', 'port', 'bindaddress', 'include', 'includeoptional'];
const RUNS_PROCESS = ['pidfile', 'defaultruntimedir', 'lockfile', 'servertype'];

export const isHtaccess = (path: string): boolean => basename(path) === '.htaccess';

/** What a `LoadModule` that is surely in effect shows. */
export function shownByModule(module: string): Partial<Premises> {
  if (isMpm(module)) return { whole: true, loadsOwnModules: true, loadsMpm: true };
  return versionsWith(module) ? { loadsOwnModules: true } : {};
}

function addTopLevelNames(statements: readonly Statement[], names: Set<string>): Set<string> {
  for (const statement of statements) {
    names.add(statement.name.toLowerCase());
    if (statement.kind === 'section' && /^if[a-z]/i.test(statement.name)) addTopLevelNames(statement.body, names);
  }
  return names;
}

const coversFileSystem = (statement: Statement): boolean =>
  statement.kind === 'section' && /^directory$/i.test(statement.name) && statement.values[0] === '/';

/** Whether the file's own lines are those of a main configuration. Its name only settles a doubt. */
function looksWhole({ path, tree }: SourceFile, needsListen: boolean): boolean {
  const names = addTopLevelNames(tree.statements, new Set());
  const has = (keys: readonly string[]): boolean => keys.some((key) => names.has(key));
  if (!NAME_OF_ENTRY.test(basename(path))) return has(LISTENS) && has(RUNS_PROCESS);
  if (!needsListen || has(LISTENS) || has(RUNS_PROCESS)) return true;
  // Modules with nothing to listen on are an addition to an image's own file.
  if (names.has('loadmodule')) return false;
  return !names.has('virtualhost') || tree.statements.some(coversFileSystem);
}

/** As far as the entry's own text tells, so that most configurations are read once. */
export function premisesOf(entry: SourceFile, series?: Series): Omit<Premises, 'complete'> {
  const premises = { whole: false, loadsOwnModules: false, loadsMpm: false };
  if (isHtaccess(entry.path)) return premises;
  premises.whole = looksWhole(entry, series !== '1.3');
  for (const statement of entry.tree.statements) {
    if (statement.kind !== 'directive') continue;
    const name = statement.name.toLowerCase();
    if (name === 'serverroot') premises.whole = true;
    if (name === 'loadmodule') Object.assign(premises, shownByModule(moduleNamed(statement.values[0] ?? '') ?? ''));
  }
  return premises;
}
