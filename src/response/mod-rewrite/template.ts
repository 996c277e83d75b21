import { cachedLately } from '../../collections';

/** A substitution, or the text that a condition tests. */
export type Template = readonly Piece[];

export type Piece =
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: '$' | '%'; readonly group: number }
  | { readonly kind: 'variable'; readonly name: string }
  | { readonly kind: 'map'; readonly name: string; readonly key: Template; readonly fallback: Template };

/** The first of `wanted` from `start` on that is outside any inner braces; -1 for none before the closing brace. */
function findInBraces(text: string, start: number, wanted: string): number {
  for (let [at, depth] = [start, 0]; at < text.length && depth >= 0; at++) {
    if (text[at] === wanted && depth === 0) return at;
    depth += text[at] === '{' ? 1 : text[at] === '}' ? -1 : 0;
  }
  return -1;
}

const DEEPEST = 20;

function mapOf(body: string, colon: number, depth: number): Piece {
  const bar = findInBraces(body, colon + 1, '|');
  const [key, fallback] = bar < 0 ? [body.slice(colon + 1), ''] : [body.slice(colon + 1, bar), body.slice(bar + 1)];
  return { kind: 'map', name: body.slice(0, colon), key: parse(key, depth + 1), fallback: parse(fallback, depth + 1) };
}

function parse(text: string, depth: number): Piece[] {
  if (/^[^$%\\]+$/.test(text)) return [{ kind: 'text', text }];
  const pieces: Piece[] = [];
  let literal = '';
  const add = (piece?: Piece): void => {
    if (literal) pieces.push({ kind: 'text', text: literal });
    if (piece) pieces.push(piece);
    literal = '';
  };
  const lastBrace = depth < DEEPEST ? text.lastIndexOf('}') : -1;
  for (let at = 0; at < text.length; at++) {
    const sign = text.charAt(at);
    const next = text.charAt(at + 1);
    const isSign = sign === '$' || sign === '%';
    const end = isSign && next === '{' && at < lastBrace ? findInBraces(text, at + 2, '}') : -1;
    const body = end < 0 ? '' : text.slice(at + 2, end);
    const colon = findInBraces(body, 0, ':');
    if (isSign && next >= '0' && next <= '9') {
      add({ kind: sign, group: Number(text[++at]) });
    } else if (end >= 0 && (sign === '%' || colon >= 0)) {
      add(sign === '%' ? { kind: 'variable', name: body } : mapOf(body, colon, depth));
      at = end;
    } else {
      literal += sign === '\\' && next ? text[++at] : sign;
    }
  }
  add();
  return pieces;
}

const MOST_REMEMBERED = 100_000;

export const templateOf = cachedLately((text): Template => parse(text, 0), MOST_REMEMBERED);
