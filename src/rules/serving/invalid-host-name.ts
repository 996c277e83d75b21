import { domainToASCII } from 'node:url';
import type { Word } from '../../../grammar/config/ast';
import { canonicalIp, splitServerName } from '../../apache/address-syntax';
import { isFilePattern } from '../../apache/wildcards';
import type { Node } from '../../load/effective-config';
import { commentIndex, textOf } from '../../load/node-queries';
import { refusalOf } from '../../load/refusals';
import { isUnknown } from '../../model/addresses';
import type { HostName } from '../../model/host-names';
import type { Model } from '../../model/model';
import { quote } from '../../text';
import { defineRule, type Report } from '../engine/rule';
import { NAME_OR_WILDCARD, withoutCommas } from '../support/comma-fix';
import { mayRepeat } from '../support/lines';

function flawOf(name: string): string | undefined {
  if (NAME_OR_WILDCARD.test(name) || canonicalIp(name)) return undefined;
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

/** A name in Unicode loses no request if the same server also has it as clients send it. */
const hasAsciiTwin = (name: string, line: Node, model: Model): boolean =>
  /[^\0-\x7f]/.test(name) && model.serverOf(line).names.some(({ pattern }) => pattern === domainToASCII(name));

function judgeName(line: Node, model: Model): Report | undefined {
  const { config } = model;
  const { series } = config.version;
  const [word] = line.args;
  if (!word || line.unresolved || refusalOf(line, config, commentIndex(line) > 0 ? commentIndex(line) : undefined))
    return undefined;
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
  return flaw && !hasAsciiTwin(word.value, line, model) ? flawReport(line, word, flaw) : undefined;
}

function judgeAliases(line: Node, model: Model): Report | undefined {
  const comment = commentIndex(line);
  const flawed = line.args
    .slice(0, comment < 0 ? undefined : comment)
    .filter((word) => !isUnknown(line, word) && flawOf(word.value) && !hasAsciiTwin(word.value, line, model));
  const [word] = flawed;
  return word && { ...flawReport(line, word, flawOf(word.value) ?? ''), fix: withoutCommas(flawed, line, model) };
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
  *check({ config, model }) {
    const isSuspect = ({ form, kind, pattern }: HostName): boolean =>
      form !== 'host' && (kind === 'name' || kind === 'alias') && (form === 'other' || !NAME_OR_WILDCARD.test(pattern));
    const servers = [model.main, ...model.vhosts].filter(({ names }) => names.some(isSuspect));
    const lines = new Set(servers.flatMap(({ names }) => names.filter(isSuspect).map(({ node }) => node)));
    // Apache also judges what is in no server's name: a scheme, a port, or a ServerName that a later one replaces.
    const nameLines = config.all('servername');
    for (const line of [...lines, ...mayRepeat(nameLines), ...nameLines.filter((each) => textOf(each).includes(':'))]) {
      const report = line.key === 'serveralias' ? judgeAliases(line, model) : judgeName(line, model);
      if (report) yield report;
    }
  },
});
