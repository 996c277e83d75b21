// Inputs that must be refused, with the limit that each goes past. The tests check the message, the benchmark the time.
import { times } from './inputs.mjs';

const numbered = (count, entry) => Object.fromEntries(Array.from({ length: count }, (_, n) => entry(n)));
const entry = (text, others = {}) => ({ 'httpd.conf': text, ...others });
const repeated = (text) =>
  entry(
    times(2_000, () => 'Include a\n'),
    { a: text },
  );

export const PAST_A_LIMIT = [
  ['100,000 nested sections', '500 sections', () => entry(times(100_000, () => '<IfDefine !A>\n'))],
  [
    'a long line',
    '1,048,576 characters in one line',
    () => entry(`Timeout 1\nServerAdmin ${'a'.repeat(2 ** 20)}\nTimeout 2`),
  ],
  [
    'variables that double',
    'characters in one line',
    () => entry(`Define V0 ab\n${times(40, (n) => `Define V${n + 1} \${V${n}}\${V${n}}\n`)}`),
  ],
  [
    'macros that double',
    '250,000 included files and macro uses',
    () =>
      entry(`<Macro M0>\n</Macro>\n${times(40, (n) => `<Macro M${n + 1}>\nUse M${n}\nUse M${n}\n</Macro>\n`)}Use M40`),
  ],
  [
    "macros' arguments that double",
    'characters',
    () =>
      entry(
        `<Macro M0 $a>\n</Macro>\n${times(40, (n) => `<Macro M${n + 1} $a>\nUse M${n} $a$a\n</Macro>\n`)}Use M40 a`,
      ),
  ],
  [
    'includes that double',
    '250,000 included files',
    () => entry('Include 0', { 40: '', ...numbered(40, (n) => [n, `Include ${n + 1}\nInclude ${n + 1}`]) }),
  ],
  [
    'links that double',
    'names in included folders',
    () =>
      entry('Include 0', {
        '30/a': '',
        ...numbered(60, (n) => [`${n >> 1}/${n & 1}`, { link: `../${(n >> 1) + 1}` }]),
      }),
  ],
  ['many directives', '1,500,000 directives', () => repeated(times(1_000, () => 'Timeout 1\n'))],
  ['many words', '5,000,000 words', () => repeated(`DirectoryIndex${' a'.repeat(10_000)}`)],
  ['much text', '134,217,728 characters', () => repeated(`#${'a'.repeat(100_000)}`)],
  [
    'many addresses on many ports',
    '1,000,000 pairs',
    () =>
      entry(
        times(1_001, (n) => `Listen ${n + 1}\n<VirtualHost 10.0.${n >> 8}.${n & 255}>\nServerName a\n</VirtualHost>\n`),
      ),
  ],
  ['many lines in one file', '1,500,000 directives', () => entry('A\n'.repeat(10_000_000))],
  ['many mistakes', '200,000 findings', () => entry(times(200_001, () => '</a>\n'))],
];
