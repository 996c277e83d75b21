import { inSubnet } from '../apache/subnets';
import type { Node } from '../load/effective-config';
import { isFor } from './limit';
import type { Pass } from './pass';
import { keywordOf, moduleSettings, replace } from './scope';

const KEYS = ['order', 'allow', 'deny', 'satisfy'];

/** Any one of these lines makes a section forget all four of the sections before it. */
export const hostRulesIn = moduleSettings((layer) => (layer.mentions(KEYS) ? layer.allOf(KEYS) : undefined), replace);

export interface Decision {
  readonly isGranted: boolean;
  readonly line: Node | undefined;
}

/** Whether a variable is set. One whose value is not known may not be. */
export function hasEnv(pass: Pass, name: string, line: Node): boolean {
  const key = name.toLowerCase();
  return pass.env.has(key) && (pass.env.get(key) !== undefined || pass.exchange.assumeHolds(line, `"env ${name}"`));
}

/** For an address, a subnet or a host name, which only DNS could match. */
export function isClientIn(pass: Pass, where: string, line: Node): boolean {
  const { exchange } = pass;
  const known = line.unresolved ? undefined : inSubnet(exchange.client, where);
  if (known === undefined && where.toLowerCase() === 'localhost') return /^127\.|^::1$/.test(exchange.client);
  const doubt = { kind: 'value', question: `whether the client is in ${where}`, line } as const;
  return known ?? exchange.assume(doubt, [`the client is not in ${where}`, `the client is in ${where}`]) === 1;
}

function fits(pass: Pass, line: Node): boolean {
  return line.syntax.values.slice(1).some((where) => {
    const [, not, name] = /^env=(!)?(.*)/is.exec(where) ?? [];
    if (name !== undefined) return hasEnv(pass, name, line) !== (not === '!');
    return where.toLowerCase() === 'all' || isClientIn(pass, where, line);
  });
}

const linesFor = ({ scope, method }: Pass, key: string): Node[] =>
  (hostRulesIn(scope) ?? []).filter((line) => line.key === key && isFor(line, method));

export const satisfyAnyLine = (pass: Pass): Node | undefined =>
  linesFor(pass, 'satisfy')
    .slice(-1)
    .find((line) => keywordOf(line) === 'any');

/** `Order`, `Allow` and `Deny`. */
export function checkHost(pass: Pass): Decision {
  if (!hostRulesIn(pass.scope)) return { isGranted: true, line: undefined };
  const order = linesFor(pass, 'order').at(-1);
  const first = (key: string): Node | undefined => linesFor(pass, key).find((line) => fits(pass, line));
  if ((keywordOf(order) ?? 'deny,allow') === 'deny,allow') {
    const denial = first('deny');
    const grant = denial && first('allow');
    return { isGranted: !denial || grant !== undefined, line: grant ?? denial };
  }
  const grant = first('allow');
  const denial = first('deny');
  return { isGranted: grant !== undefined && !denial, line: denial ?? grant ?? order };
}
