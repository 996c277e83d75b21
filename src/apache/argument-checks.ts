import type { Word } from '../../grammar/config/ast';
import { didYouMean, listOf, quote } from '../text';
import { canonicalIp, couldResolve, isIpv6, isPort, splitAddress, splitServerName } from './address-syntax';
import { isUrl, rewriteFlags, splitRedirect, splitRewriteArguments } from './redirect-syntax';
import { regexFault } from './regex';
import type { Series } from './versions';

/** One directive, as much of it as its module looks at. */
export interface Call {
  readonly name: string;
  readonly key: string;
  readonly args: readonly Word[];
  readonly series: Series;
  /** It stands, or may stand, in `<Location>` or its like. */
  readonly perDirectory: boolean;
  /** The arguments as written, up to the last of `args`. */
  rawText(): string;
}

/** Why Apache refuses a line. */
export interface Fault {
  readonly message: string;
  readonly word?: Word | undefined;
}

type Check = (call: Call) => Fault | undefined;

const words = (text: string): string[] => text.trim().split(/\s+/);

/** Each argument must be one of the choices, once `strip` is taken off it. */
function oneOf(choices: string, strip?: RegExp): Check {
  const names = words(choices);
  const known = new Set(names.map((name) => name.toLowerCase()));
  const bare = ({ value }: Word): string => (strip ? value.replace(strip, '') : value);
  return ({ name, args }) => {
    const word = args.find((each) => !known.has(bare(each).toLowerCase()));
    if (!word) return undefined;
    const guess = names.length > 4 ? didYouMean(bare(word), names) : '';
    return { word, message: `${name} does not take ${quote(word.value)}${guess || `; use ${listOf(names, 'or')}`}` };
  };
}

function regexCheck(pattern: string | undefined, word: Word | undefined): Fault | undefined {
  const fault = pattern === undefined ? undefined : regexFault(pattern);
  return fault ? { word, message: `${quote(pattern ?? '')} is not a regular expression: ${fault}` } : undefined;
}

const firstIsRegex: Check = ({ args }) => regexCheck(args[0]?.value, args[0]);

const pathSection: Check = ({ name, key, args, series }) => {
  const tilde = args[0]?.value === '~' ? 1 : 0;
  const word = args[tilde + 1];
  if (word && series !== '1.3') {
    return { word, message: `${name}> takes one path, and ${quote(word.value)} is a second; quote a path with spaces` };
  }
  return tilde || key.endsWith('match') ? regexCheck(args[tilde]?.value, args[tilde]) : undefined;
};

function addressFault(word: Word, series: Series): Fault | undefined {
  const parts = splitAddress(word.value);
  const written = quote(word.value);
  if (!parts)
    return { word, message: `${written} is not a valid address; write address:port, with a port from 1 to 65535` };
  if (parts.host === undefined)
    return { word, message: `${written} is a port with no address; write "*:${parts.port}"` };
  if (series === '1.3' && isIpv6(parts.host)) {
    return { word, message: `${written} is not an address that Apache 1.3 can read; it takes IPv4 and a port number` };
  }
  return undefined;
}

const addresses: Check = ({ args, series }) => {
  for (const word of args) {
    const fault = word.value === '' || word.value === '*:80' ? undefined : addressFault(word, series);
    if (fault) return fault;
  }
  return undefined;
};

const listen: Check = ({ args: [word], series }) => {
  const parts = word && splitAddress(word.value);
  if (!word || (parts?.host === undefined && parts?.port)) return undefined;
  const host = parts?.host;
  if (host === undefined || (series === '1.3' && isIpv6(host))) return addressFault(word, series);
  if (typeof parts?.port !== 'number')
    return { word, message: `${quote(word.value)} has no port number; add one, such as ":80"` };
  if (host === '*' || canonicalIp(host) || (couldResolve(host) && host !== '_default_')) return undefined;
  return {
    word,
    message: `${quote(host)} is neither an IP address nor a host name; write the port alone for every address`,
  };
};

function portFault(word: Word | undefined, port: number | undefined): Fault | undefined {
  if (!word || port === undefined || isPort(port)) return undefined;
  return { word, message: `${quote(word.value)} has no port from 1 to 65535 where Apache expects one; correct it` };
}

const optionNames = oneOf(
  'Indexes Includes IncludesNOEXEC FollowSymLinks SymLinksIfOwnerMatch ExecCGI MultiViews RunScripts None All',
  /^[+-]/,
);

