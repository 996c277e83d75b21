import { compareText, getOrAdd, uniqueBy } from '../collections';
import { reopenedAfter } from '../project/look-alikes/for-lint';
import { type Opened, open } from '../project/open';
import type { Workspace } from '../project/workspace';
import type { Router } from '../routing/router';
import { RULE_IDS, RULES, ruleById } from '../rules/engine/registry';
import type { Finding, Rule } from '../rules/engine/rule';
import { runRules } from '../rules/engine/run';
import { Suppressions } from '../rules/engine/suppressions';
import { Baseline } from './baseline';
import { type Job, plan } from './jobs';
import { findingsInMappedFiles } from './mapped-files';
import { type JobFindings, withSureFixes } from './sure-fixes';

export interface LintRun {
  readonly workspace: Workspace;
  readonly jobs: readonly Job[];
  /** In file and line order. */
  readonly findings: readonly Finding[];
  /** How much was left out, and by what. */
  readonly hidden: {
    readonly suppressed: number;
    readonly baselined: number;
    readonly ignoredFiles: number;
    readonly passedOver: number;
  };
  /** As the user should see it: by the name they gave it, if they gave one. */
  showPath(path: string): string;
}

export const isFatal = ({ rule }: Finding): boolean => ruleById(rule)?.fatal === true;

const placeKey = ({ rule, place }: Finding): string => `${rule} ${place.start} ${place.source.path}`;

function check(opened: Opened, rules: readonly Rule[], showPath: LintRun['showPath']): Finding[] {
  const { hosts, settings, workspace } = opened;
  const run = (some: readonly Rule[], router: Router): Finding[] =>
    runRules(some, { router, hosts, options: settings.rules, showPath, onProgress: workspace.extras.onProgress });
  const findings = run(rules, opened.router);
  return findings.concat(findingsInMappedFiles(opened, rules, findings, run));
}

/** Where the version was a guess, says so on each finding that the other likely version would not have. */
function withVersionNotes(findings: Finding[], opened: Opened, showPath: LintRun['showPath']): Finding[] {
  const { version, workspace, config, lookAlikes } = opened;
  if (version.how !== 'guess' || findings.length === 0 || config.refusal) return findings;
  const other = version.series === '2.4' ? '2.2' : '2.4';
  const fired = new Set(findings.map(({ rule }) => rule));
  const rules = RULES.filter(({ id }) => fired.has(id) || fired.has('unused-suppression'));
  const alsoThere = new Set(
    check(
      open(workspace, config.entry.path, { apache: other, leftOutOf: lookAlikes?.leftOutOf() }),
      rules,
      showPath,
    ).map(placeKey),
  );
  const note = ` (Apache ${version.series} is a guess, and on ${other} this may not hold; set --apache)`;
  return findings.map((finding) =>
    alsoThere.has(placeKey(finding)) || isFatal(finding) ? finding : { ...finding, message: finding.message + note },
  );
}

function concerns({ only }: Job, finding: Finding): boolean {
  if (!only || (isFatal(finding) && finding.rule !== 'not-apache-config')) return true;
  return [...finding.places, ...finding.related.map(({ place }) => place)].some(({ source }) => only.has(source.path));
}

/** If it does not, what the samples have wrong is no more its business than what the rest of their families have. */
const asksAboutLeftOut = ({ only, opened }: Job): boolean =>
  only !== undefined &&
  opened.lookAlikes?.likenessesOn().some(({ others }) => others.some((path) => only.has(path))) === true;

/** With the job as it was done in the end, which may have read more sites than was planned. */
function findingsOf(job: Job, showPath: LintRun['showPath']): JobFindings {
  const { opened, only } = job;
  const { settings, workspace } = opened;
  const found = check(opened, RULES, showPath);
  const fuller = reopenedAfter(opened, asksAboutLeftOut(job) ? found : found.filter((each) => concerns(job, each)));
  if (fuller) return findingsOf({ only, opened: fuller }, showPath);
  const isIgnored = ({ place: { source }, rule }: Finding): boolean =>
    rule !== 'limit-exceeded' &&
    rule !== 'internal-error' &&
    (settings.ignores(source.path) || settings.ignores(workspace.realPath(source.path)));
  const findings = found
    .filter((finding) => concerns(job, finding) && !isIgnored(finding))
    .flatMap((finding): Finding[] => {
      const level = settings.rules.levels.get(finding.rule) ?? finding.severity;
      // Only what was asked about is edited.
      const fix = !only || only.has(finding.place.source.path) ? finding.fix : undefined;
      if (level === 'off') return [];
      return [level === finding.severity && fix === finding.fix ? finding : { ...finding, severity: level, fix }];
    });
  return { job, findings: withVersionNotes(findings, opened, showPath) };
}

/** `useBaseline` is false when the findings are wanted for writing one. */
export function lintPaths(workspace: Workspace, paths: readonly string[], useBaseline = true): LintRun {
  const { jobs: planned, givenAs, ignored, passedOver } = plan(workspace, paths, { isSampled: true });
  const showPath = (path: string): string => workspace.showPath(givenAs.get(path) ?? path);
  const suppressions = new Suppressions(RULE_IDS);
  const baselines = new Map<string, Baseline>();
  const baselineOf = new Map(
    planned.map(({ opened: { config, settings } }) => {
      const path = useBaseline ? settings.options.baseline : undefined;
      return [
        config.entry.path,
        path === undefined ? undefined : getOrAdd(baselines, path, () => new Baseline(workspace, path)),
      ];
    }),
  );
  const results = planned.map((job) => findingsOf(job, showPath));
  const all = uniqueBy(withSureFixes(workspace, results), (finding) => `${placeKey(finding)} ${finding.message}`).sort(
    (a, b) =>
      compareText(showPath(a.place.source.path), showPath(b.place.source.path)) || a.place.start - b.place.start,
  );
  const unsuppressed = all.filter((finding) => isFatal(finding) || suppressions.covering(finding).length === 0);
  const findings = unsuppressed.filter(
    (finding) => isFatal(finding) || !baselineOf.get(finding.entry)?.excuses(finding),
  );
  const hidden = {
    suppressed: all.length - unsuppressed.length,
    baselined: unsuppressed.length - findings.length,
    ignoredFiles: ignored.length,
    passedOver: passedOver.length,
  };
  return { workspace, jobs: results.map(({ job }) => job), findings, hidden, showPath };
}
