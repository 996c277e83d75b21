import type { Node } from '../load/effective-config';
import { firstValue, isOn, valuesOf } from '../load/node-queries';
import type { Model } from './model';
import type { Server } from './servers';
import { effectiveLine, effectiveLines } from './settings';
import { speaksTls } from './tls';
import { isManaged } from './tls-certificates';

// The handshake is made with one vhost's TLS settings, and then the Host header may choose another.

/** How a client proves who it is. These must agree under every policy but `insecure`. */
const CLIENT_KEYS = `sslverifyclient sslverifydepth sslcacertificatefile sslcacertificatepath sslcadnrequestfile
  sslcadnrequestpath sslcarevocationfile sslcarevocationpath sslcarevocationcheck sslocspenable
  sslocspdefaultresponder sslocspoverrideresponder sslsrpverifierfile sslopensslconfcmd`;
/** And these too under `secure`, the default. */
const SERVER_KEYS = 'sslcertificatefile sslcertificatekeyfile sslprotocol sslciphersuite';

/** A line that says what would hold without it. */
const DEFAULT =
  /^(?:ssl(?:verifyclient|carevocationcheck) none|sslverifydepth 1|sslocsp(?:enable|overrideresponder) off)$/i;

/** SSLv3 is left out, as it is from every current OpenSSL. */
const PROTOCOLS = ['tlsv1', 'tlsv1.1', 'tlsv1.2', 'tlsv1.3'];

function protocolsOf(line: Node | undefined): string {
  let enabled = line ? [] : PROTOCOLS;
  for (const { value } of line?.args ?? []) {
    const name = value.replace(/^[+-]/, '').toLowerCase();
    const named = PROTOCOLS.filter((each) => name === 'all' || name === each);
    if (value[0] === '-') enabled = enabled.filter((each) => !named.includes(each));
    else enabled = value[0] === '+' ? [...enabled, ...named] : named;
  }
  return PROTOCOLS.filter((each) => enabled.includes(each)).join();
}

/** One spelling for each value. */
function settingText(key: string, lines: readonly Node[]): string {
  if (key === 'sslprotocol') return protocolsOf(lines[0]);
  const isKeyword = /(?:client|check|enable|overrideresponder)$/.test(key);
  return lines
    .map((line) => (isKeyword ? valuesOf(line).toLowerCase() : valuesOf(line).replace(/^SSL /, '')))
    .filter((value) => !DEFAULT.test(`${key} ${value}`))
    .sort()
    .join('\n');
}

function differ(model: Model, one: Server, other: Server, keys: string): boolean | undefined {
  const verdicts = keys.split(/\s+/).map((key) => {
    const [ours, theirs] = [effectiveLines(model, one, key), effectiveLines(model, other, key)];
    if (settingText(key, ours) === settingText(key, theirs)) return false;
    return [...ours, ...theirs].some(({ unresolved }) => unresolved) ? undefined : true;
  });
  return verdicts.includes(true) || (verdicts.includes(undefined) ? undefined : false);
}

function areIncompatible(model: Model, one: Server, other: Server, policy: string): boolean | undefined {
  if (one.incomplete || other.incomplete) return undefined;
  const [first, second] = [speaksTls(model, one), speaksTls(model, other)];
  if (first === undefined || second === undefined) return undefined;
  if (first !== second) return true;
  if (policy === 'authonly') return differ(model, one, other, CLIENT_KEYS);
  const found = differ(model, one, other, `${CLIENT_KEYS} ${SERVER_KEYS}`);
  // mod_md may or may not give them the same certificate.
  return found || (isManaged(model, one) === false && isManaged(model, other) === false ? found : undefined);
}

/** Whether 2.4.72 answers 421. With no SNI the handshake is the default vhost's, and the same test is made. */
export function isMisdirected(model: Model, handshakeServer: Server, requestServer: Server): boolean | undefined {
  if (handshakeServer === requestServer || model.series !== '2.4') return false;
  const line = model.mainLines('sslvhostsnipolicy').at(-1);
  if (line?.unresolved) return undefined;
  const policy = firstValue(line)?.toLowerCase() ?? 'secure';
  if (policy === 'strict' || policy === 'insecure') return policy === 'strict';
  const found = areIncompatible(model, handshakeServer, requestServer, policy);
  return found && model.isPartial ? undefined : found;
}

/** Whether a client that sends no SNI to a name-based address gets 403. This comes before the test for 421. */
export const demandsSni = (model: Model, handshakeServer: Server, requestServer: Server): boolean =>
  [handshakeServer, requestServer].some((server) => isOn(effectiveLine(model, server, 'sslstrictsnivhostcheck')));
