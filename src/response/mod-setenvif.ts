import type { Node } from '../load/effective-config';
import { titleOf } from '../load/node-queries';
import { toBytes } from '../patterns/bytes';
import { type Pattern, patternOf } from '../patterns/pattern';
import { withGroups } from './escaping';
import type { Groups } from './matching';
import type { Pass } from './pass';
import { concat, type Layer, moduleSettings, unlessEmpty } from './scope';
import { conditionHolds, envOf, headerOf, variableOf } from './variables';

export interface EnvCondition {
  readonly line: Node;
  /** A header, a variable, a property such as `Remote_Addr`, or the whole expression. */
  readonly subject: string;
  /** Undefined for `SetEnvIfExpr`. */
  readonly pattern: Pattern | undefined;
  readonly settings: readonly string[];
}

const KEYS = ['setenvif', 'setenvifnocase', 'setenvifexpr', 'browsermatch', 'browsermatchnocase'];

function readCondition(line: Node): EnvCondition {
  const { key, syntax } = line;
  const [subject = '', ...rest] = [...(key.startsWith('browser') ? ['User-Agent'] : []), ...syntax.values];
  const pattern = key === 'setenvifexpr' ? undefined : patternOf(rest.shift() ?? '', key.endsWith('nocase'));
  return { line, subject, pattern, settings: rest.map(toBytes) };
}

export const envConditionsOf = (layer: Layer): EnvCondition[] => layer.allOf(KEYS).map(readCondition);

const ofServer = moduleSettings((layer) => unlessEmpty(layer.path === undefined ? envConditionsOf(layer) : []), concat);
const ofFolder = moduleSettings((layer) => unlessEmpty(layer.path === undefined ? [] : envConditionsOf(layer)), concat);

export const PROPERTIES: ReadonlyMap<string, string> = new Map([
  ['remote_addr', 'REMOTE_ADDR'],
  ['remote_host', 'REMOTE_HOST'],
  ['server_addr', 'SERVER_ADDR'],
  ['request_uri', 'REQUEST_URI'],
  ['request_method', 'REQUEST_METHOD'],
  ['request_protocol', 'SERVER_PROTOCOL'],
]);

function subjectValue(pass: Pass, subject: string): string | undefined {
  const property = PROPERTIES.get(subject.toLowerCase());
  if (property) return variableOf(pass, property);
  if (/^[\w-]*$/.test(subject))
    return pass.env.has(subject.toLowerCase()) && !headerOf(pass, subject)
      ? envOf(pass, subject)
      : headerOf(pass, subject);
  const names = patternOf(subject, true);
  return ([...pass.exchange.headers].findLast(([name]) => names.match(name)) ?? ['', ''])[1];
}

/** Null for no match. Undefined, where that is not known, makes the variables unknown too. */
function matchOf(pass: Pass, { line, subject, pattern }: EnvCondition): Groups | null | undefined {
  if (!pattern) return conditionHolds(pass, subject, line) ?? null;
  const value = line.unresolved ? undefined : subjectValue(pass, subject);
  const match = value === undefined ? undefined : pattern.match(value);
  return match ? match.groups : match;
}

function apply(pass: Pass, conditions: readonly EnvCondition[] = []): undefined {
  for (const condition of conditions) {
    const groups = matchOf(pass, condition);
    for (const setting of groups === null ? [] : condition.settings) {
      const [, unsets, name = '', value = '1'] = /^(!)?([^=]*)(?:=(.+)?)?$/s.exec(setting) ?? [];
      if (groups && (unsets || value[0] === '!')) pass.env.delete(name.toLowerCase());
      else pass.env.set(name.toLowerCase(), groups ? withGroups(value, groups) : undefined);
      if (groups)
        pass.trace?.add('detail', condition.line, `${titleOf(condition.line)} ${unsets ? 'unsets' : 'sets'} ${name}`);
    }
  }
}

/** Before the path is decoded. */
export const setServerEnv = (pass: Pass): undefined => apply(pass, ofServer(pass.site.defaults));

/** A subrequest has what its main request set, and tests nothing again. */
export const setFolderEnv = (pass: Pass): undefined => apply(pass, pass.main ? [] : ofFolder(pass.scope));
