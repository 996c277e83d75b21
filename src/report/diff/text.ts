import { printableLine, printablePath } from '../printable';
import type { Style } from '../style';
import type { DiffResult } from '../types';
import { diffSections, NO_CHANGE, UNDECIDED } from './sections';

export function diffText(result: DiffResult, style: Style): string {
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
  if (result.undecided.length > 0)
    sections.push(
      `${style.bold(UNDECIDED)}\n${result.undecided.map((each) => `  ${printableLine(printablePath(each))}\n`).join('')}`,
    );
  return sections.join('\n') || `${NO_CHANGE}\n`;
}
