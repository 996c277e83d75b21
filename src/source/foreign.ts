import type { Range, SyntaxTree } from '../../grammar/config/ast';
import { factsOf } from '../apache/directives';
import { looksLikeApache } from './recognise';

type Foreign = Range & { readonly message: string };

const NGINX_LINE =
  /^[ \t]*(?:(?:server|http|events|stream)\s{0,9}\{|(?:location|upstream|map) [^\n]{1,200}\{|(?!php_)[a-z]+_[a-z_]+[ \t][^\n]{1,500};[ \t\r]*$)/m;
/** Tags that choose or repeat text, in Jinja, Go, Mustache, ERB, PHP and Perl. One that only gives a value is a placeholder. */
const CONTROL_TAG =
  /\{\{-? *(?:(?:if|else|end|range|with|define|template|block)\b|[#/^]|\$\w+ *:=)[^\n]{0,200}\}\}|\{%[-+]? *(?:if|for|set|include|import|from|extends|block|macro|raw)\b|^[ \t]*\{#|<%(?:[-#\s]|if\b)|<\?php\b|\[%-? *(?:IF|UNLESS|FOREACH|END)\b/gm;
const ENGINES: ReadonlyMap<string, string> = new Map([
  ['{%', 'Jinja '],
  ['{#', 'Jinja '],
  ['<%', 'ERB '],
  ['<?', 'PHP '],
]);
/** Comments, and directives whose values may well be someone else's template. */
const MAY_HOLD_BRACES =
  /^\s*(?:#|substitute|header|requestheader|logformat|errorlogformat|errordocument|setenv|rewrite|proxyhtml|sec)/i;

function found(match: RegExpExecArray, message: string): Foreign {
  const start = match.index + match[0].search(/\S/);
  return { start, end: match.index + (match[0].split('\n')[0] as string).trimEnd().length, message };
}

function templateIn(text: string): Foreign | undefined {
  if (!/\{[{%#]|<[%?]|\[%/.test(text)) return undefined;
  let lineEnd = -1;
  for (const match of text.matchAll(CONTROL_TAG)) {
    if (match.index < lineEnd) continue;
    if (!MAY_HOLD_BRACES.test(text.slice(text.lastIndexOf('\n', match.index) + 1, match.index))) {
      return found(
        match,
        `this is an unrendered ${ENGINES.get(match[0].trimStart().slice(0, 2)) ?? ''}template, so it was not checked; lint the file that it renders to`,
      );
    }
    lineEnd = text.indexOf('\n', match.index) + 1 || text.length;
  }
  return undefined;
}

export const isTemplate = (text: string): boolean => templateIn(text) !== undefined;

/** Recognises what people pass by mistake, which would otherwise get an error on every line. */
export function foreignContent(text: string): Foreign | undefined {
  if (text.includes('\0')) {
    return {
      start: 0,
      end: 0,
      message: 'this is a binary file, not Apache configuration, so it was not checked; leave it out',
    };
  }
  const template = templateIn(text);
  if (template || !text.includes(';') || /^[ \t]*<\//m.test(text)) return template;
  const nginx = NGINX_LINE.exec(text);
  return nginx
    ? found(nginx, 'this is nginx configuration, not Apache\'s, so it was not checked; leave it out, or try "nginx -t"')
    : undefined;
}

/** Sections in brackets and `key = value` lines, as supervisord, PHP and PostgreSQL have them. */
export function otherProgramsSettings(text: string, { statements }: SyntaxTree): Foreign | undefined {
  const first = statements.find(({ name }) => name[0] !== ';');
  if (first?.kind !== 'directive' || factsOf(first.name.split('=')[0] as string)) return undefined;
  const isSetting = /^(?:\[.+\]$|[\w.-]+\s*=)/.test(text.slice(first.start, first.end));
  if (!isSetting || looksLikeApache(text.slice(first.end))) return undefined;
  const message = "these are another program's settings, not Apache's, so they were not checked; leave the file out";
  return { start: first.start, end: first.end, message };
}
