import { directiveNames, factsOf } from '../apache/directives';
import { thirdPartyModuleOf } from '../apache/third-party';
import { nearest } from '../text';
import { holdsUnknown } from './placeholders';

const MOST_LINES = 400;
const MOST_GUESSES = 5;

/** A line that is no comment and continues no other: its first word, and the rest. */
const LINE = /^(?<!\\\r?\n)[ \t\ufeff]*((?!\/[/*])[^\s#;][^\s=>]{0,80})([^\n]*)/gm;
const TEMPLATE_TAG = /^(?:\{[{%#]|<[%?](?!xml)|\[%)/;
/** Other programs have settings of these names too. */
const COMMON_WORDS =
  /^(?:user|group|port|listen|timeout|include|loglevel|pidfile|lockfile|allow|deny|order|options|header|alias|use|define|error|require|action|script|protocols?|example|anonymous|session|maxclients|startservers|m(?:in|ax)spareservers|maxrequestsperchild|keepalive|bindaddress|setenv|redirect)$/;
/** ProFTPD and CUPS took over Apache's syntax and many of its names. */
const RELATIVES =
  /^(?:<(?:global|anonymous|policy)|defaultroot|defaultserver|serverident|requirevalidshell|allowoverwrite|tlsengine|browsing|webinterface|defaultauthtype)$/;

let allNames: string[] | undefined;

function isMisspelt(name: string): boolean {
  allNames ??= directiveNames('2.4');
  return /^<?[A-Z][A-Za-z]{7,}$/.test(name) && nearest(name, allNames, 2) !== undefined;
}

/** `own`: only Apache has such a line. `common`: others do too. `foreign`: Apache has none. */
type Evidence = 'own' | 'common' | 'foreign';

function evidenceOf(name: string, rest: string, mayGuess: boolean): Evidence {
  const key = name.toLowerCase();
  if (/^\s*=/.test(rest) || (name === key && /[;{]$/.test(rest.trimEnd()))) return 'foreign';
  if (factsOf(key)) return COMMON_WORDS.test(key) ? 'common' : 'own';
  const module = name !== key || key.startsWith('php_') ? thirdPartyModuleOf(key) : undefined;
  // ModSecurity's rules are written for other servers too.
  if (module) return module === 'security2' ? 'common' : 'own';
  return mayGuess && isMisspelt(name) ? 'own' : 'foreign';
}

/** Whether a file of unknown origin is Apache configuration, to judge by the names that its lines start with. */
export function looksLikeApache(text: string): boolean {
  const seen = new Set<string>();
  const count = { own: 0, common: 0, foreign: 0 };
  let lines = 0;
  for (const [, name = '', rest = ''] of text.matchAll(LINE)) {
    if (lines++ > MOST_LINES) break;
    if (name.startsWith('</') || seen.has(name) || TEMPLATE_TAG.test(name) || holdsUnknown(name)) continue;
    const evidence = evidenceOf(name, rest, count.foreign < MOST_GUESSES);
    // A script or a manual that quotes a configuration starts in its own language.
    const startsForeign = evidence === 'foreign' && seen.size === 0 && !/^<[A-Z]|^[A-Z]\w*[a-z][A-Z]\w*$/.test(name);
    if (startsForeign || RELATIVES.test(name.toLowerCase())) return false;
    seen.add(name);
    count[evidence]++;
  }
  const { own, common, foreign } = count;
  if (own === 0) return common > 0 && foreign === 0 && [...seen].every((name) => /^[A-Z]/.test(name));
  return own + common > foreign || seen.has('<VirtualHost');
}
