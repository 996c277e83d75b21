import type { Table, Type } from './call';
import { each, takes } from './checks';
import { duration, matching, number, oneOf, onOff, parameter, refuse } from './types';

/** `20`, `20,MinRate=500` or `20-40,MinRate=500` */
const readTimeout: Type = (value, call) => {
  const [, least, most, rate] = /^\+?(\d+)(?:(?:-\+?(\d+))?,minrate=\+?(\d+))?$/i.exec(value) ?? [];
  if (least === undefined) return refuse(value, call, 'write 20, or 20-40,MinRate=500 with no spaces');
  if (Number(rate) === 0) return refuse(value, call, 'write a MinRate above 0');
  return Number(most) > 0 && Number(most) <= Number(least)
    ? refuse(value, call, 'make the second time longer than the first')
    : undefined;
};

export const reqtimeout = (): Table => ({
  RequestReadTimeout: each(parameter({ handshake: readTimeout, header: readTimeout, body: readTimeout })),
});

export const http2 = (): Table => ({
  'H2CopyFiles H2Direct H2EarlyHints H2ModernTLSOnly H2OutputBuffering H2ProxyRequests H2Push H2Upgrade H2WebSockets':
    takes(onOff),
  'H2MaxSessionStreams H2MaxWorkers H2MinWorkers': takes(number(1)),
  'H2StreamMaxMemSize H2WindowSize': takes(number(1_024)),
  'H2MaxWorkerIdleSeconds H2StreamTimeout': takes(duration),
  'H2MaxDataFrameLen H2MaxHeaderBlockLen H2MaxStreamErrors H2PushDiarySize': takes(number(0)),
  H2Padding: takes(number(0, 8)),
});

export const cgi = (): Table => ({ CGIScriptTimeout: takes(duration) });

export const cgid = (): Table => ({ CGIDScriptTimeout: takes(duration) });

export const usertrack = (): Table => ({
  CookieDomain: takes(matching(/^\..*\./s, 'a domain with a dot first and another inside, such as .example.com')),
  CookieSameSite: takes(oneOf('None Lax Strict')),
  CookieStyle: takes(oneOf('Netscape Cookie Cookie2 RFC2109 RFC2965')),
});
