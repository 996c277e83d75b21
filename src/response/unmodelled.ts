import { fileNameMatcher } from '../apache/wildcards';
import type { Node } from '../load/effective-config';
import { titleOf } from '../load/node-queries';
import { isUnder } from '../routing/prefix-index';
import type { Span } from '../source/source';
import type { Pass } from './pass';
import type { Doubt } from './response';
import { concat, keywordOf, type Layer, moduleSettings, unlessEmpty } from './scope';

/** Directives that can map, redirect or refuse any request, in ways that are not modelled. */
const TAKE_ANY =
  /^(?:passenger(?:enabled|appr|baseuri)\w*|ra(?:ck|ils)baseuri|luahook\w+|luamaphandler|luaquickhandler|perl(?:trans|maptostorage|access|fixup|init|headerparser)handler|python(?:trans|access)handler|wsgiscriptaliasmatch|jkmountfile|allowmethods|dav|checkspelling|sslrequire|sslverifyclient|secruleengine|proxyexpressenable|mdrequirehttps|script|action|mono(?:applications|autoapplication)|weblogic\w+)$/;

const isSwitchedOff = (line: Node): boolean =>
  /^(?:off|none|disabled|optional\w*|detectiononly)$/.test(keywordOf(line) ?? '');

function mayTake(line: Node, { uri, exchange, handler, type }: Pass): boolean {
  const first = line.syntax.values[0] ?? '';
  if (line.key === 'wsgiscriptalias') return isUnder(uri, first);
  if (line.key === 'jkmount')
    return line.args.length < 2 || fileNameMatcher(first.replace('|', ''))(uri) || uri === first.split('|')[0];
  if (line.key === 'userdir') return uri.startsWith('/~');
  if (line.key === 'remoteipheader') return exchange.headers.has(first.toLowerCase());
  if (line.key === 'action')
    return first.toLowerCase() === (handler ?? type) || (first.includes('/') && !first.includes('x-'));
  return true;
}

const BY_REQUEST = ['wsgiscriptalias', 'jkmount', 'userdir', 'remoteipheader'];

const linesOf = (layer: Layer): readonly Node[] =>
  layer.allOf([...layer.keys].filter((key) => BY_REQUEST.includes(key) || TAKE_ANY.test(key)));

/** A later line that switches one off takes the earlier ones with it. */
const linesIn = moduleSettings(
  (layer) => unlessEmpty(linesOf(layer)),
  (base, over) =>
    concat(
      base.filter(({ key }) => !over.some((line) => line.key === key && isSwitchedOff(line))),
      over,
    ),
);

const isWithin = (span: Span, line: Node): boolean =>
  span.source === line.source && span.start >= line.start && span.start <= line.end;

const unreadIn = moduleSettings((layer): readonly Doubt[] | undefined => {
  const { config, section, path, lines } = layer;
  const vhost = lines[0]?.parent;
  const owner = section ?? (path === undefined ? vhost : undefined);
  if (!config.incomplete.has(owner) || config.lacksOnlyTls.has(owner)) return undefined;
  const line = lines.find((each) =>
    config.problems.some(({ kind, at }) => kind === 'unread-include' && isWithin(at, each)),
  );
  const kind = owner || path !== undefined ? 'unread' : 'main';
  return [
    {
      kind,
      question: 'what the text that was not read holds',
      remedy: 'supply it with --path-map or --env',
      line: line ?? owner,
    },
  ];
}, concat);

/** Notes what is in force and could change the response, but is beyond the model or was not read. */
export function doubtUnmodelled(pass: Pass): undefined {
  const { scope, exchange } = pass;
  for (const doubt of unreadIn(scope) ?? []) exchange.doubt(doubt);
  for (const line of linesIn(scope) ?? [])
    if (!isSwitchedOff(line) && mayTake(line, pass))
      exchange.doubt({ kind: 'value', question: `what ${titleOf(line)} does with it`, line });
}
