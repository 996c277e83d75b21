import { domainToASCII } from 'node:url';
import type { Word } from '../../grammar/ast';
import { canonicalIp, splitServerName } from '../apache/address-syntax';
import type { Series } from '../apache/versions';
import { isFilePattern } from '../apache/wildcards';
import type { Node } from '../load/config';
import { commentIndex } from '../load/nodes';
import { isUnknown } from '../model/addresses';
import { quote } from '../text';
import { defineRule, type Edit, type Report } from './engine/rule';
import { refusalOf } from './support/lines';

const PATTERN = /^[\w*?-]+(?:\.[\w*?-]+)*$/;

function flawOf(name: string): string | undefined {
  if (PATTERN.test(name) || canonicalIp(name)) return undefined;
  if (name.includes('://')) return 'has a scheme; write the host alone';
  if (/[[\]"']/.test(name)) return 'has brackets or quotes; write bare names with spaces between them';
  if (name.includes(',')) return 'has a comma; separate names with spaces, in ServerAlias';
  if (name.includes('/')) return 'has a path; write the host alone';
  if (name.includes(':')) return 'has a port, which Apache takes off the Host header first; write the host alone';
  if (name === '\\') return 'is a backslash with a space after it, which continues nothing; remove the space';
  if (/[^\0-\x7f]/.test(name))
    return `has a letter that is not ASCII; write it as clients send it${domainToASCII(name) && `, ${quote(domainToASCII(name))}`}`;
  if (name.endsWith('.')) return 'ends in a dot, which Apache takes off the Host header first; remove it';
  return name.startsWith('.')
    ? `starts with a dot; write ${quote(`*${name}`)} for subdomains`
    : 'is not a host name; correct it';
}

const flawReport = (line: Node, word: Word, flaw: string): Report => ({
  at: line,
  part: word,
  message: `${quote(word.value)} matches no request, as it ${flaw}`,
});

function judgeName(line: Node, word: Word, series: Series): Report | undefined {
  if (isFilePattern(word.value)) {
    const result = series === '2.4' ? 'Apache will not start' : 'it matches no request';
    return {
      at: line,
      part: word,
      severity: series === '2.4' ? 'error' : 'warning',
      message: `ServerName ${quote(word.value)} has a wildcard, so ${result}; put wildcards in ServerAlias`,
    };
  }
  const flaw = flawOf(series === '1.3' ? word.value : splitServerName(word.value).host);
  return flaw ? flawReport(line, word, flaw) : undefined;
}

function withoutCommas(words: readonly Word[], { source }: Node): Edit[] | undefined {
  const namesIn = ({ value }: Word): string[] => value.split(',').filter(Boolean);
  const isPlain = (word: Word): boolean =>
    source.text.slice(word.start, word.end) === word.value && namesIn(word).every((name) => PATTERN.test(name));
  return words.every(isPlain)
    ? words.map((word) => ({ start: word.start, end: word.end, text: namesIn(word).join(' ') }))
    : undefined;
}

function judgeAliases(line: Node): Report | undefined {
  if (line.args.every(({ value }) => PATTERN.test(value))) return undefined;
  const comment = commentIndex(line);
  const flawed = line.args
    .slice(0, comment < 0 ? undefined : comment)
    .filter((word) => !isUnknown(line, word) && flawOf(word.value));
  const [word] = flawed;
  return word && { ...flawReport(line, word, flawOf(word.value) ?? ''), fix: withoutCommas(flawed, line) };
}

export default defineRule({
  id: 'invalid-host-name',
  severity: 'warning',
  summary: 'A name is written so that no Host header can match it',
  details:
    'Covers commas, paths, non-ASCII letters and a final dot in any name, and a port or scheme in ServerAlias. A wildcard in ServerName is an error on 2.4.',
  wrong: `
<VirtualHost *:80>
    ServerName example.com
    ServerAlias www.example.com, shop.example.com
</VirtualHost>`,
  right: `
<VirtualHost *:80>
    ServerName example.com
    ServerAlias www.example.com shop.example.com
</VirtualHost>`,
  fixable: true,
  explainsUnreachable: true,
  *check({ config }) {
    for (const line of config.all('servername')) {
      const word = line.args[0];
      const report = word && !line.unresolved ? judgeName(line, word, config.version.series) : undefined;
      if (report && !refusalOf(line, config, commentIndex(line) > 0 ? commentIndex(line) : undefined)) yield report;
    }
    for (const line of config.all('serveralias')) {
      const report = judgeAliases(line);
      if (report) yield report;
    }
  },
});
