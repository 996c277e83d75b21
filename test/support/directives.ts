import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { ROOT } from './helpers';

let heading = '';

/** Right lines, each with the lines that come before it. */
export const SEEDS = readFileSync(join(ROOT, 'fixtures/directives.txt'), 'utf8')
  .split('\n')
  .filter((line) => line !== '' && line[0] !== '#')
  .flatMap((line) => {
    if (line[0] !== '[') return [{ before: heading.match(/<[^>]*>|[^<\s][^<]*/g) ?? [], line }];
    heading = line.slice(1, -1);
    return [];
  });

/** The line in its place, with every section closed. */
export function configOf({ before, line }) {
  const lines = [...before, line];
  const closing = lines.flatMap((each) => each.match(/^<\w+/) ?? []).map((tag) => `</${tag.slice(1)}>`);
  return `${[...lines, ...closing.reverse()].join('\n')}\n`;
}

const WORDS = /"(?:\\.|[^"\\])*"|\S+/g;
const CHARACTERS = [...'()[]{}*+?|\\^$.,:;=!%-/"\' 019axsZ'];
const VALUES = [
  'On',
  'Off',
  'yes',
  'None',
  'all',
  '0',
  '-1',
  '1',
  '299',
  '404',
  '100000',
  '10M',
  '5s',
  '1.5',
  '*',
  '""',
];

function mutate(words, { kind, at, column, character, value, borrowed }) {
  const index = at % Math.max(1, words.length);
  const word = words[index] ?? '';
  const cut = column % (word.length + 1);
  const [head, tail] = [word.slice(0, cut), word.slice(cut)];
  const others = SEEDS[borrowed % SEEDS.length].line.replace(/>$/, '').match(WORDS).slice(1);
  const replacements = {
    insert: [head + character + tail],
    delete: [head + tail.slice(1)],
    replace: [head + character + tail.slice(1)],
    transpose: [head + tail.slice(1, 2) + tail.slice(0, 1) + tail.slice(2)],
    upper: [word.toUpperCase()],
    lower: [word.toLowerCase()],
    unquote: [word.replace(/^"|"$/g, '')],
    drop: [],
    repeat: [word, word],
    value: [word.replace(/(?<==)[^=]*$|^[^=]*$/, value)],
    add: [word, value],
    borrow: [others[column % others.length]],
  };
  const all = Object.values(replacements);
  return words.toSpliced(index, 1, ...all[kind % all.length]);
}

const any = fc.noBias(fc.nat(99_999));
const slip = fc.record({
  kind: any,
  at: any,
  column: any,
  borrowed: any,
  character: fc.noBias(fc.constantFrom(...CHARACTERS)),
  value: fc.noBias(fc.constantFrom(...VALUES)),
});

/** A seed with one or two slips in its arguments. */
export const mutatedDirectives = fc.tuple(any, fc.array(slip, { minLength: 1, maxLength: 2 })).map(([index, slips]) => {
  const { before, line } = SEEDS[index % SEEDS.length];
  const bracket = line[0] === '<' ? '>' : '';
  const [name, ...words] = line.slice(0, line.length - bracket.length).match(WORDS);
  // A last backslash would join the next line.
  return { before, line: [name, ...slips.reduce(mutate, words)].join(' ').replace(/\\+$/, '') + bracket };
});
