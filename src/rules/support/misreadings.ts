import { isFilePattern } from '../../apache/wildcards';
import { titleOf } from '../../load/node-queries';
import { requiredTextsOf } from '../../patterns/required';
import type { Test } from './path-patterns';

const REGEX_SIGNS = /^\^|\$$|\(\.[*+]\)|\(.*\|.*\)|\[\^\/\][*+]/;

/** What a plain `Redirect`, `Alias` or section makes of a regular expression or a wildcard. */
function asPlainText({ line, text, pattern, condition }: Test): string | undefined {
  if (pattern || condition) return undefined;
  const isSection = line.key[0] === '<';
  // Among wildcards, a backslash does protect a dot.
  const hasEscape = /\\\./.test(text) && !(isSection && isFilePattern(text)) && !/^[a-z]:/i.test(text);
  if (!REGEX_SIGNS.test(text) && !hasEscape && (isSection || !/(?:\/|\.)\*(?:\.\w+)?$/.test(text))) return undefined;
  const name = titleOf(line).replace(/^Redirect\w+/, 'Redirect');
  const other = isSection ? name.replace('>', 'Match>') : `${name}Match`;
  return `is plain text to ${titleOf(line)}, not a regular expression, so it matches only those very characters; use ${other}`;
}

function asQuery({ subject, text, pattern, rule, line }: Test): string | undefined {
  if (subject === 'query')
    return /^\^?\\\?/.test(text) && pattern?.prefix[0] === '?'
      ? 'starts with "?", which is no part of QUERY_STRING; leave it out'
      : undefined;
  if (subject !== 'path' && subject !== 'rule') return undefined;
  const spellsQuery = pattern
    ? requiredTextsOf(pattern).some(
        ({ bytes }) =>
          /\?[\w-]+=/.test(bytes) || (bytes.includes('?') && rule?.substitution !== undefined && text.includes('=')),
      ) || /\.(?:php|aspx?|html?|cgi|pl|jsp|cfm)\?[\w-]+=/.test(text)
    : /\?[\w-]+=/.test(text);
  const remedy =
    line.key[0] === '<'
      ? 'test it with <If "%{QUERY_STRING} …">'
      : `test it with RewriteCond %{QUERY_STRING}${rule ? '' : ' and a RewriteRule'}`;
  return spellsQuery
    ? `spells out a query string, but is matched against the path alone, so that request does not match; ${remedy}`
    : undefined;
}

function asHost({ subject, text, pattern, universe, area }: Test): string | undefined {
  if ((subject !== 'path' && subject !== 'rule') || universe === 'any') return undefined;
  const start = text
    .replace(/^\^?(?:\(www\\?\.\)\?)?/, '')
    .replaceAll('\\', '')
    .toLowerCase();
  const isOwn = area.site.server.names.some(
    ({ pattern: name, form }) =>
      form === 'host' && name.includes('.') && (start === `${name}$` || start.startsWith(`${name}/`)),
  );
  const isUrl =
    /^https?\??:\/\/[a-z(]/.test(start) &&
    (pattern !== undefined || area.site.model.config.all('proxyrequests').length === 0);
  return isOwn || isUrl || /^www\.[\w-]+\.[a-z.]{2,}(?:\/?\$?$|\/\(\.\*\))/.test(start)
    ? 'spells out a host, but is matched against the path alone, so that request does not match; leave the host out, or test it with RewriteCond %{HTTP_HOST}'
    : undefined;
}

/** A rule that refuses an escape means to, as it catches one that was escaped twice. */
function asEscape({ subject, text, rule, condition, line, pattern }: Test): string | undefined {
  const isPath =
    (subject === 'path' || subject === 'rule') &&
    !condition &&
    line.key[0] !== '<' &&
    (!rule || rule.substitution !== undefined);
  const required = pattern ? requiredTextsOf(pattern).map(({ bytes }) => bytes) : [text];
  const found = isPath ? /%20|(?:%[c-e][\da-f])(?:%[89ab][\da-f])+/i.exec(required.join('/'))?.[0] : undefined;
  return (
    found &&
    `has the escape ${found}, but is matched against the decoded path, so that request does not match; write the character itself${found === '%20' ? ', in quotes' : ''}`
  );
}

/** Why the line matches something other than it spells out, to follow its text in a message. */
export const misreadingOf = (test: Test): string | undefined =>
  asQuery(test) ?? asHost(test) ?? asPlainText(test) ?? asEscape(test);
