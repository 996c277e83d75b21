import { isRefusedAlone } from '../../source/refused-alone';
import type { EncodingFault } from '../../source/repair';
import type { SourceFile } from '../../source/source';
import type { Edit } from '../engine/rule';

/** On a line that Apache accepts, the character may be part of a value: a user's name, a folder's, a sentence. */
function isCertain({ kind, start, end }: EncodingFault, file: SourceFile): boolean {
  if (kind !== 'odd-space' && kind !== 'typographic-quote') return kind === 'byte-order-mark';
  const line = file.lineRange(file.position(start).line);
  const saved = file.asSaved.slice(line.start, line.end);
  const before = file.text.slice(line.start, start);
  // A space that stands by another splits no word in two.
  if (kind === 'odd-space' ? !before.slice(-1).trim() || !file.text[end]?.trim() : !/["']/.test(saved)) return true;
  if (/\\\r?\n$/.test(file.text.slice(Math.max(0, line.start - 3), line.start))) return false;
  // The names of directives and hosts have no spaces.
  if (kind === 'odd-space' && /^\s*(?:\S+$|serveralias\s)/i.test(before)) return true;
  return isRefusedAlone(saved) && !isRefusedAlone(file.text.slice(line.start, line.end));
}

/** For faults of one kind. Those that are in doubt are left for a person. */
export function encodingFix(faults: readonly EncodingFault[], file: SourceFile): Edit[] | undefined {
  const edits = faults
    .filter((fault) => isCertain(fault, file))
    .map(({ start, end }) => ({
      start,
      end,
      text: /[\u200b\ufeff]/.test(file.asSaved[start] ?? '') ? '' : file.text.slice(start, end),
    }));
  return edits.length > 0 ? edits : undefined;
}
