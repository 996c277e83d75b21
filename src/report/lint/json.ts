import { skippedSectionKeys, vhostCount } from '../../lint/counts';
import type { LintRun } from '../../lint/lint';
import { mappedFilesOf } from '../../lint/mapped-files';
import type { Finding as Found } from '../../rules/engine/rule';
import { placeIn } from '../places';
import type { Finding, LintResult, Severity, Summary } from '../types';

export function findingJson(found: Found, showPath: (path: string) => string): Finding {
  const { rule, severity, message, place, witness, winner } = found;
  const start = place.source.position(place.start);
  const end = place.source.position(place.end);
  return {
    ...{
      rule,
      severity,
      message,
      file: showPath(place.source.path),
      ...start,
      endLine: end.line,
      endColumn: end.column,
    },
    related: found.related.map((each) => ({
      ...placeIn(showPath, each.place),
      column: each.place.source.position(each.place.start).column,
      message: each.message,
    })),
    ...(witness && {
      witness,
      winner: winner?.place ? { outcome: 'vhost', ...placeIn(showPath, winner.place) } : { outcome: 'main' },
    }),
    fixable: found.fix !== undefined,
  };
}

export function summaryOf({ jobs, findings, hidden, showPath }: LintRun): Summary {
  const opened = jobs.map((job) => job.opened);
  const count = (severity: Severity): number => findings.filter((finding) => finding.severity === severity).length;
  return {
    apache: opened[0]?.model.series ?? null,
    files: new Set(opened.flatMap((each) => [...each.config.files.map(({ path }) => path), ...mappedFilesOf(each)]))
      .size,
    vhosts: jobs.reduce((sum, job) => sum + vhostCount(job), 0),
    errors: count('error'),
    warnings: count('warning'),
    infos: count('info'),
    skippedSections: new Set(jobs.flatMap(skippedSectionKeys)).size,
    ...hidden,
    configurations: opened.map(({ config, model, version }) => ({
      entry: showPath(config.entry.path),
      apache: model.series,
      apacheFrom: version.how,
      as: config.role,
    })),
  };
}

export const lintJson = (run: LintRun): LintResult => ({
  findings: run.findings.map((finding) => findingJson(finding, run.showPath)),
  summary: summaryOf(run),
});
