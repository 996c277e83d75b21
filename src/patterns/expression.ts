import type { Condition, Regex, Relation, Word } from '../../grammar/expression/ast';
import { inSubnet } from '../apache/subnets';
import { applyFunction, integerOf, isTruthy } from './expression-functions';
import { conditionTree, constantOf, stringTree } from './expression-trees';
import { matchesPathWildcards, matchesWildcards } from './expression-wildcards';
import { patternOf } from './pattern';

export { type Comparison, comparisonsIn } from './expression-comparisons';

/** What an expression may ask of a request. Strings are bytes; what is unset is empty, and undefined is not known. */
export interface ExpressionScope {
  /** The name is in upper case. */
  variable(name: string): string | undefined;
  /** A function that needs the request or the disk, in lower case: `req`, `env`, `filesize`. */
  lookUp(func: string, argument: string): string | undefined;
  /** A test of a file or URL, without its dash. */
  test(operator: string, argument: string): boolean | undefined;
  readonly client: string;
}

type Groups = readonly (string | undefined)[];

export interface Verdict {
  readonly holds: boolean | undefined;
  /** `$0` to `$9`, from the last pattern tried that has groups; none if that one did not match. */
  readonly groups: Groups | undefined;
  /** False where they rest on something unknown, though `holds` may not. */
  readonly groupsAreKnown: boolean;
}

/** Apache gives up on an expression that takes it deeper, and what follows then depends on the directive. */
const DEEPEST = 20;

function relates<T extends string | bigint>(left: T, relation: Relation, right: T): boolean {
  if (left === right) return relation === '==' || relation === '<=' || relation === '>=';
  return relation === '!=' || relation[0] === (left < right ? '<' : '>');
}

function applyOperator(name: string, left: string, right: string): boolean | undefined {
  if (name === 'ipmatch') return left === '' ? false : inSubnet(left, right);
  if (name === 'fnmatch') return matchesPathWildcards(right, left);
  return /^strc?match$/.test(name) ? matchesWildcards(right, left, name === 'strcmatch') : undefined;
}

class Evaluation {
  groupsAreKnown = true;
  isTooDeep = false;
  /** Something unknown decides whether Apache gets this far. */
  private mayBeSkipped = false;

  constructor(
    private readonly scope: ExpressionScope,
    public groups: Groups | undefined,
  ) {}

  value(word: Word, depth: number): string | undefined {
    if (depth > DEEPEST) this.isTooDeep = true;
    switch (word.kind) {
      case 'variable':
        return this.scope.variable(word.name.text.toUpperCase());
      case 'group':
        return this.groupsAreKnown ? (this.groups?.[word.index] ?? '') : undefined;
      case 'joined': {
        const parts = word.parts.map((part) => this.value(part, depth + 1));
        return parts.includes(undefined) ? undefined : parts.join('');
      }
      case 'call': {
        const name = word.name.text.toLowerCase();
        const argument = this.value(word.argument, depth + 1);
        return argument === undefined
          ? undefined
          : (applyFunction(name, argument) ?? this.scope.lookUp(name, argument));
      }
      default:
        return constantOf(word);
    }
  }

  holds(node: Condition, depth: number): boolean | undefined {
    if (depth > DEEPEST) this.isTooDeep = true;
    const read = (word: Word): string | undefined => this.value(word, depth + 1);
    switch (node.kind) {
      case 'constant':
        return node.value;
      case 'not':
        return opposite(this.holds(node.operand, depth));
      case 'and':
      case 'or':
        return this.firstThatIs(node.kind === 'or', node.operands, depth);
      case 'unary':
        return this.test(node.name.text, read(node.right));
      case 'match': {
        const matched = this.match(node.regex, read(node.left));
        return node.negated ? opposite(matched) : matched;
      }
      case 'in': {
        const [wanted, words] = [read(node.left), node.words.map(read)];
        if (wanted === undefined) return undefined;
        return words.includes(wanted) || (words.includes(undefined) ? undefined : false);
      }
      case 'inList':
        return undefined;
      default: {
        const [left, right] = [read(node.left), read(node.right)];
        if (left === undefined || right === undefined) return undefined;
        if (node.kind === 'binary') return applyOperator(node.name.text.toLowerCase(), left, right);
        return node.asIntegers
          ? relates(integerOf(left), node.relation, integerOf(right))
          : relates(left, node.relation, right);
      }
    }
  }

  /** Stops at the operand that decides the chain. One that is unknown matters only if none does. */
  private firstThatIs(deciding: boolean, operands: readonly Condition[], depth: number): boolean | undefined {
    const before = this.mayBeSkipped;
    let result: boolean | undefined = !deciding;
    for (const [index, operand] of operands.entries()) {
      const holds = this.holds(operand, index === operands.length - 1 ? depth : depth + 1);
      if (holds !== !deciding) result = holds;
      if (holds === deciding) break;
      if (holds === undefined) this.mayBeSkipped = true;
    }
    this.mayBeSkipped = before;
    return result;
  }

  private test(operator: string, argument: string | undefined): boolean | undefined {
    if (argument === undefined) return undefined;
    if (operator === 'n' || operator === 'z') return (argument === '') === (operator === 'z');
    if (operator === 'T') return isTruthy(argument);
    return operator === 'R' ? inSubnet(this.scope.client, argument) : this.scope.test(operator, argument);
  }

  private match({ source, ignoreCase }: Regex, subject: string | undefined): boolean | undefined {
    const pattern = patternOf(source, ignoreCase);
    const match = subject === undefined ? undefined : pattern.match(subject);
    // A pattern with no groups leaves those of an earlier one alone.
    if (pattern.groupCount !== 0) {
      this.groupsAreKnown = match !== undefined && !this.mayBeSkipped;
      this.groups = match?.groups;
    }
    return match === undefined ? undefined : match !== null;
  }
}

const opposite = (holds: boolean | undefined): boolean | undefined => (holds === undefined ? undefined : !holds);

/** Left to right with short circuits, as Apache does. `groups` are what `$1` means until a pattern sets it. */
export function evaluateCondition(text: string, scope: ExpressionScope, groups?: Groups): Verdict {
  const tree = conditionTree(text);
  const evaluation = new Evaluation(scope, groups);
  const holds = tree && evaluation.holds(tree, 1);
  if (!tree || evaluation.isTooDeep) return { holds: undefined, groups: undefined, groupsAreKnown: false };
  return { holds, groups: evaluation.groups, groupsAreKnown: evaluation.groupsAreKnown };
}

export function evaluateString(text: string, scope: ExpressionScope, groups?: Groups): string | undefined {
  const tree = stringTree(text);
  const evaluation = new Evaluation(scope, groups);
  const value = tree && evaluation.value(tree, 1);
  return evaluation.isTooDeep ? undefined : value;
}
