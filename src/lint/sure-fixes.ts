import { append, groupBy } from '../collections';
import type { Workspace } from '../project/workspace';
import type { Finding } from '../rules/engine/rule';
import { harmfulFixes } from './fix-check';
import type { Job } from './jobs';

export interface JobFindings {
  readonly job: Job;
  readonly findings: readonly Finding[];
}

/**
 * The findings of all the jobs. A file may be read by several configurations, or under several names. A fix is kept only
 * if each of those readings asks for the very same edits, and it does no harm in any.
 */
export function withSureFixes(workspace: Workspace, results: readonly JobFindings[]): Finding[] {
  const all = results.flatMap(({ findings }) => findings);
  const fixable = all.filter(({ fix }) => fix);
  if (fixable.length === 0) return all;
  const readings = new Map<string, string[]>();
  for (const { job } of results) {
    const { entry, files } = job.opened.config;
    for (const { path } of files)
      if (!job.only || job.only.has(path)) append(readings, workspace.realPath(path), `${entry.path}\0${path}`);
  }
  const fileOf = ({ place }: Finding): string => workspace.realPath(place.source.path);
  const editKey = (finding: Finding): string => JSON.stringify([fileOf(finding), finding.fix]);
  const doubtful = new Set<Finding>();
  for (const same of groupBy(fixable, editKey).values()) {
    const askers = new Set(same.map(({ entry, place }) => `${entry}\0${place.source.path}`));
    if (readings.get(fileOf(same[0] as Finding))?.some((reading) => !askers.has(reading)))
      for (const finding of same) doubtful.add(finding);
  }
  const harmful = new Set(
    results.flatMap(({ job, findings }) =>
      harmfulFixes(
        job.opened,
        findings.filter((finding) => finding.fix && !doubtful.has(finding)),
      ).map(editKey),
    ),
  );
  for (const finding of harmful.size > 0 ? fixable : []) if (harmful.has(editKey(finding))) doubtful.add(finding);
  return all.map((finding) => (doubtful.has(finding) ? { ...finding, fix: undefined } : finding));
}
