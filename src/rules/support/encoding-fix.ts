import { isRefusedAlone } from '../../source/refused-alone';
import type { EncodingFault } from '../../source/repair';
import type { SourceFile } from '../../source/source';
import type { Edit } from '../engine/rule';

/** On a line that Apache accepts, the character may be part of a value: a user's name, a folder's, a sentence. */
function isCertain({ kind, start, end, refused }: EncodingFault, file: SourceFile): boolean {
  if (kind === 'byte-order-mark') return true;
  if (kind !== 'odd-space' && kind !== 'typographic-quote') return false;
  const line = file.lineRange(file.position(start).line);
  const repaired = file.text.slice(line.start, line.end);
  if (refused && !isRefusedAlone(repaired)) return true;
  if (kind === 'typographic-quote') return !/["']/.test(file.asSaved.slice(line.start, line.end));
  const before = file.text.slice(line.start, start);
  // It splits no argument in two, or one that can hold no space.
  return /^\s*(?:\S*$|serveralias\s)/i.test(before) || /\s/.test(before.slice(-1)) || !file.text[end]?.trim();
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
