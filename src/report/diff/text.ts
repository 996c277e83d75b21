import { printableLine, printablePath } from '../printable';
import type { Style } from '../style';
import type { DiffResult } from '../types';
import { diffSections, NO_CHANGE, someUndecided, UNDECIDED } from './sections';
import { responseSections, verdictOf } from './sentences';
import type { ResponseDiff } from './types';

function responsesText(result: ResponseDiff, style: Style): string[] {
  const sections = responseSections(result, printablePath).map(({ title, needsReview, entries, rest }) => {
    const lines = entries.flatMap(({ headline, details }) => [
      `  ${printableLine(headline)}\n`,
      ...details.map((detail) => `    ${style.dim(printableLine(detail))}\n`),
    ]);
    return `${style.bold((needsReview ? style.yellow : String)(title))}\n${lines.join('')}${rest && `  ${rest}\n`}`;
  });
  const verdict = verdictOf(result);
  return verdict ? [`${verdict}\n`, ...sections] : sections;
}

/** `entry` names the configuration, where there are several. */
export function diffText(result: DiffResult, style: Style, entry?: string): string {
  const sections = diffSections(result).map(({ title, rows, needsReview }) => {
    const width = Math.min(
      50,
      rows.reduce((widest, { requests }) => Math.max(widest, requests.length), 0),
    );
    const lines = rows.map(({ requests, before, after, note, example }) => {
      const move = printableLine(`${printablePath(requests).padEnd(width)}   ${before} -> ${after}`);
      return `  ${move}   ${style.dim(printableLine(`(${note && `${note}; `}e.g. ${example})`))}\n`;
    });
    return `${style.bold((needsReview ? style.yellow : String)(title))}\n${lines.join('')}`;
  });
  const { shown, rest } = someUndecided(result);
  const undecided = shown.map((each) => `  ${printableLine(printablePath(each))}\n`).join('');
  if (undecided) sections.push(`${style.bold(UNDECIDED)}\n${undecided}${rest && `  ${rest}`}`);
  const heading = entry === undefined ? '' : `${style.bold(printableLine(`${printablePath(entry)}:`))}\n`;
  if (result.responses) sections.unshift(...responsesText(result as ResponseDiff, style));
  return heading + (sections.join('\n') || `${NO_CHANGE}\n`);
}
