import { getOrAdd } from '../../collections';
import type { Config } from '../../load/effective-config';
import { isRefusedAlone } from '../../source/refused-alone';
import type { EncodingFault } from '../../source/repair';
import type { SourceFile } from '../../source/source';
import { isSkipped } from './lines';

export interface JudgedFault extends EncodingFault {
  /** Apache would not start, as against misreading the line. */
  readonly refused: boolean;
}

/** Judging a line means parsing it. Past this many, the first verdicts have said all there is to say. */
const MOST_JUDGED = 5_000;

/** Apache closes no section that opens and ends on what it takes for one line. */
const isOneOpenSection = ({ line }: EncodingFault, { asSaved }: SourceFile): boolean =>
  !asSaved.trimEnd().includes('\n') && /^\s*<(?!if)/i.test(line.text);

/** Apache drops what follows a tag's last `>`. */
const isAfterTag = ({ line: { text, start: lineStart }, start }: EncodingFault): boolean =>
  /^\s*</.test(text) && text.includes('>') && start - lineStart >= text.lastIndexOf('>');

/** The file's faults that Apache would meet, each with what comes of it. */
export function judgeFaults(file: SourceFile, config: Config): JudgedFault[] {
  const verdicts = new Map<EncodingFault['line'], boolean>();
  return file.faults.flatMap((fault) => {
    const { kind, line, start } = fault;
    if (kind === 'utf-16' || kind === 'byte-order-mark') return { ...fault, refused: true };
    const refused = getOrAdd(verdicts, line, () => verdicts.size <= MOST_JUDGED && isRefusedAlone(line.text));
    if (kind === 'carriage-return') return { ...fault, refused: refused || isOneOpenSection(fault, file) };
    if (!refused && isAfterTag(fault)) return [];
    if (!isSkipped(config, file, start)) return { ...fault, refused };
    // In a skipped branch only tags are read, and whether they still pair depends on the others.
    const range = file.lineRange(file.position(start).line);
    const isTag = /^\s*</.test(file.text.slice(range.start, Math.min(range.end, range.start + 200)));
    return isTag ? { ...fault, refused: false } : [];
  });
}
