import { groupBy } from '../../collections';
import type { SourceFile } from '../../source/source';
import { defineRule } from '../engine/rule';
import { type JudgedFault, judgeFaults } from '../support/encoding-faults';
import { encodingFix } from '../support/encoding-fix';

function describe({ kind, start, refused }: JudgedFault, { asSaved }: SourceFile): string {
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
      for (const faults of groupBy(judgeFaults(file, config), ({ kind }) => kind).values()) {
        const fault = faults.find(({ refused }) => refused) ?? (faults[0] as JudgedFault);
        const lines = new Set(faults.map(({ start }) => file.position(start).line)).size;
        yield {
          at: { source: file, start: fault.start, end: fault.end },
          message: describe(fault, file) + (lines > 1 ? ` (${lines} lines have this)` : ''),
          severity: fault.refused ? 'error' : 'warning',
          fix: encodingFix(faults, file),
        };
      }
    }
  },
});
