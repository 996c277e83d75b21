import { directiveNames, factsOf } from '../apache/directives';
import { thirdPartyModuleOf } from '../apache/third-party';
import { nearest } from '../text';
import { holdsUnknown } from './placeholders';

const MOST_LINES = 400;
const MOST_GUESSES = 5;

/** A line that is no comment and continues no other: its first word, and the rest. */
const LINE = /^(?<!\\\r?\n)[ \t\ufeff]*([^\s#;][^\s=>]{0,80})([^\n]*)/gm;
/** Other programs have settings of these names too. */
const COMMON_WORDS =
  /^(?:user|group|port|listen|timeout|include|loglevel|pidfile|lockfile|allow|deny|order|options|header|alias|use|define|error|require|action|script|protocols?|example|anonymous|session|maxclients|startservers|m(?:in|ax)spareservers|maxrequestsperchild|keepalive|bindaddress|setenv|redirect)$/;
/** ProFTPD and CUPS took over Apache's syntax and many of its names. */
const RELATIVES =
  /^(?:<(?:global|anonymous|policy)|defaultroot|defaultserver|serverident|requirevalidshell|allowoverwrite|tlsengine|browsing|webinterface|defaultauthtype)$/;

let allNames: string[] | undefined;

function isMisspelt(key: string): boolean {
  allNames ??= directiveNames('2.4');
  return key.length > 7 && nearest(key, allNames, 2) !== undefined;
}

/** Whether a file of unknown origin is Apache configuration, to judge by the names that its lines start with. */
export function looksLikeApache(text: string): boolean {
  const ours = new Set<string>();
  const others = new Set<string>();
  let hasOwnName = false;
  let isCapitalised = true;
  let count = 0;
  for (const [, name = '', rest = ''] of text.matchAll(LINE)) {
    if (count++ > MOST_LINES) break;
    const key = name.toLowerCase();
    if (key.startsWith('</') || ours.has(key) || others.has(key) || /^\{[{%]|^<%/.test(key) || holdsUnknown(name))
      continue;
    if (RELATIVES.test(key)) return false;
    const isOtherSyntax = /^\s*=/.test(rest) || (/[;{]\s*$/.test(rest) && name === key);
    const isKnown = !isOtherSyntax && (factsOf(key) !== undefined || (others.size < MOST_GUESSES && isMisspelt(key)));
    const isThirdParty =
      !isOtherSyntax && !isKnown && (name !== key || key.startsWith('php_')) && thirdPartyModuleOf(key);
    (isKnown || isThirdParty ? ours : others).add(key);
    hasOwnName ||= (isKnown && !COMMON_WORDS.test(key)) || (Boolean(isThirdParty) && !key.startsWith('sec'));
    isCapitalised &&= name !== key;
    // A script or a manual that quotes a configuration starts in its own language.
    if (ours.size === 0 && !/^<?[A-Z]\w+$/.test(name)) return false;
  }
  if (!hasOwnName)
    return ours.size > 0 && others.size === 0 && isCapitalised && ![...ours].every((key) => key.startsWith('sec'));
  return ours.size > others.size || ours.has('<virtualhost');
}
