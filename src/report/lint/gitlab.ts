import type { LintRun } from '../../lint/lint';
import { toJson } from '../printable';
import { fingerprintsOf } from './fingerprints';
import { findingJson } from './json';

const SEVERITIES = { error: 'critical', warning: 'major', info: 'info' } as const;

/** GitLab's Code Quality report. */
export function gitlabReport(run: LintRun): string {
  const fingerprints = fingerprintsOf(run);
  const issues = run.findings.map((found, index) => {
    const { file, line, endLine, rule, severity, message } = findingJson(found, (path) =>
      run.workspace.showRealPath(path),
    );
    return {
      description: message,
      check_name: rule,
      fingerprint: fingerprints[index],
      severity: SEVERITIES[severity],
      location: { path: file, lines: { begin: line, end: endLine } },
    };
  });
  return toJson(issues, 2);
}
