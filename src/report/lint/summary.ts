import { isFatal, type LintRun } from '../../lint/lint';
import type { Opened } from '../../project/open';
import { STOPPED } from '../../rules/run/limit-exceeded';
import { listOf, plural, withCommas } from '../../text';
import { printableLine } from '../printable';
import { summaryOf } from './json';

export function describeVersion({ version: { how, clue }, model }: Opened): string {
  const why = { given: 'as given', evidence: `from ${clue}`, guess: `a guess from ${clue}`, default: 'by default' }[
    how
  ];
  return `Apache ${model.series} (${why})`;
}

function describeContext({ jobs, showPath }: LintRun): string {
  const versions = new Set(jobs.map(({ opened }) => describeVersion(opened)));
  const series = [...new Set(jobs.map(({ opened }) => opened.model.series))];
  const version = versions.size === 1 ? [...versions].join() : `Apache ${listOf(series, 'and')}`;
  const owners = jobs.filter(({ only }) => only).map(({ opened }) => showPath(opened.config.entry.path));
  const fragments = jobs.filter(({ opened }) => opened.config.role === 'fragment').length;
  const asFragment =
    fragments === 0 ? '' : jobs.length === 1 ? ', as a fragment' : `, with ${plural(fragments, 'fragment')}`;
  return `${version}${owners.length > 0 ? `, in the context of ${listOf(owners, 'and')}` : ''}${asFragment}`;
}

/** What was checked and what was not, so that silence never passes for more than it is. */
export function summaryText(run: LintRun): string {
  const { files, vhosts, errors, warnings, infos, skippedSections, suppressed, baselined, ignoredFiles, passedOver } =
    summaryOf(run);
  const leftOut = [
    ignoredFiles > 0 && `${plural(ignoredFiles, 'file')} ignored by the settings.`,
    passedOver > 0 && `${withCommas(passedOver)} passed over; --list-files says why.`,
  ].filter(Boolean);
  if (run.jobs.length === 0)
    return `Nothing was checked: ${leftOut.join(' ') || 'there is no Apache configuration.'}\n`;
  const configs = run.jobs.map(({ opened }) => opened.config);
  const stopped = new Set(run.findings.filter(({ message }) => message.startsWith(STOPPED)).map(({ entry }) => entry));
  if (configs.every(({ entry }) => stopped.has(entry.path) || entry.foreign)) return 'Nothing was checked.\n';
  const counts = [
    errors && plural(errors, 'error'),
    warnings && plural(warnings, 'warning'),
    infos && `${infos} info`,
  ].filter(Boolean) as string[];
  const fixable = run.findings.filter(({ fix }) => fix).length;
  const links = configs.reduce((sum, { linksSavedAsText }) => sum + linksSavedAsText, 0);
  const notes = [
    configs.every(({ top }) => top.length === 0) && 'There are no directives in it.',
    run.findings.some(isFatal) && 'The check is not complete.',
    skippedSections > 0 && `Not checked: ${plural(skippedSections, 'skipped section')}.`,
    links > 0 && `Followed ${plural(links, 'link')} saved as text.`,
    suppressed > 0 && `${suppressed} suppressed by comments.`,
    baselined > 0 && `${baselined} in the baseline.`,
    ...leftOut,
    fixable > 0 && `--fix can mend ${fixable}.`,
  ].filter(Boolean);
  const headline = `${counts.length > 0 ? listOf(counts, 'and') : 'No findings'} in ${plural(files, 'file')} and ${plural(vhosts, 'vhost')}, read as ${describeContext(run)}.`;
  return `${printableLine([headline, ...notes].join(' '))}\n`;
}
