import type { LintRun } from '../../lint/lint';
import type { Finding } from '../../rules/engine/rule';
import { printableLine, printablePath } from '../printable';
import { PLAIN, SEVERITY_COLOURS, type Style } from '../style';

/** `path:line:col: severity: message [rule-id]`, the one shape that GitHub, VS Code and Vim can all read. */
export function findingLine({ place, severity, message, rule }: Finding, { showPath }: LintRun, style: Style): string {
  const { line, column } = place.source.position(place.start);
  const where = printableLine(`${printablePath(showPath(place.source.path))}:${line}:${column}:`);
  return `${style.bold(where)} ${style[SEVERITY_COLOURS[severity]](`${severity}:`)} ${printableLine(message)} ${style.dim(`[${rule}]`)}\n`;
}

export const plainReport = (run: LintRun, style: Style = PLAIN): string =>
  run.findings.map((finding) => findingLine(finding, run, style)).join('');
