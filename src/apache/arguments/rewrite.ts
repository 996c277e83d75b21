import { didYouMean, quote } from '../../text';
import { splitRewriteArguments } from '../redirect-syntax';
import type { Call, Check, Table, Type } from './call';
import { firstOf, judge, judgePiece, list, takes } from './checks';
import { condition, pattern } from './languages';
import { after, anything, matching, oneOf, pieces, provided, refuse, status, unless, words } from './types';

const RULE_FLAGS = `B BCTLS BNE BNP C CO DPI E END F G H L N NC NE NS P PT QSA QSD QSL R S T UNC UnsafeAllow3F
  UnsafePrefixStat`;
const LONG_RULE_FLAGS = `backrefescaping backrefernoplus chain cookie discardpath env forbidden gone handler last next
  nocase noescape nosubreq proxy passthrough qsappend qsdiscard qslast redirect skip type`;

function flag(short: string, long: string): Type {
  const known = new Set(words(`${short} ${long}`.toLowerCase()));
  return (written, call) => {
    const [, name = '', value = ''] = /^([^=]*)=?(.*)$/s.exec(written.trim()) ?? [];
    const key = name.toLowerCase();
    const isRule = call.key === 'rewriterule';
    // Apache lets any flag pass that starts with a D.
    if (!known.has(key) && !(isRule && key[0] === 'd')) {
      if (name === '') return { message: `${call.name} has an empty flag; remove the comma or brackets too many` };
      const guess = /^R?\d{3}$/i.test(name) ? `; did you mean "R=${name.slice(-3)}"?` : '';
      const remedy =
        guess ||
        (name.length > 3 && didYouMean(name, words(`${short} ${long}`))) ||
        `; use one of ${words(short).join(' ')}`;
      return { message: `${call.name} has no flag ${quote(name.toUpperCase())}${remedy}` };
    }
    if (key === 'bne' && value === '') return refuse(name, call, 'list the characters not to escape, as in BNE=/');
    return (key === 'r' || key === 'redirect') && /^\d/.test(value) ? status(value, call) : undefined;
  };
}

function flags(short: string, long: string): Type {
  const eachFlag = pieces(/(?<=^\[|,)[^,]*(?=,|\]$)/g, flag(short, long));
  return (value, call) =>
    /^\[.*\]$/s.test(value)
      ? eachFlag(value, call)
      : {
          message: `${quote(value)} stands where [flags] belong; write flags without spaces, and quote an argument that has them`,
        };
}

/** mod_rewrite splits the line itself, and drops all that follows the third argument. */
const ownArguments =
  (typesFor: (first: string) => readonly Type[]): Check =>
  (call: Call) => {
    const line: Type = (text) => {
      const values = splitRewriteArguments(text);
      if (values.length < 2) {
        const message = `${call.name} takes two arguments before its flags; add the missing one`;
        // After a closing quote, Apache takes the second for empty.
        return /^(["']).*\1$/s.test(text) ? { message, severity: 'warning' } : { message };
      }
      let end = 0;
      const complaints = typesFor(values[0] as string).map((type, index) => {
        const value = values[index];
        if (value === undefined) return undefined;
        const start = text.indexOf(value, end);
        end = start + value.length;
        return judgePiece(value, start, type, call);
      });
      // Wrong flags come first: they often show that a space has split the pattern.
      return firstOf(complaints.reverse(), (complaint) => complaint);
    };
    return judge(call.rest(0), line, call);
  };

const COMPARISON = /^(?:[<>=].|-(?:[fsdxhLlUF]$|(?:[lg][te]|eq|ne).))/s;

const mapSource: Type = (value, call) => {
  if (/^dbm(?!:|=[^:]*:)/i.test(value)) return refuse(value, call, 'write dbm:FILE or dbm=TYPE:FILE');
  if (/^(?:fast)?dbd:/i.test(value) && !call.around.hasModule('dbd'))
    return refuse(value, call, 'mod_dbd is not loaded, so add "LoadModule dbd_module"');
  const type = /^(\w{2,}):/.exec(value)?.[1];
  if (type) {
    const complaint = judgePiece(type, 0, oneOf('txt rnd dbm int prg dbd fastdbd'), call);
    if (complaint) return complaint;
  }
  const internal = after(/^int:/i, provided('tolower toupper escape unescape', 'seldom'));
  return /^int:/i.test(value) ? internal(value, call) : undefined;
};

export function rewrite(): Table {
  const negatable = (type: Type): Type => after(/^!/, type);
  const conditionFlags = flags('NC OR NV', 'nocase ornext novary');
  const rule = [negatable(pattern), anything, flags(RULE_FLAGS, LONG_RULE_FLAGS)];
  const test = [anything, negatable(unless(COMPARISON, pattern)), conditionFlags];
  const expression = [anything, negatable(condition), conditionFlags];
  const option = oneOf(
    `Inherit InheritBefore InheritDown InheritDownBefore IgnoreInherit AllowNoSlash AllowAnyURI MergeBase
    IgnoreContextInfo LegacyPrefixDocRoot UnsafePrefixStat`,
  );
  return {
    RewriteRule: ownArguments(() => rule),
    RewriteCond: ownArguments((first) => (first.toLowerCase() === 'expr' ? expression : test)),
    RewriteOptions: list(pieces(/[^\s"']+/g, unless(/^maxredirects=/i, option))),
    RewriteBase: takes(matching(/^\//, 'a URL path that starts with "/"')),
    RewriteMap: takes(anything, mapSource),
  };
}
