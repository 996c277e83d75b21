import { Reachability } from '../../analysis/reachability';
import { cached } from '../../collections';
import { valuesOf } from '../../load/node-queries';
import { isUnknown } from '../../model/addresses';
import type { Server, Vhost } from '../../model/servers';
import { settingsOf } from '../../model/settings';
import type { Opened } from '../../project/open';
import { linePlace, serverPlace } from '../places';
import type { MappedServer, MappedVhost, Place, RoutingMap } from '../types';

type Directories = MappedServer['directories'];

export function settingsJson(opened: Opened, server: Server): MappedServer['settings'] {
  const settings = settingsOf(opened.model, server).map(({ name, value, from, line }) => [
    name,
    { value, from, ...(line && linePlace(opened, line)) },
  ]);
  return Object.fromEntries(settings);
}

export const ownDirectories = (opened: Opened, server: Server): Directories =>
  ['<directory', '<directorymatch']
    .flatMap((key) => opened.model.ownLines(server, key))
    .map((section) => ({ path: valuesOf(section), from: 'own', ...linePlace(opened, section) }));

/** Every vhost lists these, so they are made once. */
const inheritedDirectories = cached(
  (opened: Opened): Directories => ownDirectories(opened, opened.model.main).map((each) => ({ ...each, from: 'main' })),
);

export function serverJson(opened: Opened, server: Server): Omit<MappedServer, 'reachable'> {
  const own = ownDirectories(opened, server);
  const inherited = server.node ? inheritedDirectories(opened) : [];
  return {
    name: server.name,
    port: server.port,
    settings: settingsJson(opened, server),
    directories: own.length > 0 ? inherited.concat(own) : inherited,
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
