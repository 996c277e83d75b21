import type { PatternNode, PatternTree } from './ast';

// Building the parser takes longer than linting a small site, and most patterns need little of it. A test holds
// these two short cuts against the parser.

const LONGEST = 500;

const LITERAL = String.raw`[\w/ !"#%&',:;<=>@~-]|\\[ -/:-@[-\x60{-~]`;
const CLASS = String.raw`\[(?![.=][^\]]*[.=]\])\^?(?:a-z|A-Z|0-9|[\w/.?&+=]|\\[-./])+-?\]`;
const REPEAT = String.raw`(?:[*+?]\??)?`;
const PIECE = String.raw`(?:${LITERAL}|\.|\\[dsw]|${CLASS})${REPEAT}|[$^|]`;

let ordinary: RegExp | undefined;
let plain: RegExp | undefined;

/** It has only the commonest constructs, put together rightly. False says nothing. */
export function isSurelyValid(source: string): boolean {
  ordinary ??= new RegExp(String.raw`^(?:${PIECE}|\((?:${PIECE})*\)${REPEAT})*$`);
  return source.length <= LONGEST && ordinary.test(source);
}

/** The tree of one literal text after a `^`, and perhaps before a `$`. Undefined for any other pattern. */
export function plainTree(source: string, ignoresCase: boolean): PatternTree | undefined {
  plain ??= new RegExp(String.raw`^\^((?:${LITERAL})+)\$?$`);
  const written = source.length <= LONGEST ? plain.exec(source)?.[1] : undefined;
  if (written === undefined) return undefined;
  const end = written.length + 1;
  const items: PatternNode[] = [
    { kind: 'anchor', start: 0, end: 1, at: 'start' },
    { kind: 'text', start: 1, end, bytes: written.replace(/\\(.)/g, '$1'), ignoresCase },
  ];
  if (end < source.length) items.push({ kind: 'anchor', start: end, end: end + 1, at: 'end' });
  const root: PatternNode = { kind: 'sequence', start: 0, end: source.length, items };
  return { root, groupCount: 0, groupNames: new Map(), isKnown: true };
}
