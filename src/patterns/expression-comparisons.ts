import { type ExpressionNode, nodesOf, type Word } from '../../grammar/expression/ast';
import { conditionTree, constantOf } from './expression-trees';

/** A property of the request, held against a constant. */
export interface Comparison {
  /** `REQUEST_URI`, `req:x-name` for a header, `env:name` for another function of a constant, or `-R`. */
  readonly subject: string;
  /** `==` `!=` `<` `<=` `>` `>=` `=~` `!~`, or in lower case with its dash: `-eq`, `-in`, `-strmatch`, `-n`. `-R` as it is. */
  readonly operator: string;
  /** Bytes, or a regular expression as written. Empty for `-n`, `-z` and `-T`. */
  readonly value: string;
  /** The value is a regular expression. Wildcards go by the operator. */
  readonly isPattern: boolean;
  readonly ignoreCase: boolean;
}

const INTEGER_OPERATORS = { '==': '-eq', '!=': '-ne', '<': '-lt', '<=': '-le', '>': '-gt', '>=': '-ge' } as const;
const MIRRORED = { '==': '==', '!=': '!=', '<': '>', '<=': '>=', '>': '<', '>=': '<=' } as const;

function subjectOf(word: Word): Pick<Comparison, 'subject' | 'ignoreCase'> | undefined {
  if (word.kind === 'variable') return { subject: word.name.text.toUpperCase(), ignoreCase: false };
  if (word.kind !== 'call') return undefined;
  const name = word.name.text.toLowerCase();
  if (/^(?:tolower|toupper|unescape)$/.test(name)) {
    const inner = subjectOf(word.argument);
    return inner && name !== 'unescape' ? { ...inner, ignoreCase: true } : inner;
  }
  const argument = constantOf(word.argument)?.toLowerCase();
  if (argument === undefined) return undefined;
  return { subject: `${/^(?:http|req_novary)$/.test(name) ? 'req' : name}:${argument}`, ignoreCase: false };
}

function compared(word: Word, operator: string, value: string | undefined, ignoreCase = false): Comparison[] {
  const found = subjectOf(word);
  if (!found || value === undefined) return [];
  return [{ ...found, operator, value, isPattern: operator.endsWith('~'), ignoreCase: ignoreCase || found.ignoreCase }];
}

function comparisonsOf(node: ExpressionNode): Comparison[] {
  switch (node.kind) {
    case 'compare': {
      const spelt = (relation: keyof typeof MIRRORED): string =>
        node.asIntegers ? INTEGER_OPERATORS[relation] : relation;
      return [
        ...compared(node.left, spelt(node.relation), constantOf(node.right)),
        ...compared(node.right, spelt(MIRRORED[node.relation]), constantOf(node.left)),
      ];
    }
    case 'match':
      return compared(node.left, node.negated ? '!~' : '=~', node.regex.source, node.regex.ignoreCase);
    case 'in':
      return node.words.flatMap((word) => compared(node.left, '-in', constantOf(word)));
    case 'binary': {
      const operator = `-${node.name.text.toLowerCase()}`;
      return compared(node.left, operator, constantOf(node.right), operator === '-strcmatch');
    }
    case 'unary': {
      if (/^[nzT]$/.test(node.name.text)) return compared(node.right, `-${node.name.text}`, '');
      const value = node.name.text === 'R' ? constantOf(node.right) : undefined;
      return value === undefined ? [] : [{ subject: '-R', operator: '-R', value, isPattern: false, ignoreCase: false }];
    }
    default:
      return [];
  }
}

/** In the order written, whether negated or not. A list gives one for each of its words. */
export function comparisonsIn(text: string): Comparison[] {
  const tree = conditionTree(text);
  return tree ? [...nodesOf(tree)].flatMap(comparisonsOf) : [];
}
