import type { Node } from '../load/effective-config';
import { toBytes } from '../patterns/bytes';
import type { Pass } from './pass';
import { concat, moduleSettings, unlessEmpty } from './scope';

const requestHeadersIn = moduleSettings((layer) => unlessEmpty(layer.all('requestheader')), concat);

const editsLocationIn = moduleSettings(
  (layer) =>
    layer.all('header').findLast(({ syntax }) => /^always \S+ location:?(?: |$)/i.test(syntax.values.join(' '))),
  (_, over) => over,
);

const isEarly = ({ syntax }: Node): boolean => syntax.values.at(-1)?.toLowerCase() === 'early';

/** Later passes see the change. Only a plain `set` or `unset` is followed; any other makes the header unknown. */
export function changeRequestHeaders({ scope, exchange }: Pass, early: boolean): undefined {
  for (const line of requestHeadersIn(scope) ?? []) {
    if (isEarly(line) !== early) continue;
    const [action = '', written = '', ...rest] = line.syntax.values.slice(0, early ? -1 : undefined);
    const name = written.toLowerCase().replace(/:$/, '');
    const isPlain =
      action.toLowerCase() === 'set' && rest.length === 1 && !/%|^expr=/.test(rest[0] as string) && !line.unresolved;
    if (action.toLowerCase() === 'unset' && rest.length === 0) exchange.headers.delete(name);
    else exchange.headers.set(name, isPlain ? toBytes(rest[0] as string) : undefined);
  }
}

export function doubtLocation({ scope, exchange }: Pass): void {
  const line = editsLocationIn(scope);
  if (line) exchange.doubt({ kind: 'value', question: 'what this line makes of the Location header', line });
}
