import {
  type CodeAction,
  CodeActionKind,
  type Diagnostic,
  DiagnosticSeverity,
  type Range,
} from 'vscode-languageserver';
import { VhostLintError } from '../errors';
import { isFatal } from '../lint/lint';
import { printable } from '../report/printable';
import type { Finding } from '../rules/engine/rule';
import type { Analysis } from './analysis';
import { locationOf, rangeOf } from './positions';

const SOURCE = 'vhost-lint';
const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  info: DiagnosticSeverity.Information,
} as const;
const TOP: Range = { start: { line: 0, character: 0 }, end: { line: 0, character: 0 } };

function diagnosticOf({ rule, severity, message, place, related }: Finding): Diagnostic {
  return {
    range: rangeOf(place.source, place),
    severity: SEVERITIES[severity],
    source: SOURCE,
    code: rule,
    message: printable(message),
    relatedInformation: related.map((each) => ({ location: locationOf(each.place), message: printable(each.message) })),
  };
}

export function diagnosticsFor(analysis: Analysis, path: string): Diagnostic[] {
  const run = analysis.resultFor(path);
  if (run instanceof VhostLintError)
    return [{ range: TOP, severity: DiagnosticSeverity.Error, source: SOURCE, message: printable(run.message) }];
  if (!run) return [];
  return run.findings.flatMap((finding): Diagnostic[] => {
    const diagnostic = diagnosticOf(finding);
    const { source, start } = finding.place;
    if (analysis.isBuffer(source, path)) return [diagnostic];
    // The person typing should hear of it when their line takes a name from a file that they do not have open.
    const cause =
      finding.severity === 'info'
        ? undefined
        : finding.related.find(({ place }) => analysis.isBuffer(place.source, path));
    const isUnchecked = isFatal(finding) && finding.rule !== 'not-apache-config';
    if (!cause && !isUnchecked) return [];
    const message = printable(`${run.showPath(source.path)}:${source.position(start).line}: ${finding.message}`);
    const relatedInformation = [{ location: locationOf(finding.place), message: 'the finding is here' }];
    return [
      { ...diagnostic, range: cause ? rangeOf(cause.place.source, cause.place) : TOP, message, relatedInformation },
    ];
  });
}

/** The edits of `--fix`, for the findings on these lines. */
export function quickFixesFor(analysis: Analysis, path: string, uri: string, { start, end }: Range): CodeAction[] {
  const run = analysis.resultFor(path);
  if (!run || run instanceof VhostLintError) return [];
  return run.findings.flatMap((finding) => {
    const { fix, place, message } = finding;
    if (!fix || !analysis.isBuffer(place.source, path)) return [];
    const diagnostic = diagnosticOf(finding);
    if (diagnostic.range.end.line < start.line || diagnostic.range.start.line > end.line) return [];
    const remedy = message.slice(message.lastIndexOf('; ') + 2);
    const edits = fix.map((edit) => ({ range: rangeOf(place.source, edit), newText: edit.text }));
    return [
      {
        title: printable(`Fix ${finding.rule}: ${remedy}`),
        kind: CodeActionKind.QuickFix,
        diagnostics: [diagnostic],
        isPreferred: true,
        edit: { changes: { [uri]: edits } },
      },
    ];
  });
}
