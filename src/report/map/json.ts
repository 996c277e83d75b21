import { Reachability } from '../../analysis/reachability';
import { valuesOf } from '../../load/node-queries';
import { isUnknown } from '../../model/addresses';
import type { Server, Vhost } from '../../model/servers';
import { settingsOf } from '../../model/settings';
import type { Opened } from '../../project/open';
import { directorySections } from '../../response/directories';
import { linePlace, serverPlace } from '../places';
import type { MappedServer, MappedVhost, Place, RoutingMap } from '../types';

export function serverJson(opened: Opened, server: Server): Omit<MappedServer, 'reachable'> {
  const settings = settingsOf(opened.model, server).map(({ name, value, from, line }) => [
    name,
    { value, from, ...(line && linePlace(opened, line)) },
  ]);
  return {
    name: server.name,
    port: server.port,
    settings: Object.fromEntries(settings),
    directories: directorySections(opened.model, server).map((section) => ({
      path: valuesOf(section),
      from: server.node && !section.parent ? 'main' : 'own',
      ...linePlace(opened, section),
    })),
  };
}

function addressesOf({ node, addresses }: Vhost): MappedVhost['addresses'] {
  const unknown = node.args
    .filter((word) => isUnknown(node, word))
    .map(({ value }) => {
      const [, ip = value, port = '*'] = /^(.*):([^:\]]*)$/.exec(value) ?? [];
      return { ip: ip === '_default_' ? '*' : ip, port: /^\d+$/.test(port) ? Number(port) : port };
    });
  return [...addresses.map(({ ip, port }) => ({ ip, port })), ...unknown];
}

export function mapJson(opened: Opened): RoutingMap {
  const { model, router } = opened;
  const reachability = new Reachability(router);
  return {
    apache: model.series,
    listeners: model.listeners.all.map(({ ip, port, node }) => ({ ip, port, ...(node && linePlace(opened, node)) })),
    main: { ...serverJson(opened, model.main), reachable: reachability.reaches(model.main) },
    vhosts: model.vhosts.map((vhost) => {
      const { name, port, settings, directories } = serverJson(opened, vhost);
      return {
        ...(serverPlace(opened, vhost) as Place),
        addresses: addressesOf(vhost),
        ...{ port, name },
        aliases: vhost.names.filter(({ kind }) => kind === 'alias').map(({ word }) => word?.value ?? ''),
        path: vhost.path ?? null,
        reachable: reachability.reaches(vhost),
        ...{ settings, directories },
      };
    }),
  };
}
