import { createHash } from 'node:crypto';
import { identityOf, keyOf } from '../../lint/identity';
import type { LintRun } from '../../lint/lint';

/** One for each finding. They stay the same when lines move, and differ between findings that look alike. */
export function fingerprintsOf({ findings, workspace }: LintRun): string[] {
  const counts = new Map<string, number>();
  return findings.map((finding) => {
    const key = keyOf(identityOf(finding, workspace.showRealPath(finding.place.source.path)));
    const occurrence = (counts.get(key) ?? 0) + 1;
    counts.set(key, occurrence);
    return createHash('sha256').update(`${key}${occurrence}`).digest('hex').slice(0, 32);
  });
}
