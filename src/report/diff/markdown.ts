import { printable } from '../printable';
import type { DiffResult } from '../types';
import { diffSections, NO_CHANGE, someUndecided, UNDECIDED } from './sections';
import { responseSections, verdictOf } from './sentences';
import type { ResponseDiff } from './types';

/** A job summary takes a megabyte, and a reader far less. */
const MOST_ROWS = 200;

/** As an HTML element, since no run of backticks is safe in a table cell. */
const code = (text: string): string =>
  `<code>${printable(text).replace(/[^a-z\d .:,/-]/giu, (character) => `&#${character.codePointAt(0)};`)}</code>`;

function responsesMarkdown(result: ResponseDiff): string[] {
  const sections = responseSections(result, code).map(({ title, needsReview, entries, rest }) => {
    const items = entries.map(
      ({ headline, details }) => `- ${headline}\n${details.map((detail) => `  - ${detail}\n`).join('')}`,
    );
    return `### ${title}${needsReview ? ': please review' : ''}\n\n${items.join('')}${rest && `\n${rest}\n`}`;
  });
  const verdict = verdictOf(result);
  return verdict ? [`${verdict}\n`, ...sections] : sections;
}

/** `entry` names the configuration, where there are several. */
export function diffMarkdown(result: DiffResult, entry?: string): string {
  const sections = diffSections(result).map(({ title, rows, needsReview }) => {
    const lines = rows
      .slice(0, MOST_ROWS)
      .map(
        ({ requests, before, after, note, example }) =>
          `| ${[requests, before, after, example].map(code).join(' | ')} | ${note} |\n`,
      );
    const rest = rows.length > MOST_ROWS ? `\nAnd ${rows.length - MOST_ROWS} more.\n` : '';
    return `### ${title}${needsReview ? ': please review' : ''}\n\n| Requests | Before | After | Example | Note |\n| --- | --- | --- | --- | --- |\n${lines.join('')}${rest}`;
  });
  const { shown, rest } = someUndecided(result);
  const undecided = shown.map((each) => `- ${code(each)}\n`).join('');
  if (undecided) sections.push(`### ${UNDECIDED}\n\n${undecided}${rest && `\n${rest}`}`);
  if (result.responses) sections.unshift(...responsesMarkdown(result as ResponseDiff));
  return `## Apache routing${entry === undefined ? '' : `: ${code(entry)}`}\n\n${sections.join('\n') || `${NO_CHANGE}\n`}`;
}
