import fc from 'fast-check';

const words = (text) => text.trim().split(/\s+/);
const oneOf = (text) => fc.constantFrom(...words(text));
const weighted = (...pairs) => fc.oneof(...pairs.map(([weight, arbitrary]) => ({ weight, arbitrary })));
const joined = (piece, maxLength, minLength = 0) =>
  fc.array(piece, { minLength, maxLength, size: 'max' }).map((pieces) => pieces.join(''));

const literal = weighted(
  [6, oneOf('a a b b c A B / / ab 1 _ -')],
  [
    1,
    fc.constantFrom(
      ' ',
      '#',
      '\n',
      ...words(String.raw`\. \/ \- \\ \? é ] } { , \n \x61 \x{42} \141 \0 \cJ \t \Qa.\E`),
    ),
  ],
);
const member = weighted(
  [4, oneOf('a b c A / . _ 1 a-c A-Z 0-9 Z-a')],
  [1, oneOf(String.raw`- ^ [ \] \\ \- \d \w \s \W \S \h \V \b \n é \x80-\xff \Qa-\E \1 \8`)],
  [1, oneOf('[:alpha:] [:^upper:] [:lower:] [:digit:] [:punct:] [:space:] [:^word:] [:xdigit:] [:print:] [:cntrl:]')],
);
const set = weighted(
  [3, oneOf(String.raw`. . . \d \w \s \D \W \S \N \h \v \H`)],
  [2, fc.tuple(oneOf('[ [ [ [^ [^ [] [^]'), joined(member, 3, 1)).map(([open, inside]) => `${open}${inside}]`)],
);
const anchor = oneOf(String.raw`^ ^ ^ $ $ $ \b \b \B \A \z \Z \G`);
const count = oneOf('* * * + + ? ? ? {2} {0} {1} {0,2} {1,3} {2,}');

function patternsFrom({ openers, manners, extras }) {
  const quantifier = weighted([3, fc.constant('')], [2, fc.tuple(count, manners).map((parts) => parts.join(''))]);
  const level = (depth) => {
    const groups =
      depth === 0 ? [] : [[3, fc.tuple(openers, level(depth - 1)).map(([open, body]) => `${open}${body})`)]];
    const atom = weighted([5, literal], [3, set], ...groups);
    const piece = weighted([14, fc.tuple(atom, quantifier).map((parts) => parts.join(''))], [2, anchor], [1, extras]);
    const branch = joined(piece, depth + 2);
    return weighted([3, branch], [1, fc.array(branch, { minLength: 2, maxLength: 3 }).map((each) => each.join('|'))]);
  };
  return level(2);
}

const FLAGS = '(?i) (?i) (?-i) (?m) (?m) (?-s) (?x) (?U) (?n) (?^) (?#c)';

/** Patterns that an automaton can express. A few are not valid. */
export const regularPatterns = patternsFrom({
  openers: oneOf('( ( ( (?: (?i: (?m-s: (?<n>'),
  manners: fc.constantFrom('', '', '', '?'),
  extras: oneOf(FLAGS),
});

const fixedText = fc.array(joined(fc.oneof(literal, set, anchor), 2), { minLength: 1, maxLength: 2 });

/** Patterns with all that the matcher covers. Most are valid. */
export const patterns = patternsFrom({
  openers: oneOf("( ( ( ( ( (?: (?: (?i: (?x: (?-i: (?<n> (?P<m> (?'n' (?> (?= (?! (?|"),
  manners: fc.constantFrom('', '', '', '', '?', '+'),
  extras: weighted(
    [2, oneOf(FLAGS)],
    [2, oneOf(String.raw`\1 \1 \1+ \2 \g1 \g{-1} \k<n> (?P=m)`)],
    [2, fc.tuple(oneOf('(?<= (?<!'), fixedText).map(([open, branches]) => `${open}${branches.join('|')})`)],
  ),
});

const slip = weighted(
  [
    1,
    oneOf(
      String.raw`(?(?=a)a|b) (?(?<!a)b) (a)(?(1)b) (?(DEFINE)(?<d>a))(?&d) (?(R)a) (*SKIP) (*:m) (?*a) (?C1) \N{2}`,
    ),
  ],
  [6, oneOf(String.raw`( ) [ ] { } * + ? | \ ^ $ - . : < > = ! ' , 0 9 (? [^ \E \Q`)],
  [
    2,
    oneOf(
      String.raw`\i \l \u \y \_ \c \o \x{ \k \g \p \400 \x{100} {3,1} {70000} [:alpha:] [:nope:] [.a.] z-a \w- (?<1 (?P (?z) (*`,
    ),
  ],
  [1, oneOf(String.raw`\K \R \X \pL \p{Lu} (?R) (?1) (?&n) (?(1) (?(?=a) (*F) (?C) [[:<:]] (?<=a+) \g<1> \10`)],
);

/** As people get them wrong: something is added, left out or both. */
export const damagedPatterns = fc
  .tuple(
    patterns,
    fc.array(fc.tuple(fc.nat(), fc.nat(1), fc.option(slip, { nil: '', freq: 4 })), { minLength: 1, maxLength: 2 }),
  )
  .map(([pattern, edits]) =>
    edits.reduce((text, [place, dropped, added]) => {
      const at = place % (text.length + 1);
      return text.slice(0, at) + added + text.slice(at + dropped);
    }, pattern),
  );

/** Bytes that the patterns above often match. */
export const subjects = joined(
  weighted(
    [8, oneOf('a a a b b c A B / 1 _ - .')],
    [1, fc.constantFrom('\n', '\n', ' ', '\xc3\xa9', '\xc9', '\\', '\t')],
  ),
  8,
);

/** Pieces of syntax in any order. */
export const patternSoup = joined(weighted([5, slip], [2, literal], [1, member], [1, oneOf(FLAGS)]), 7);
