import { INHERITED_SETTINGS, type SettingFacts } from '../apache/settings';
import type { Node } from '../load/effective-config';
import { firstValue, isOn, lastWithKey, valuesOf } from '../load/node-queries';
import type { Listener } from './listeners';
import type { Model } from './model';
import type { Server } from './servers';

export interface Setting {
  readonly name: string;
  readonly value: string;
  readonly from: 'own' | 'main' | 'default';
  readonly line: Node | undefined;
}

/** The line in effect: the server's last, else the main server's last, wherever in the file that stands. */
export function effectiveLine(model: Model, server: Server, key: string): Node | undefined {
  return (server.node && lastWithKey(server.lines, key)) ?? model.mainLines(key).at(-1);
}

/** Whether the vhost leaves this setting to the main server. */
export const inherits = ({ lines }: Server, { key, replacedBy }: SettingFacts): boolean =>
  !lines.some((line) => line.key === key || line.key === replacedBy);

function settingOf(model: Model, server: Server, facts: SettingFacts): Setting[] {
  const { name, key, defaults, repeats } = facts;
  const from = server.node && inherits(server, facts) ? 'main' : 'own';
  const lines = model.ownLines(from === 'main' ? model.main : server, key);
  const line = lines.at(-1);
  if (line) return [{ name, value: (repeats ? lines : [line]).map(valuesOf).join(', '), from, line }];
  const value = typeof defaults === 'object' ? defaults[model.series] : defaults;
  return value === undefined ? [] : [{ name, value, from: 'default', line }];
}

export const settingsOf = (model: Model, server: Server): Setting[] =>
  INHERITED_SETTINGS.filter(({ only }) => !only || only === model.series).flatMap((facts) =>
    settingOf(model, server, facts),
  );

/** mod_ssl switches itself on for a vhost with a certificate whose address is exactly that of an https `Listen`. */
export function httpsListenerOf({ listeners }: Model, { addresses }: Server): Listener | undefined {
  return addresses
    .flatMap(({ ip, port }) =>
      port === '*' ? [] : (ip === '*' ? ['*', '0.0.0.0', '::'] : [ip]).map((each) => listeners.at(each, port)),
    )
    .find((listener) => listener?.isHttps);
}

const OTHER_TLS_SWITCHES = ['gnutlsenable', 'nssengine'];

/** Undefined where a variable or unread text could decide it. */
export function speaksTls(model: Model, server: Server): boolean | undefined {
  const engine = effectiveLine(model, server, 'sslengine');
  if (
    isOn(engine) ||
    OTHER_TLS_SWITCHES.some((key) => model.config.all(key).length > 0 && isOn(effectiveLine(model, server, key)))
  )
    return true;
  if (engine?.unresolved || firstValue(engine)?.toLowerCase() === 'optional') return undefined;
  if (
    !engine &&
    model.series === '2.4' &&
    effectiveLine(model, server, 'sslcertificatefile') &&
    httpsListenerOf(model, server)
  )
    return true;
  return server.incomplete && !engine?.parent ? undefined : false;
}
