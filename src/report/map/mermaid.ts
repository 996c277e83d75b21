import { Reachability } from '../../analysis/reachability';
import { labelOf } from '../../model/addresses';
import type { Server } from '../../model/servers';
import type { Opened } from '../../project/open';
import { placeText, serverPlace } from '../places';
import { printable } from '../printable';
import { inMatchingOrder, vhostsOf } from './tree';

/** Mermaid reads HTML and Markdown in labels, so all but the plainest characters go as its numeric codes. */
const label = (...lines: string[]): string =>
  `"${lines.map((line) => printable(line).replace(/[^a-z\d .:/-]/giu, (character) => `#${character.codePointAt(0)};`)).join('<br>')}"`;

/** Listeners, then addresses, then sites. */
export function mapMermaid(opened: Opened): string {
  const { listeners, table, vhosts, main } = opened.model;
  const reachability = new Reachability(opened.router);
  const entries = inMatchingOrder(table.entries);
  const ids = new Map<unknown, string>([[main, 'main']]);
  for (const [prefix, items] of [
    ['listen', listeners.all],
    ['address', entries],
    ['site', vhosts],
  ] as const) {
    for (const [index, item] of items.entries()) ids.set(item, `${prefix}${index + 1}`);
  }
  const site = (server: Server): string => {
    const isDead = !reachability.reaches(server);
    const lines = server.node
      ? [server.name ?? 'no name', placeText(serverPlace(opened, server)), ...(isDead ? ['unreachable'] : [])]
      : ['main server'];
    return `${ids.get(server)}[${label(...lines)}]${isDead && server.node ? ':::unreachable' : ''}`;
  };
  const arrivals = reachability.connections.flatMap(({ ip, port, entry }) => {
    const listener = listeners.find(ip, port);
    return listener ? [`${ids.get(listener)} --> ${ids.get(entry ?? main)}`] : [];
  });
  const lines = [
    ...listeners.all.map((listener) => `${ids.get(listener)}([${label(`Listen ${labelOf(listener)}`)}])`),
    ...entries.map((entry) => `${ids.get(entry)}{{${label(labelOf(entry))}}}`),
    ...[...vhosts, ...(reachability.reaches(main) ? [main] : [])].map(site),
    ...new Set(arrivals),
    ...entries.flatMap((entry) =>
      vhostsOf(entry).map(
        (vhost, index) =>
          `${ids.get(entry)} ${reachability.reaches(vhost) ? '-->' : '-.->'}${index === 0 && entry.nameBased ? '|default|' : ''} ${ids.get(vhost)}`,
      ),
    ),
    'classDef unreachable stroke:#d33,stroke-dasharray:4',
  ];
  return `flowchart LR\n${lines.map((line) => `  ${line}\n`).join('')}`;
}
