import { quote } from '../../text';
import { isUrl } from '../redirect-syntax';
import { listenAddress, port, serverName, vhostAddress } from './addresses';
import type { Check, Table, Type } from './call';
import { all, each, judgeEach, list, notTogether, since24, takes } from './checks';
import { template } from './languages';
import { coreLogging } from './logging';
import { coreSections } from './sections';
import {
  after,
  anything,
  bufferSize,
  byteSize,
  digits,
  duration,
  leadingNumber,
  matching,
  number,
  oneOf,
  onOff,
  pieces,
  provided,
  recently,
  refuse,
  signed,
  status,
  unless,
} from './types';

const OPTIONS = 'Indexes Includes IncludesNOEXEC FollowSymLinks SymLinksIfOwnerMatch ExecCGI MultiViews None All';

const isSigned = (value: string): boolean => value[0] === '+' || value[0] === '-';
const isAllOrNone = (value: string): boolean => /^[+-]?(?:none|all)$/i.test(value);

const optionSigns: Check = ({ args }) => {
  const late = args.find(({ value }, index) => isAllOrNone(value) && (index > 0 || isSigned(value)));
  if (late)
    return { word: late, message: `${quote(late.value)} may only stand first and without + or -; move or remove it` };
  const firstSigned = args.findIndex(({ value }) => isSigned(value));
  if (firstSigned < 0) return undefined;
  // After "All" or "None", plain options may come before the signed ones.
  const word = args.slice(isAllOrNone(args[0]?.value ?? '') ? firstSigned : 0).find(({ value }) => !isSigned(value));
  return (
    word && { word, message: `${quote(word.value)} has no + or -, but other options do; give all a sign, or none` }
  );
};

function override(): Type {
  const kind = oneOf('None All AuthConfig FileInfo Indexes Limit Options', 'Nonfatal');
  const options = recently(after(/^options=/i, pieces(/[^,]+/g, oneOf(OPTIONS, 'RunScripts'))));
  return (value, call) => {
    if (/^options=/i.test(value)) return options(value, call);
    if (/^nonfatal$/i.test(value)) return refuse(value, call, 'write Nonfatal=Override, =Unknown or =All');
    return kind(value.replace(/=.*/s, ''), call);
  };
}

const noneStandsAlone: Check = ({ name, args }) => {
  const word = args.length > 1 ? args.find(({ value }) => value.toLowerCase() === 'none') : undefined;
  return word && { word, message: `${name} takes "None" only on its own; remove it or the rest` };
};

/** A URL for 401 is dropped unread. */
const errorDocument: Check = (call) => {
  const [code = '', target = ''] = call.args.map(({ value }) => value);
  const isDropped = leadingNumber(code) === 401 && isUrl(target) && !target.includes(' ');
  return takes(status, isDropped ? anything : template)(call);
};

const variableName: Type = (value) =>
  value.includes(':') ? { message: `${quote(value)} has a ":", which no variable's name may; rename it` } : undefined;

const MUTEXES = `default mpm-accept authdigest-client authdigest-opaque authn-socache cache-socache dav_fs-lockdb ldap-cache
  lua-ivm-shm proxy proxy-balancer-shm rewrite-map ssl-cache ssl-stapling ssl-stapling-refresh watchdog-callback`;

const mutex: Check = (call) => {
  const mechanism = oneOf('default none file fcntl flock posixsem pthread sem sysvsem', 'yes no');
  return (
    takes((value) => mechanism(value.replace(/:.*/s, ''), call))(call) ??
    judgeEach(call.args.slice(1), unless(/^omitpid$/i, provided(MUTEXES, 'often')), call)
  );
};

export const core = (): Table => ({
  ...coreSections(),
  ...coreLogging(),
  Listen: takes(listenAddress),
  NameVirtualHost: (call) => (call.series === '2.4' ? undefined : each(vhostAddress)(call)),
  Port: takes(port),
  ServerName: takes(serverName),
  'Define UnDefine': takes(variableName),
  Options: all(each(signed(oneOf(OPTIONS, 'RunScripts'))), optionSigns),
  AllowOverride: each(override()),
  AllowOverrideList: noneStandsAlone,
  ErrorDocument: errorDocument,
  SetHandler: takes(template),
  FileETag: each(unless(/^(?:all|none)$/i, signed(oneOf('INode MTime Size Digest', 'LMTime LastModified')))),
  AcceptPathInfo: takes(oneOf('On Off Default')),
  AllowEncodedSlashes: takes(oneOf('On Off NoDecode')),
  HostnameLookups: takes(oneOf('On Off Double')),
  ServerSignature: takes(oneOf('On Off EMail')),
  ServerTokens: takes(oneOf('Full OS Minimal Min Minor Major Prod ProductOnly')),
  TraceEnable: takes(oneOf('On Off Extended')),
  UseCanonicalName: takes(oneOf('On Off DNS')),
  'EnableMMAP EnableSendfile ProtocolsHonorOrder UseCanonicalPhysicalPort': takes(onOff),
  CGIVar: takes(matching(/^REQUEST_URI$/, 'REQUEST_URI'), oneOf('original-uri current-uri')),
  HttpProtocolOptions: all(
    list(oneOf('Strict Unsafe RegisteredMethods LenientMethods Allow0.9 Require1.0')),
    notTogether(/^strict$/i, /^unsafe$/i),
    notTogether(/^registeredmethods$/i, /^lenientmethods$/i),
    notTogether(/^allow0\.9$/i, /^require1\.0$/i),
  ),
  RegexDefaultOptions: each(unless(/^none$/i, signed(oneOf('ICASE DOTALL DOLLAR_ENDONLY', 'EXTENDED')))),
  Mutex: mutex,
  KeepAliveTimeout: since24(takes(duration)),
  LimitXMLRequestBody: all(takes(number(0)), takes(recently(byteSize))),
  LimitRequestBody: takes(byteSize),
  'ReadBufferSize FlushMaxThreshold': takes(digits),
  FlushMaxPipelined: takes(unless(/^-1$/, digits)),
  'LimitRequestLine LimitRequestFields LimitRequestFieldSize MaxMemFree ThreadStackSize': takes(number(0)),
  LimitInternalRecursion: takes(number(1), number(1)),
  'ListenBackLog ListenCoresBucketsRatio ListenTCPDeferAccept': takes(number(1)),
  'MaxRanges MaxRangeOverlaps MaxRangeReversals': takes(
    matching(/^(?:default|unlimited|none)$|^\s*\+?0*[1-9]/i, 'default, unlimited, none or a number above 0'),
  ),
  'SendBufferSize ReceiveBufferSize': takes(bufferSize),
});
