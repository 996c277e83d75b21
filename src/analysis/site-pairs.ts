import { dirname } from 'node:path';
import { groupBy } from '../collections';
import { relativePath } from '../files/paths';
import type { Node } from '../load/effective-config';
import { firstValue, lastWithKey, valuesOf } from '../load/node-queries';
import { labelOf } from '../model/addresses';
import type { Model } from '../model/model';
import type { Server, Vhost } from '../model/servers';
import { originPlace, writtenPlace } from '../source/locate';

/** Undefined keeps the vhost out of that round. */
type Key = (vhost: Vhost, model: Model) => string | undefined;

const addressesOf = ({ addresses }: Vhost): string => [...new Set(addresses.map(labelOf))].sort().join(' ');
const nameOf = ({ nameLine, name }: Vhost): string => (nameLine ? (name ?? '').toLowerCase() : '');
const rootOf = ({ lines }: Vhost): string | undefined => firstValue(lastWithKey(lines, 'documentroot'));
const fileOf: Key = ({ node }, { config }) => relativePath(dirname(config.entry.path), originPlace(node).source.path);

/** What the lines say, whatever their layout, letter case and quoting. */
const contentOf = (lines: readonly Node[]): string =>
  lines
    .filter(({ key }) => !/^(?:include|use$|<if[mdvfs])/.test(key))
    .map(
      (line) =>
        `${line.key} ${line.key.startsWith('server') ? valuesOf(line).toLowerCase() : valuesOf(line)}{${contentOf(line.children)}}`,
    )
    .join('\n');

const placeKey: Key = ({ node }) =>
  [originPlace(node), writtenPlace(node)].map(({ source, start }) => `${source.path}:${start}`).join();

/** Works out which vhost before a change is which vhost after it. See docs/diff.md. */
export class SitePairs {
  private readonly afterOf = new Map<Server, Server>();
  private readonly beforeOf = new Map<Server, Server>();

  constructor(
    private readonly before: Model,
    private readonly after: Model,
  ) {
    this.pair(before.main, after.main);
    if (before.config.entry === after.config.entry) this.round(placeKey, 'in order');
    const identity: Key = (vhost) => `${addressesOf(vhost)} ${nameOf(vhost)}`;
    const and =
      (key: Key): Key =>
      (vhost, model) =>
        `${identity(vhost, model)}\n${key(vhost, model)}`;
    this.round(identity, 'if alone');
    this.round(
      and(({ lines }) => contentOf(lines)),
      'in order',
    );
    this.round(and(rootOf), 'if alone');
    this.round(and(fileOf), 'if alone');
    this.round(identity, 'in order');
    this.round((vhost) => (nameOf(vhost) ? `${nameOf(vhost)} ${vhost.port}` : undefined), 'if alone');
    this.round((vhost) => nameOf(vhost) || undefined, 'if alone');
    this.round((vhost) => rootOf(vhost) && `${addressesOf(vhost)} ${rootOf(vhost)}`, 'if alone among all');
    this.round(
      (vhost, model) => `${addressesOf(vhost)} ${fileOf(vhost, model)} ${rootOf(vhost)}`,
      'if alone among all',
    );
    this.round(({ lines }) => contentOf(lines) || undefined, 'if alone');
  }

  /** The same site after the change, if it is still there. */
  successor(server: Server): Server | undefined {
    return this.afterOf.get(server);
  }

  predecessor(server: Server): Server | undefined {
    return this.beforeOf.get(server);
  }

  private pair(old: Server, now: Server): void {
    this.afterOf.set(old, now);
    this.beforeOf.set(now, old);
  }

  private round(key: Key, mode: 'in order' | 'if alone' | 'if alone among all'): void {
    const { before, after, afterOf, beforeOf } = this;
    if (afterOf.size > Math.min(before.vhosts.length, after.vhosts.length)) return;
    const isSingle = (vhost: Vhost): boolean => !afterOf.has(vhost) && !beforeOf.has(vhost);
    const groupsOf = (model: Model): Map<string | undefined, Vhost[]> =>
      groupBy(mode === 'if alone among all' ? model.vhosts : model.vhosts.filter(isSingle), (vhost) =>
        key(vhost, model),
      );
    const afterGroups = groupsOf(after);
    for (const [shared, olds] of groupsOf(before)) {
      const nows = shared === undefined ? [] : (afterGroups.get(shared) ?? []);
      if (mode !== 'in order' && (olds.length > 1 || nows.length > 1)) continue;
      for (const [index, old] of olds.entries()) {
        const now = nows[index];
        if (now && isSingle(old) && isSingle(now)) this.pair(old, now);
      }
    }
  }
}