const options: Check = (call) => {
  const signed = ({ value }: Word): boolean => value[0] === '+' || value[0] === '-';
  const whole = ({ value }: Word): boolean => /^[+-]?(?:none|all)$/i.test(value);
  const late = call.args.find((word, index) => whole(word) && (index > 0 || signed(word)));
  const mixed = call.args.some(signed) && call.args.find((word) => !signed(word) && !whole(word));
  return (
    optionNames(call) ??
    (late && {
      word: late,
      message: `${quote(late.value)} may only stand first and without + or -; move or remove it`,
    }) ??
    (mixed
      ? { word: mixed, message: `${quote(mixed.value)} has no + or -, but other options do; give all a sign, or none` }
      : undefined)
  );
};

const allowOrDeny: Check = ({ name, args, series }) => {
  const [from] = args;
  if (from?.value.toLowerCase() !== 'from')
    return { word: from, message: `${name} must be followed by "from"; add it` };
  const word = series === '2.4' ? args.find(({ value }) => value.includes('#')) : undefined;
  return word && { word, message: `${quote(word.value)} is not a host or an address; remove it` };
};

const requireArguments: Check = ({ args: [provider, ...rest] }) => {
  if (provider?.value === 'all') {
    if (rest.length === 1 && rest[0]?.quote === 'none' && /^(?:granted|denied)$/i.test(rest[0].value)) return undefined;
    return { word: rest[1] ?? rest[0], message: '"Require all" takes just "granted" or "denied"; write one of them' };
  }
  const word = provider?.value === 'ip' ? rest.find(({ value }) => !/^[\da-f.:/]+$/i.test(value)) : undefined;
  return word && { word, message: `${quote(word.value)} is not an IP address or network; "Require host" takes names` };
};

const redirect: Check = ({ name, key, args, perDirectory }) => {
  const { status, sendsElsewhere, source, target } = splitRedirect(args);
  if (status === undefined && args.length === 3) {
    return {
      word: args[0],
      message: `${quote(args[0]?.value ?? '')} is not a status; use permanent, temp, seeother, gone or a number`,
    };
  }
  const pattern = key === 'redirectmatch' ? regexCheck(source?.value, source) : undefined;
  if (pattern) return pattern;
  if (!sendsElsewhere)
    return target && { word: target, message: `status ${status} takes no URL; remove ${quote(target.value)}` };
  if (!target) return perDirectory ? undefined : { message: `${name} has no URL to send the client to; add one` };
  if (key === 'redirectmatch' || isUrl(target.value) || target.value.startsWith('/')) return undefined;
  return { word: target, message: `${quote(target.value)} is not a URL; start it with a scheme or "/"` };
};

const RULE_FLAGS = words(`b bctls bne bnp backrefnoplus c chain co cookie dpi discardpath e env end f forbidden g gone h
  handler l last n next nc nocase ne noescape ns nosubreq p proxy pt passthrough qsa qsappend qsd qsdiscard qsl qslast
  r redirect s skip t type unsafeallow3f unsafeprefixstat unc`);
const CONDITION_FLAGS = words('nc nocase or ornext nv novary');

const rewrite: Check = ({ name, key, args, rawText }) => {
  const [first = '', second, flags] = splitRewriteArguments(rawText());
  if (second === undefined) return { message: `${name} takes two arguments before its flags; add the missing one` };
  const word = args.findLast(({ value }) => value === flags);
  if (flags && !/^\[.*\]$/.test(flags)) {
    return {
      word,
      message: `${quote(flags)} stands where [flags] belong; write flags without spaces, and quote an argument that has them`,
    };
  }
  const known = key === 'rewriterule' ? RULE_FLAGS : CONDITION_FLAGS;
  const unknown = [...rewriteFlags(flags).keys()].find((flag) => !known.includes(flag));
  if (unknown) return { word, message: `${name} has no flag ${quote(unknown.toUpperCase())}; correct or remove it` };
  const status = rewriteFlags(flags).get('r') ?? rewriteFlags(flags).get('redirect') ?? '';
  if (/^\d/.test(status) && !/^0*[1-5]\d\d(?!\d)/.test(status))
    return { word, message: `${quote(status)} is not an HTTP status; write one such as R=301` };
  if (key === 'rewriterule') return regexCheck(first.replace(/^!/, ''), args[0]);
  const isComparison = first.toLowerCase() === 'expr' || /^!?[<>=-]/.test(second);
  return isComparison ? undefined : regexCheck(second.replace(/^!/, ''), args[1]);
};

