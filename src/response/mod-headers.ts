import type { Node } from '../load/effective-config';
import { toBytes } from '../patterns/bytes';
import { hasEnv } from './mod-access-compat';
import type { Pass } from './pass';
import { concat, moduleSettings, unlessEmpty } from './scope';
import { conditionHolds } from './variables';

const requestHeadersIn = moduleSettings((layer) => unlessEmpty(layer.all('requestheader')), concat);

const editsLocationIn = moduleSettings(
  (layer) =>
    layer.all('header').findLast(({ syntax }) => /^always \S+ location:?(?: |$)/i.test(syntax.values.join(' '))),
  (_, over) => over,
);

const isEarly = ({ syntax }: Node): boolean => syntax.values.at(-1)?.toLowerCase() === 'early';

/** The `env=` or `expr=` at the end of a line. */
function isMet(pass: Pass, condition: string, line: Node): boolean {
  const [, kind, not, text = ''] = /^(?:(expr)=|env=(!)?)(.*)$/is.exec(condition) ?? [];
  return kind ? conditionHolds(pass, text, line) !== undefined : hasEnv(pass, text, line) !== (not === '!');
}

/** Undefined where the value has a format such as `%t`, or the action is not followed. */
function changed(pass: Pass, line: Node, action: string, name: string, written: string): string | undefined {
  const { headers } = pass.exchange;
  const old = headers.get(name);
  if (action === 'setifempty' && headers.has(name)) return old;
  if (line.unresolved || !/^(?:set|setifempty|append|merge)$/.test(action)) return undefined;
  const value = /%|^expr=/.test(written) ? undefined : toBytes(written);
  if (value === undefined || action === 'set' || !headers.has(name)) return value;
  if (old === undefined || old.includes('"')) return undefined;
  return action === 'merge' && old.split(',').some((each) => each.trimStart() === value) ? old : `${old}, ${value}`;
}

/** Later passes see the change. */
export function changeRequestHeaders(pass: Pass, early: boolean): undefined {
  const { headers } = pass.exchange;
  for (const line of requestHeadersIn(pass.scope) ?? []) {
    if (isEarly(line) !== early) continue;
    const [verb = '', written = '', ...rest] = line.syntax.values.slice(0, early ? -1 : undefined);
    const [action, name] = [verb.toLowerCase(), written.toLowerCase().replace(/:$/, '')];
    const condition = rest[action === 'unset' ? 0 : action.startsWith('edit') ? 2 : 1];
    if (condition !== undefined && !isMet(pass, condition, line)) continue;
    if (action === 'unset') headers.delete(name);
    else headers.set(name, changed(pass, line, action, name, rest[0] ?? ''));
    pass.trace?.add('detail', line, `this changes the request's header ${written}`);
  }
}

export function doubtLocation({ scope, exchange }: Pass): void {
  const line = editsLocationIn(scope);
  if (line) exchange.doubt({ kind: 'value', question: 'what this line makes of the Location header', line });
}
