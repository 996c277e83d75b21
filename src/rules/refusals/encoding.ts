import { groupBy } from '../../collections';
import type { EncodingFault } from '../../source/repair';
import type { SourceFile } from '../../source/source';
import { defineRule, type Edit } from '../engine/rule';
import { isSkipped } from '../support/lines';

function describe({ kind, start, refused }: EncodingFault, { asSaved }: SourceFile): string {
  const result = refused ? 'will not start' : 'misreads the line';
  const code = `U+${asSaved.charCodeAt(start).toString(16).toUpperCase().padStart(4, '0')}`;
  switch (kind) {
    case 'utf-16':
      return 'the file is saved as UTF-16, which Apache cannot read; save it as UTF-8 without a byte-order mark';
    case 'byte-order-mark':
      return 'the file starts with a byte-order mark, so Apache will not start; save it as UTF-8 without one';
    case 'carriage-return':
      return `lines end in a carriage return alone, so Apache takes them for one line${refused ? ' and will not start' : ''}; save the file with LF or CRLF line ends`;
    case 'odd-space':
      return `${code === 'U+00A0' ? 'a no-break space' : 'an unusual space'} (${code}) is not white space to Apache, so it ${result}; type a plain space`;
    case 'typographic-quote':
      return `the typographic quote ${asSaved[start]} is an ordinary letter to Apache, so it ${result}; type a plain quote`;
  }
}

function fixFor(faults: readonly EncodingFault[], file: SourceFile): Edit[] | undefined {
  const kind = faults[0]?.kind;
  if (kind === 'utf-16' || kind === 'carriage-return') return undefined;
  return faults.map(({ start, end }) => ({
    start,
    end,
    text: /[\u200b\ufeff]/.test(file.asSaved[start] ?? '') ? '' : file.text.slice(start, end),
  }));
}

export default defineRule({
  id: 'encoding',
  severity: 'error',
  summary: 'An editor or a web page left characters that Apache trips on',
  details:
    'Covers a byte-order mark, UTF-16, CR-only line ends, no-break spaces and typographic quotes. Each kind is reported once a file, and the file is then linted as if it were clean. It is a warning where Apache starts and misreads the line.',
  wrong: 'DocumentRoot “/srv/my site”',
  right: 'DocumentRoot "/srv/my site"',
  fixable: true,
  *check({ config }) {
    for (const file of config.files.filter(({ faults }) => faults.length > 0)) {
      const inEffect = file.faults.flatMap((fault) => {
        if (fault.kind === 'carriage-return' || !isSkipped(config, file, fault.start)) return [fault];
        // In a skipped branch only tags are read, and whether they still pair depends on the others.
        const { start, end } = file.lineRange(file.position(fault.start).line);
        return /^\s*</.test(file.text.slice(start, Math.min(end, start + 200))) ? [{ ...fault, refused: false }] : [];
      });
      for (const faults of groupBy(inEffect, ({ kind }) => kind).values()) {
        const fault = faults.find(({ refused }) => refused) ?? (faults[0] as EncodingFault);
        const lines = new Set(faults.map(({ start }) => file.position(start).line)).size;
        yield {
          at: { source: file, start: fault.start, end: fault.end },
          message: describe(fault, file) + (lines > 1 ? ` (${lines} lines have this)` : ''),
          severity: fault.refused ? 'error' : 'warning',
          fix: fixFor(faults, file),
        };
      }
    }
  },
});