const HEADER_ACTIONS = words('add set setifempty append merge unset echo note edit edit*');

const header: Check = ({ name, key, args }) => {
  const when = key === 'header' && /^(?:always|onsuccess)$/i.test(args[0]?.value ?? '');
  const [action, ...rest] = args.slice(when ? 1 : 0);
  const verb = action?.value.toLowerCase() ?? '';
  if (!HEADER_ACTIONS.includes(verb))
    return { word: action, message: `${name} has no action ${quote(verb)}; use set, append, unset or the like` };
  const needed = verb.startsWith('edit') ? 3 : verb === 'unset' || verb === 'echo' ? 1 : 2;
  if (rest.length < needed) return { message: `"${name} ${verb}" lacks an argument; add it` };
  const word = rest.slice(needed).find(({ value }, index) => index > 0 || !/^(?:early$|env=|expr=)/i.test(value));
  return word && { word, message: `${quote(word.value)} is one argument too many; quote a value that has spaces` };
};

const protocols = oneOf('all SSLv2 SSLv3 TLSv1 TLSv1.1 TLSv1.2 TLSv1.3', /^[+-]/);

/** What each directive checks beyond its number of arguments. */
export const ARGUMENT_CHECKS: ReadonlyMap<string, Check> = new Map<string, Check>([
  ['<virtualhost', addresses],
  ['namevirtualhost', (call) => (call.series === '2.4' ? undefined : addresses(call))],
  ['listen', listen],
  ['port', ({ args: [word] }) => portFault(word, Number.parseInt(word?.value ?? '', 10))],
  [
    'servername',
    ({ args: [word], series }) =>
      series === '1.3' ? undefined : portFault(word, splitServerName(word?.value ?? '').port),
  ],
  ...words('<directory <directorymatch <location <locationmatch <files <filesmatch').map(
    (key) => [key, pathSection] as const,
  ),
  ...words('redirect redirectmatch redirectpermanent redirecttemp').map((key) => [key, redirect] as const),
  ...words('aliasmatch scriptaliasmatch browsermatch browsermatchnocase').map((key) => [key, firstIsRegex] as const),
  [
    'alias',
    ({ args, perDirectory }) =>
      args.length < 2 && !perDirectory
        ? { message: 'Alias takes a URL path and a folder; add the missing one' }
        : undefined,
  ],
  [
    'define',
    ({ args: [word] }) =>
      word?.value.includes(':')
        ? { word, message: `${quote(word.value)} has a ":", which no variable's name may; rename it` }
        : undefined,
  ],
  [
    'errordocument',
    ({ args: [word] }) =>
      /^[1-5]\d\d(?!\d)/.test(word?.value ?? '')
        ? undefined
        : { word, message: `${quote(word?.value ?? '')} is not an HTTP status; put one such as 404 first` },
  ],
  ['options', options],
  ['allowoverride', oneOf('None All AuthConfig FileInfo Indexes Limit Options Nonfatal', /=.*/)],
  ['order', oneOf('allow,deny deny,allow mutual-failure')],
  ['allow', allowOrDeny],
  ['deny', allowOrDeny],
  ['satisfy', oneOf('All Any')],
  ['require', requireArguments],
  ['rewriterule', rewrite],
  ['rewritecond', rewrite],
  ['header', header],
  ['requestheader', header],
  [
    'loglevel',
    oneOf(
      'emerg alert crit error warn notice info debug trace1 trace2 trace3 trace4 trace5 trace6 trace7 trace8',
      /^[^:]*:/,
    ),
  ],
  ['sslengine', oneOf('On Off Optional')],
  ['sslprotocol', protocols],
  ['sslproxyprotocol', protocols],
  ['serversignature', oneOf('On Off EMail')],
  ['servertokens', oneOf('Full OS Minimal Min Minor Major Prod ProductOnly')],
  ['usecanonicalname', oneOf('On Off DNS')],
  ['hostnamelookups', oneOf('On Off Double')],
  ['traceenable', oneOf('On Off Extended')],
  ['enablesendfile', oneOf('On Off')],
  ['enablemmap', oneOf('On Off')],
]);
