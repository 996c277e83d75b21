import { INHERITED_SETTINGS, mergingOf, type SettingFacts } from '../apache/settings';
import type { Node } from '../load/effective-config';
import { firstValue, lastWithKey, valuesOf } from '../load/node-queries';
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

const isForTls13 = (line: Node): boolean => line.args.length > 1 && firstValue(line) === 'TLSv1.3';

/** The lines in effect, for a setting whose lines may add up or stand side by side. */
export function effectiveLines(model: Model, server: Server, key: string): readonly Node[] {
  const { merges, replacedBy } = mergingOf(key);
  const own = model.ownLines(server, key);
  const rivals = replacedBy ? model.ownLines(server, replacedBy) : [];
  const main = server.node && rivals.length === 0 ? model.mainLines(key) : [];
  switch (merges) {
    case 'own-list':
      return own.length > 0 ? own : main;
    case 'both-lists':
      return [...main, ...own];
    case 'by-position':
      return [...own.slice(0, 3), ...main.slice(Math.min(own.length, 3)), ...own.slice(3)];
    case 'by-protocol': {
      const lines = [...main, ...own];
      return [lines.findLast((line) => !isForTls13(line)) ?? [], lines.findLast(isForTls13) ?? []].flat();
    }
    case 'by-module': {
      const lines = [...main, ...own];
      const reset = lines.findLastIndex(({ args }) => args.some(({ value }) => !value.includes(':')));
      return lines.slice(Math.max(reset, 0));
    }
    default: {
      const line = own.at(-1) ?? main.at(-1);
      const rival = replacedBy && (line?.parent ? rivals : model.mainLines(replacedBy)).at(-1);
      return line && !(rival && rival.order > line.order) ? [line] : [];
    }
  }
}

function settingOf(model: Model, server: Server, { name, key, defaults }: SettingFacts): Setting[] {
  const lines = model.config.all(key).length > 0 ? effectiveLines(model, server, key) : [];
  const line = lines.findLast(({ parent }) => parent) ?? lines.at(-1);
  const from = server.node && !line?.parent ? 'main' : 'own';
  if (line) return [{ name, value: lines.map(valuesOf).join(', '), from, line }];
  const value = typeof defaults === 'object' ? defaults[model.series] : defaults;
  return value === undefined ? [] : [{ name, value, from: 'default', line }];
}

export const settingsOf = (model: Model, server: Server): Setting[] =>
  INHERITED_SETTINGS.filter(({ only }) => !only || only === model.series).flatMap((facts) =>
    settingOf(model, server, facts),
  );
