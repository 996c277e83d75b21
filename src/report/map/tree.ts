import { Reachability } from '../../analysis/reachability';
import { getOrAdd } from '../../collections';
import { valuesOf } from '../../load/node-queries';
import type { Entry } from '../../model/address-table';
import { labelOf } from '../../model/addresses';
import type { Server, Vhost } from '../../model/servers';
import type { Opened } from '../../project/open';
import { describeVersion } from '../lint/summary';
import { linePlace, placeText, serverPlace } from '../places';
import { printableLine } from '../printable';
import type { Style } from '../style';
import { ownDirectories, settingsJson } from './json';

type Row = readonly [label: string, value: string, origin: string];

/** Specific addresses first, as Apache tries them. */
export const inMatchingOrder = (entries: readonly Entry[]): Entry[] =>
  entries.toSorted(
    (a, b) =>
      Number(a.ip === '*') - Number(b.ip === '*') ||
      Number(a.port === '*') - Number(b.port === '*') ||
      Number(a.port) - Number(b.port) ||
      0,
  );

export const vhostsOf = ({ members }: Entry): Vhost[] => [...new Set(members.map(({ vhost }) => vhost))];

class Tree {
  private readonly reachability: Reachability;
  private readonly lost = new Map<Entry | undefined, Set<unknown>>();
  private readonly shown = new Set<Server>();

  constructor(
    private readonly opened: Opened,
    private readonly style: Style,
  ) {
    this.reachability = new Reachability(opened.router);
    for (const { connection, name } of this.reachability.lostNames)
      getOrAdd(this.lost, connection.entry, () => new Set()).add(name);
    for (const { connection, vhost } of this.reachability.lostPaths)
      getOrAdd(this.lost, connection.entry, () => new Set()).add(vhost.pathLine);
  }

  text(): string {
    const { opened, style } = this;
    const { table, listeners, vhosts, main } = opened.model;
    const live = new Set(this.reachability.connections.map(({ entry }) => entry));
    const listening = listeners.all.map(
      (each): Row => ['Listen', labelOf(each), placeText(each.node && linePlace(opened, each.node)) || 'default'],
    );
    const blocks = inMatchingOrder(table.entries).map((entry) => {
      const state = live.has(entry) ? '' : `  ${style.red('no connection comes here')}`;
      return `${style.bold(printableLine(labelOf(entry)))}  ${entry.nameBased ? 'name-based' : 'IP-based'}${state}\n${this.branches(vhostsOf(entry), entry)}`;
    });
    const rest = vhosts.filter((vhost) => !this.shown.has(vhost));
    return [
      `${printableLine(describeVersion(opened))}\n${this.rows(listening, '')}${listeners.open ? 'Listen lines may be missing, so every port is taken to be open.\n' : ''}`,
      ...blocks,
      ...(rest.length > 0
        ? [`${style.bold('On no address')}  taken by another vhost, or not known\n${this.branches(rest, undefined)}`]
        : []),
      `${style.bold('Main server')}  ${printableLine(main.name ?? '(named by the machine)')}${live.has(undefined) ? '' : `  ${style.dim('gets no requests')}`}\n${this.rows(this.settings(main), '     ')}`,
    ].join('\n');
  }

  private branches(vhosts: readonly Vhost[], entry: Entry | undefined): string {
    const { style, opened } = this;
    const lost = this.lost.get(entry);
    return vhosts
      .map((vhost, index) => {
        const isLast = index === vhosts.length - 1;
        const marks = [
          index === 0 && entry?.nameBased && style.green('default'),
          !this.reachability.reaches(vhost)
            ? style.red('unreachable')
            : vhost.names[0]?.kind !== 'alias' && lost?.has(vhost.names[0]) && style.yellow('name shadowed'),
        ].filter(Boolean);
        const aliases = vhost.names
          .filter(({ kind }) => kind === 'alias')
          .map((name) => name.pattern + (lost?.has(name) ? ' (shadowed)' : ''));
        const rows: Row[] = [
          ...(aliases.length > 0 ? [['ServerAlias', aliases.join(', '), ''] as const] : []),
          ...(vhost.path === undefined
            ? []
            : [['ServerPath', vhost.path + (lost?.has(vhost.pathLine) ? ' (shadowed)' : ''), ''] as const]),
          ...(this.shown.has(vhost) ? [] : this.settings(vhost)),
        ];
        this.shown.add(vhost);
        const name = vhost.name === null ? '(no name)' : vhost.name + (vhost.nameLine ? '' : ' (no ServerName)');
        const head = [
          style.cyan(printableLine(name)),
          printableLine(placeText(serverPlace(opened, vhost))),
          ...(entry ? [] : [printableLine(valuesOf(vhost.node))]),
          ...marks,
        ].join('  ');
        return `${isLast ? '└─' : '├─'} ${head}\n${this.rows(rows, isLast ? '     ' : '│    ')}`;
      })
      .join('');
  }

  /** Defaults and the main server's sections are the same for every vhost, so they are listed once, at the end. */
  private settings(server: Server): Row[] {
    const values = Object.entries(settingsJson(this.opened, server))
      .filter(([, { from }]) => from !== 'default' || !server.node)
      .map(
        ([name, setting]): Row => [
          name,
          setting.value,
          setting.from === 'default'
            ? 'default'
            : `${setting.from === 'main' ? 'main server, ' : ''}${placeText(setting)}`,
        ],
      );
    return [
      ...values,
      ...ownDirectories(this.opened, server).map((each): Row => ['<Directory>', each.path, placeText(each)]),
    ];
  }

  private rows(rows: readonly Row[], indent: string): string {
    const widthOf = (column: 0 | 1): number =>
      rows.reduce((widest, row) => Math.max(widest, row[2] || column === 0 ? row[column].length : 0), 0);
    const [labels, values] = [widthOf(0), Math.min(widthOf(1), 40)];
    const line = ([label, value, origin]: Row): string =>
      `${indent}${label.padEnd(labels)}  ${origin ? `${printableLine(value).padEnd(values)}  ${this.style.dim(printableLine(`(${origin})`))}` : printableLine(value)}\n`;
    return rows.map(line).join('');
  }
}

export const mapTree = (opened: Opened, style: Style): string => new Tree(opened, style).text();
