import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { ROOT } from './helpers';
import { folderCases } from './recorded';

function filesIn(folder) {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter(
    (name) => name !== 'expected.json' && statSync(join(folder, name)).isFile(),
  );
  return Object.fromEntries(names.sort().map((name) => [name, readFileSync(join(folder, name), 'latin1')]));
}

/** As Latin-1, so that every byte is one character. Seeds that Apache accepts come twice, as they have more to break. */
const CORPUS = [
  ...folderCases('syntax').flatMap(({ cwd, expected }) => (expected.accepted ? [cwd, cwd] : [cwd])),
  ...Array(40).fill(join(ROOT, 'fixtures/fuzz-seed')),
].map(filesIn);

const PIECES = [
  '<',
  '>',
  '</',
  '"',
  "'",
  '\\',
  '\\\n',
  '\n',
  '\r',
  '\r\n',
  ' ',
  '\t',
  '#',
  ' # c',
  '${',
  '}',
  '${A}',
  '$',
  '*',
  '?',
  '!',
  ':',
  '/',
  '[',
  ']',
  '=',
  ';',
  '0',
  '\xa0',
  '\xc2\xa0',
  '\xe2\x80\x9c',
  '\xef\xbb\xbf',
  '\xff',
  ' x',
  ' ""',
];
const LINES = [
  '</VirtualHost>',
  '<VirtualHost *:80>',
  '<IfModule mod_alias.c>',
  '<IfModule !mod_alias.c>',
  '</IfModule>',
  '<Directory />',
  '</Directory>',
  'Define A x',
  'Listen 80',
  'ServerAlias b.example.com',
  'Include httpd.conf',
  '<Macro M $a>',
  '</Macro>',
  'Use M 1',
  '<IfDefine A>',
  '</IfDefine>',
  '<Else>',
  '</Else>',
  '<Location />',
  '</Location>',
];

const mutation = fc.record({
  kind: fc.constantFrom(
    'insert',
    'insert',
    'append',
    'cut',
    'drop word',
    'drop line',
    'copy line',
    'move line',
    'add line',
    'upper',
  ),
  line: fc.noBias(fc.nat(9_999)),
  at: fc.noBias(fc.nat(9_999)),
  piece: fc.noBias(fc.constantFrom(...PIECES)),
  added: fc.noBias(fc.constantFrom(...LINES)),
});

function mutate(text, { kind, line, at, piece, added }) {
  const lines = text.split('\n');
  // What a module's file is called, or whether it loads twice, is the machine's business.
  const free = [...lines.keys()].slice(lines.findLastIndex((each) => each.startsWith('LoadModule')) + 1);
  if (free.length === 0) return text;
  const index = free[line % free.length];
  const old = lines[index];
  const column = at % (old.length + 1);
  const words = old.split(' ');
  if (kind === 'insert') lines[index] = old.slice(0, column) + piece + old.slice(column);
  if (kind === 'append') lines[index] = old + piece;
  if (kind === 'cut') lines[index] = old.slice(0, column) + old.slice(column + 1);
  if (kind === 'drop word') lines[index] = words.toSpliced(at % words.length, 1).join(' ');
  if (kind === 'upper') lines[index] = old.toUpperCase();
  if (kind === 'drop line' || kind === 'move line') lines.splice(index, 1);
  if (kind === 'copy line' || kind === 'move line') lines.splice(free[at % free.length], 0, old);
  if (kind === 'add line') lines.splice(index, 0, added);
  return lines.join('\n');
}

/** A fixture's files as bytes, with one to `most` slips made in its httpd.conf. */
export const mutants = (most) =>
  fc
    .tuple(fc.noBias(fc.nat(CORPUS.length - 1)), fc.array(mutation, { minLength: 1, maxLength: most }))
    .map(([index, mutations]) => {
      const files = { ...CORPUS[index], 'httpd.conf': mutations.reduce(mutate, CORPUS[index]['httpd.conf']) };
      return Object.fromEntries(
        Object.entries<string>(files).map(([name, text]) => [name, Buffer.from(text, 'latin1')]),
      );
    });
