import type { Type } from './call';
import {
  anything,
  bufferSize,
  duration,
  matching,
  number,
  oneOf,
  onOff,
  pieces,
  positiveDuration,
  provided,
  refuse,
  satisfying,
  unless,
} from './types';

export type Parameters = Readonly<Record<string, Type>>;

function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => {
    made ??= make();
    return made;
  };
}

const shorterThan = (length: number): Type =>
  satisfying((value) => value.length < length, `at most ${length - 1} characters`);

/** A name that a line with that key gives, which may be in a file that was not read. */
const definedBy =
  (directive: string): Type =>
  (value, call) => {
    const isDefined = call.around.follows(
      [directive.toLowerCase()],
      (name) => name.toLowerCase() === value.toLowerCase(),
    );
    return isDefined || call.around.thirdParties() !== 'none'
      ? undefined
      : refuse(value, call, `define it earlier with ${directive}`);
  };

export const healthParameters = (): Parameters => ({
  hcmethod: oneOf('None TCP OPTIONS HEAD GET OPTIONS11 HEAD11 GET11', 'CPING'),
  hcinterval: positiveDuration,
  hcpasses: number(0),
  hcfails: number(0),
  hcuri: anything,
  hcexpr: definedBy('ProxyHCExpr'),
  hctemplate: definedBy('ProxyHCTemplate'),
});

const needingHealthChecks =
  (type: Type): Type =>
  (value, call) =>
    call.around.hasModule('proxy_hcheck')
      ? type(value, call)
      : { message: `${call.name} needs mod_proxy_hcheck, which is not loaded; add "LoadModule proxy_hcheck_module"` };

export const workerParameters: () => Parameters = once(() => ({
  acquire: positiveDuration,
  addressttl: unless(/^-1$/, duration),
  connectiontimeout: positiveDuration,
  disablereuse: onOff,
  enablereuse: onOff,
  flusher: shorterThan(16),
  flushpackets: oneOf('On Off Auto'),
  flushwait: number(0, 1_000),
  iobuffersize: bufferSize,
  keepalive: onOff,
  lbset: number(0, 99),
  loadfactor: satisfying(
    (value) => Number.parseFloat(value) >= 1 && Number.parseFloat(value) < 100.01,
    'a number from 1 to 100',
  ),
  max: number(0),
  min: number(0),
  ping: positiveDuration,
  receivebuffersize: bufferSize,
  redirect: shorterThan(64),
  responsefieldsize: number(0),
  retry: number(0),
  route: shorterThan(64),
  secret: shorterThan(64),
  smax: number(0),
  status: matching(/^(?:[+-]?[CDEFGHINORSU])*$/i, 'letters such as D, S, I, H, R, E or N, each with + or -'),
  timeout: number(1),
  ttl: number(1),
  upgrade: shorterThan(16),
  ...Object.fromEntries(Object.entries(healthParameters()).map(([key, type]) => [key, needingHealthChecks(type)])),
}));

export const balancerParameters: () => Parameters = once(() => ({
  failonstatus: pieces(/[^,]+/g, number(100, 599)),
  failontimeout: onOff,
  forcerecovery: onOff,
  growth: number(1, 100),
  lbmethod: unless(/^cluster_/, provided('byrequests bytraffic bybusyness heartbeat', 'seldom')),
  maxattempts: number(0),
  nofailover: onOff,
  nonce: shorterThan(37),
  scolonpathdelim: onOff,
  stickysession: anything,
  stickysessionsep: matching(/^(?:.|off)$/i, 'one character, or Off'),
  timeout: number(1),
}));
