import { canonicalIp } from '../../apache/address-syntax';
import type { LintRun } from '../../lint/lint';
import { isHtaccess } from '../../load/premises';
import { otherIpOf } from '../../routing/other-ip';
import { parseUri, type Request, urlOfRequest } from '../../routing/request';
import type { Finding } from '../../rules/engine/rule';
import type { FileSpan } from '../../source/source';
import { printable, shellWord } from '../printable';
import { SEVERITY_COLOURS, type Style } from '../style';
import { findingLine } from './text';

const WIDEST = 160;
const WIDE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\u3000\uff01-\uff60]/gu;

const shown = (text: string): string => printable(text.replaceAll('\t', '    ')).replace(/[\ufeff\u200b]/g, '·');

/** In terminal cells. */
const widthOf = (text: string): number => [...shown(text).replace(/\p{M}/gu, '').replace(WIDE, '  ')].length;

/** The line, and a mark under the span. A long line is cut to the part around it. */
function excerpt({ source, start, end }: FileSpan, mark: (cells: number) => string, { dim }: Style): string {
  const { line } = source.position(start);
  const range = source.lineRange(line);
  const at = Math.max(start, range.start);
  const from = at - range.start > WIDEST - 40 ? at - 40 : range.start;
  const to = Math.min(range.end, from + WIDEST);
  const lead = (from > range.start ? '...' : '') + source.asSaved.slice(from, at);
  const text = lead + source.asSaved.slice(at, to) + (to < range.end ? '...' : '');
  const cells = Math.max(1, widthOf(source.asSaved.slice(at, Math.min(end, to))));
  return `${dim(`${String(line).padStart(6)} |`)} ${shown(text)}\n${dim('       |')} ${' '.repeat(widthOf(lead))}${mark(cells)}\n`;
}

/** Whether `route` gives the URL one answer, the witness's, without being told the address. */
function isAnyAddress(witness: Request, entry: string, { jobs }: LintRun): boolean {
  const opened = jobs.find((job) => job.opened.config.entry.path === entry)?.opened;
  if (!opened || witness.ip !== otherIpOf([opened.model])) return false;
  const host = parseUri(urlOfRequest(witness))?.host ?? '';
  const isResolved = canonicalIp(host) !== undefined || opened.hosts.ipsOf(host).length > 0;
  return !isResolved && opened.model.table.entries.every(({ ip }) => ip === '*');
}

function routeCommand({ witness, entry, rule }: Finding, run: LintRun, flags: readonly string[]): string | undefined {
  if (!witness) return undefined;
  const { ip, host, client, method, headers = {}, target } = witness;
  const file = run.showPath(entry).replace(/^-/, './-');
  const start = ['vhost-lint', 'route', file];
  // No URL asks for an absolute URI.
  if (target[0] !== '/')
    return `echo ${shellWord(JSON.stringify(witness))} | ${[...start, '--requests', '-', '--format', 'text', ...flags].map(shellWord).join(' ')}`;
  return [
    ...start,
    urlOfRequest(witness),
    ...(isHtaccess(entry) || isAnyAddress(witness, entry, run) ? [] : ['--ip', ip]),
    ...(host === null ? ['--no-host'] : []),
    ...(client ? ['--client', client] : []),
    ...(method ? ['--method', method] : []),
    ...Object.entries(headers).flatMap(([name, value]) => ['--header', `${name}: ${value}`]),
    ...(rule === 'redirect-loop' ? ['--follow'] : []),
    ...flags,
  ]
    .map(shellWord)
    .join(' ');
}

/** Each finding with its source lines. `flags` are the reading options, for the command that shows a witness. */
export function terminalReport(run: LintRun, style: Style, flags: readonly string[]): string {
  return run.findings
    .map((finding) => {
      const colour = style[SEVERITY_COLOURS[finding.severity]];
      const related = finding.related.slice(0, 5).map(({ place, message }) => {
        const file =
          place.source === finding.place.source
            ? ''
            : `${style.dim(`       : ${printable(run.showPath(place.source.path))}`)}\n`;
        return file + excerpt(place, (cells) => style.cyan(`${'-'.repeat(cells)} ${printable(message)}`), style);
      });
      const command = routeCommand(finding, run, flags);
      const hint = command ? `${style.dim('       = see it:')} ${printable(command)}\n` : '';
      return `${findingLine(finding, run, style)}${excerpt(finding.place, (cells) => colour('^'.repeat(cells)), style)}${related.join('')}${hint}\n`;
    })
    .join('');
}
