import { cached } from '../../collections';
import type { Endpoint } from '../../model/addresses';
import { MACHINE_NAME } from '../../model/host-names';
import { isWildcardListener } from '../../model/listeners';
import type { Model } from '../../model/model';
import type { Server } from '../../model/servers';
import { otherIpOf } from '../../routing/other-ip';
import { hostHeader, type Request } from '../../routing/request';
import type { Connection, Router } from '../../routing/router';

export const otherIp = cached((model: Model) => otherIpOf([model]));

export const requestOn = ({ ip, port }: Connection, host: string | null, target = '/'): Request => ({
  ip,
  port,
  host: host && hostHeader(host),
  target,
});

/** A name that someone who wants this server would ask for. */
export const hostFor = ({ names }: Server): string | null =>
  names.find(({ pattern, form }) => form === 'host' && pattern !== MACHINE_NAME)?.pattern ?? null;

/** The accepted connections that an address could have been meant for, the plainest first. */
export function* connectionsTo(router: Router, { ip, port }: Endpoint): Generator<Connection> {
  const { model } = router;
  const { listeners } = model;
  const plain = ip === '*' ? otherIp(model) : ip;
  for (const each of port === '*' ? [...listeners.ports, ...(listeners.open ? [80] : [])] : [port]) {
    if (listeners.accepts(plain, each)) yield router.connect(plain, each);
  }
  for (const listener of ip === '*' ? listeners.all : []) {
    if (!isWildcardListener(listener) && (port === '*' || port === listener.port))
      yield router.connect(listener.ip, listener.port);
  }
}
