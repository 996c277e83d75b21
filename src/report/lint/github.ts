import type { LintRun } from '../../lint/lint';
import { printable } from '../printable';
import { findingJson } from './json';

const LEVELS = { error: 'error', warning: 'warning', info: 'notice' } as const;

const percent = (character: string): string =>
  `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
const data = (text: string): string => printable(text.replace(/[%\r\n]/g, percent));
const property = (text: string): string => data(text).replace(/[:,]/g, percent);

/** Workflow commands, which GitHub Actions turns into annotations. */
export function githubReport({ findings, workspace }: LintRun): string {
  return findings
    .map((found) => {
      const { file, line, endLine, column, endColumn, rule, severity, message } = findingJson(found, (path) =>
        workspace.showRealPath(path),
      );
      // GitHub refuses columns on an annotation of several lines.
      const columns = line === endLine ? `,col=${column},endColumn=${endColumn}` : '';
      return `::${LEVELS[severity]} file=${property(file)},line=${line},endLine=${endLine}${columns},title=${rule}::${data(message)}\n`;
    })
    .join('');
}
