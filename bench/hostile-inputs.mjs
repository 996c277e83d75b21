// Inputs that are made to take long. The tests check the message, the benchmark the time.
import { times } from './inputs.mjs';
import { SERVER } from './lists.mjs';

const numbered = (count, entry) => Object.fromEntries(Array.from({ length: count }, (_, n) => entry(n)));
const entry = (text, others = {}) => ({ 'httpd.conf': text, ...others });
const repeated = (text) =>
  entry(
    times(2_000, () => 'Include a\n'),
    { a: text },
  );

/** These must be refused. Each has the limit that it goes past. */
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

const server = (text, others) => entry(SERVER + text, others);
const vhosts = (count, body = () => '') =>
  times(count, (n) => `<VirtualHost *:80>\nServerName site${n}.example\n${body(n)}</VirtualHost>\n`);

/** These must be checked as far as the budgets go. If they leave any of it, a rule that must say so is named. */
export const HARD_TO_CHECK = [
  [
    'patterns that backtrack',
    'redirect-loop',
    () => server(times(2_000, (n) => `RewriteRule ^/(a|aa)+(a*)*${n}[bc]$ /${'a'.repeat(200)}${n} [R,L]\n`)),
  ],
  [
    'automata that blow up',
    'shadowed-directive',
    () => server(times(400, (n) => `RewriteRule ^/[a-z]*a[a-z]{20,${21 + n}}$ http://b.example/${n} [R,L]\n`)),
  ],
  [
    'patterns that are nearly the same',
    'shadowed-directive',
    () => server(times(5_000, (n) => `RewriteRule ^/[a-z]+/(?:\\d+|x${n})$ http://b.example/${n} [R,L]\n`)),
  ],
  [
    'patterns with no literal text',
    'shadowed-directive',
    () =>
      server(
        times(10_000, (n) => `RewriteRule ^/${[...`${n}`].map((digit) => `[${digit}x]`).join('')}$ /to/${n} [R,L]\n`),
      ),
  ],
  ['[N] loops', undefined, () => server(times(2_000, (n) => `RewriteRule ^/a${n}/(.*)$ /a${n}/$1 [N]\n`))],
  [
    '[N] loops that grow',
    'redirect-loop',
    () => server(times(500, (n) => `RewriteRule ^/a${n}/(.*)$ /a${n}/$1x [N]\n`)),
  ],
  ['a chain of redirects', undefined, () => server(times(20_000, (n) => `Redirect /${n}/ /${n + 1}/\n`))],
  [
    'many sections',
    undefined,
    () => server(times(10_000, (n) => `<Location /a${n}>\nRequire ip 10.0.${n >> 8}.${n & 255}\n</Location>\n`)),
  ],
  [
    'many sections with patterns',
    undefined,
    () => server(times(10_000, (n) => `<LocationMatch [a-z]${n}$>\nRequire all denied\n</LocationMatch>\n`)),
  ],
  [
    'many expressions',
    'redirect-loop',
    () =>
      server(
        times(
          5_000,
          (n) => `<If "%{REQUEST_URI} =~ /(a+)+${n}$/">\nRedirect /aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa\n</If>\n`,
        ),
      ),
  ],
  [
    "the main server's lines in every vhost",
    'access-undone',
    () =>
      server(
        times(
          2_000,
          (n) =>
            `Redirect /a${n}/ /b${n}/\nAlias /c${n} /srv/c${n}\n<Location /d${n}>\nRequire all denied\n</Location>\n`,
        ) + vhosts(5_000, (n) => `Redirect /own${n}/ /new/\nRewriteEngine On\nRewriteRule ^/r${n}$ /s [R]\n`),
      ),
  ],
  [
    'a deep mapped tree',
    'redirect-loop',
    () =>
      server(
        '',
        numbered(1_000, (n) => [
          `srv/www/${'a/'.repeat(n)}.htaccess`,
          `RewriteEngine On\nRewriteOptions Inherit\nRewriteRule ^x${n}$ y [L]\nRequire ip 10.0.0.1\n`,
        ]),
      ),
  ],
  [
    'one mapped folder in every vhost',
    'ignored-htaccess',
    () =>
      server(
        vhosts(2_000),
        numbered(2_000, (n) => [
          `srv/www/${n}/.htaccess`,
          `RewriteEngine On\nRewriteRule ^a$ b${n} [L]\nRewriteRule ^c$ d [L]\n`,
        ]),
      ),
  ],
];
