import { printable } from '../printable';
import type { DiffResult } from '../types';
import { diffSections, NO_CHANGE, UNDECIDED } from './sections';

/** A job summary takes a megabyte, and a reader far less. */
const MOST_ROWS = 200;

/** As an HTML element, since no run of backticks is safe in a table cell. */
const code = (text: string): string =>
  `<code>${printable(text).replace(/[^a-z\d .:,/-]/giu, (character) => `&#${character.codePointAt(0)};`)}</code>`;

export function diffMarkdown(result: DiffResult): string {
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
  if (result.undecided.length > 0)
    sections.push(
      `### ${UNDECIDED}\n\n${result.undecided
        .slice(0, MOST_ROWS)
        .map((each) => `- ${code(each)}\n`)
        .join('')}`,
    );
  return `## Apache routing\n\n${sections.join('\n') || `${NO_CHANGE}\n`}`;
}
