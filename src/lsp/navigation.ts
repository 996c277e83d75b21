import { type Hover, type Location, MarkupKind, type Position } from 'vscode-languageserver';
import { Reachability } from '../analysis/reachability';
import { uniqueBy } from '../collections';
import { VhostLintError } from '../errors';
import { labelOf } from '../model/addresses';
import type { Vhost } from '../model/servers';
import type { Opened } from '../project/open';
import { serverJson } from '../report/map/json';
import { placeText } from '../report/places';
import { printable } from '../report/printable';
import { originPlace, writtenPlace } from '../source/locate';
import type { FileSpan } from '../source/source';
import type { Analysis } from './analysis';
import { locationOf, rangeOf } from './positions';

function configurationsOf(analysis: Analysis, path: string): Opened[] {
  const run = analysis.resultFor(path);
  return !run || run instanceof VhostLintError ? [] : run.jobs.map(({ opened }) => opened);
}

function isAt(analysis: Analysis, path: string, { line }: Position, span: FileSpan): boolean {
  if (!analysis.isBuffer(span.source, path)) return false;
  const { start, end } = rangeOf(span.source, span);
  return start.line <= line && line <= end.line;
}

/** The files of an `Include`, or the macro of a `Use`. */
export function definitionsAt(analysis: Analysis, path: string, position: Position): Location[] {
  const targets = configurationsOf(analysis, path)
    .flatMap(({ config }) => [...config.targets])
    .filter(([line]) => isAt(analysis, path, position, writtenPlace(line)))
    .flatMap(([, spans]) => spans.map(writtenPlace));
  return uniqueBy(targets, ({ source, start }) => `${start} ${source.path}`).map(locationOf);
}

function describe(opened: Opened, vhost: Vhost): string {
  const { settings, directories } = serverJson(opened, vhost);
  const aliases = vhost.names.filter(({ kind }) => kind === 'alias').map(({ pattern }) => pattern);
  const isReached = new Reachability(opened.router).reaches(vhost);
  const origin = (from: string, place: string): string =>
    from === 'default' ? 'default' : from === 'main' ? `main server, ${place}` : place;
  const rows = [
    ...(aliases.length > 0 ? [['ServerAlias', aliases.join(' '), '']] : []),
    ...Object.entries(settings).map(([name, setting]) => [
      name,
      setting.value,
      origin(setting.from, placeText(setting)),
    ]),
    ...directories.slice(-20).map((section) => ['<Directory>', section.path, origin(section.from, placeText(section))]),
  ];
  const width = Math.max(...rows.map(([name = '']) => name.length));
  const title = `${vhost.name ?? '(no name)'} on ${vhost.addresses.map(labelOf).join(', ') || 'no known address'}${isReached ? '' : ': no request reaches it'}`;
  return [
    title,
    '',
    ...rows.map(([name = '', value, from]) => `${name.padEnd(width)}  ${value}${from && `  (${from})`}`),
  ]
    .map(printable)
    .join('\n');
}

/** The effective settings of the vhost that this `<VirtualHost>` or `Use` line makes. */
export function hoverAt(analysis: Analysis, path: string, position: Position): Hover | null {
  for (const opened of configurationsOf(analysis, path)) {
    const vhost = opened.model.vhosts.find(({ node }) =>
      [writtenPlace(node), originPlace(node)].some((place) => isAt(analysis, path, position, place)),
    );
    if (!vhost) continue;
    const text = describe(opened, vhost);
    // A fence longer than any run of backticks keeps the user's text from becoming Markdown.
    const fence = '`'.repeat((text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length + 1), 3));
    return { contents: { kind: MarkupKind.Markdown, value: `${fence}text\n${text}\n${fence}` } };
  }
  return null;
}
