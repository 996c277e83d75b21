/** Where a node, or the name in it, stands in the expression's text. */
export interface Span {
  readonly offset: number;
  readonly length: number;
}

export interface Name extends Span {
  /** As written. An operator's has no dash. */
  readonly text: string;
}

/** Its escapes are still as written, since one may stand for half a character. */
export interface Text extends Span {
  readonly kind: 'text';
  readonly written: string;
}

export interface Call {
  readonly kind: 'call';
  readonly name: Name;
  readonly argument: Word;
}

export type Word =
  | Text
  | Call
  | { readonly kind: 'number'; readonly written: string }
  | { readonly kind: 'variable'; readonly name: Name }
  | { readonly kind: 'group'; readonly index: number }
  | { readonly kind: 'joined'; readonly parts: readonly Word[] };

export interface Regex extends Span {
  readonly source: string;
  readonly ignoreCase: boolean;
}

export type Relation = '==' | '!=' | '<' | '<=' | '>' | '>=';

export type Condition =
  | { readonly kind: 'constant'; readonly value: boolean }
  | { readonly kind: 'not'; readonly operand: Condition }
  | { readonly kind: 'and' | 'or'; readonly operands: readonly Condition[] }
  | { readonly kind: 'unary'; readonly name: Name; readonly right: Word }
  | { readonly kind: 'binary'; readonly name: Name; readonly left: Word; readonly right: Word }
  | {
      readonly kind: 'compare';
      readonly relation: Relation;
      readonly asIntegers: boolean;
      readonly left: Word;
      readonly right: Word;
    }
  | { readonly kind: 'match'; readonly negated: boolean; readonly left: Word; readonly regex: Regex }
  | { readonly kind: 'in'; readonly left: Word; readonly words: readonly Word[] }
  | { readonly kind: 'inList'; readonly left: Word; readonly name: Name; readonly right: Word };

export type ExpressionNode = Condition | Word;

export interface ExpressionFault extends Span {
  readonly reason: string;
  /** The limit is ours: Apache may well read it. */
  readonly isPastLimit?: boolean;
}

export type Parsed<Tree> =
  { readonly tree: Tree; readonly fault?: undefined } | { readonly tree?: undefined; readonly fault: ExpressionFault };

function childrenOf(node: ExpressionNode): readonly ExpressionNode[] {
  if (node.kind === 'call') return [node.argument];
  if (node.kind === 'joined') return node.parts;
  if (node.kind === 'not') return [node.operand];
  if (node.kind === 'in') return [node.left, ...node.words];
  if ('operands' in node) return node.operands;
  return [...('left' in node ? [node.left] : []), ...('right' in node ? [node.right] : [])];
}

/** The node and all under it, outermost first and then left to right. */
export function* nodesOf(node: ExpressionNode): Generator<ExpressionNode> {
  yield node;
  for (const child of childrenOf(node)) yield* nodesOf(child);
}

const CONTROLS: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', b: '\b', f: '\f' };

/** What written text stands for. As in any C string, a NUL ends it. */
export function withoutEscapes(written: string): string {
  if (!written.includes('\\')) return written;
  const value = written.replace(/\\(?:([0-7]{1,3})|(.))/gs, (_, octal: string | undefined, other: string) =>
    octal ? String.fromCharCode(Number.parseInt(octal, 8)) : (CONTROLS[other] ?? other),
  );
  return value.split('\0', 1)[0] as string;
}
