import type { Node } from '../load/effective-config';
import { toBytes } from '../patterns/bytes';
import { DONE, type Pass, type Verdict } from './pass';
import { keywordOf, moduleSettings, replace, type Scope } from './scope';
import { serverNameOf, serverPortOf } from './self-url';

const eitherForm = (key: string): ((scope: Scope) => Node | undefined) =>
  moduleSettings((layer) => layer.allOf([key, `${key}ip`]).at(-1), replace);

const rootLine = eitherForm('virtualdocumentroot');
const scriptLine = eitherForm('virtualscriptalias');

/** `2` is the second item, `-2` the last but one, `2+` the second and all after it, and `0` all. */
function select(items: readonly string[], spec: string): readonly string[] {
  const count = Math.abs(Number.parseInt(spec, 10));
  if (count === 0) return items;
  if (count > items.length) return ['_'];
  const isOpen = spec.endsWith('+');
  if (spec[0] !== '-') return items.slice(count - 1, isOpen ? undefined : count);
  return items.slice(isOpen ? 0 : items.length - count, items.length - count + 1);
}

function interpolate(pass: Pass, line: Node): string {
  const name = line.key.endsWith('ip') ? pass.exchange.request.ip : serverNameOf(pass).toLowerCase();
  const fill = (written: string, parts?: string, letters = '0'): string => {
    if (parts === undefined) return written === '%p' ? String(serverPortOf(pass)) : '%';
    return select([...select(name.split('.'), parts).join('.')], letters).join('');
  };
  return toBytes(line.syntax.values[0] ?? '')
    .replace(/%(?:[%p]|(-?\d\+?)(?:\.(-?\d\+?))?)/g, fill)
    .replace(/\/$/, '');
}

const unlessNone = (line: Node | undefined): Node | undefined => (keywordOf(line) === 'none' ? undefined : line);

export const virtualRootLine = (scope: Scope): Node | undefined => unlessNone(rootLine(scope));

/** Makes the document root from the host's name or the server's address. */
export function translateByVhostAlias(pass: Pass): Verdict {
  const { site, uri } = pass;
  const script = uri.startsWith('/cgi-bin/') ? unlessNone(scriptLine(site.defaults)) : undefined;
  const line = script ?? virtualRootLine(site.defaults);
  if (!line) return undefined;
  pass.documentRoot = interpolate(pass, line);
  pass.filename = pass.documentRoot + (script ? uri.slice('/cgi-bin'.length) : uri);
  pass.isScriptAliased = script !== undefined;
  if (script) [pass.handler, pass.handlerLine] = ['cgi-script', script];
  pass.act('root', line);
  pass.trace?.add('acted', line, `${line.facts?.name} makes it ${pass.filename}`);
  if (site.rootLine && !pass.main && !pass.previous)
    pass.trace?.add('near', site.rootLine, `DocumentRoot is not used, as ${line.facts?.name} is set`);
  return DONE;
}
