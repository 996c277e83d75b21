import {
  type ExpressionFault,
  type ExpressionNode,
  type Name,
  nodesOf,
  type Regex,
  type Span,
  type Word,
  withoutEscapes,
} from '../../grammar/expression/ast';
import { parseCondition, parseString } from '../../grammar/expression/parse';
import { patternFault } from '../../grammar/pattern/parse';
import { didYouMean, listOf, quote, withCommas } from '../text';
import { coreNames, type NameKind, suppliersOf } from './expression-names';
import { isSubnet } from './subnets';

type HasModule = (module: string) => boolean;

/** The size of the buffer that Apache reads a run of text or a pattern into. */
const BUFFER = 8_192;

const at = ({ offset, length }: Span, reason: string): ExpressionFault => ({ offset, length, reason });

function remedyFor(kind: NameKind, name: string): string {
  const known = coreNames(kind);
  if (kind.endsWith('operator')) {
    const choices = known.map((each) => `-${each}`);
    if (kind === 'unary operator') return `; use ${listOf(choices, 'or')}`;
    return didYouMean(`-${name}`, [...choices, '-eq', '-ne', '-lt', '-le', '-gt', '-ge', '-in']);
  }
  if (kind === 'list function') return didYouMean(name, ['PeerExtList']) || "; write a list as {'a', 'b'}";
  if (kind === 'function') return didYouMean(name, known);
  const header = /^HTTP_(\w+)$/i.exec(name)?.[1]?.replaceAll('_', '-');
  const near = didYouMean(name, known);
  if (header && (!near || /^X-/i.test(header))) return `; for a header, write %{HTTP:${header}}`;
  return near || `; for an environment variable, write %{ENV:${name}}`;
}

function nameFault(kind: NameKind, name: Name, hasModule: HasModule): ExpressionFault | undefined {
  const fold = (text: string): string => (kind === 'unary operator' ? text : text.toLowerCase());
  if (coreNames(kind).some((known) => fold(known) === fold(name.text))) return undefined;
  const suppliers = suppliersOf(kind, name.text);
  if (suppliers.some((module) => hasModule(module))) return undefined;
  const what = `${kind} ${quote(kind.endsWith('operator') ? `-${name.text}` : name.text)}`;
  if (suppliers.length > 0) return at(name, `the ${what} needs mod_${suppliers[0]}, which is not loaded`);
  return at(name, `there is no ${what}${remedyFor(kind, name.text)}`);
}

function subnetFault(operator: Name, subnet: Word): ExpressionFault | undefined {
  if (subnet.kind !== 'text') return at(operator, `"-${operator.text}" needs a fixed subnet in quotes after it`);
  if (isSubnet(withoutEscapes(subnet.written))) return undefined;
  return at(subnet, `${quote(subnet.written)} is not a subnet such as 192.0.2.0/24`);
}

const lengthFault = (span: Span, value: string): ExpressionFault | undefined =>
  value.length < BUFFER ? undefined : at(span, `${quote(value)} is longer than ${withCommas(BUFFER - 1)} bytes`);

function regexFault(regex: Regex): ExpressionFault | undefined {
  const fault = patternFault(regex.source);
  if (!fault) return lengthFault(regex, regex.source);
  const reason = `${quote(regex.source)} is not a regular expression: ${fault.reason}`;
  return { offset: regex.offset + fault.offset, length: 1, reason };
}

function faultOf(node: ExpressionNode, hasModule: HasModule): ExpressionFault | undefined {
  switch (node.kind) {
    case 'text':
      return lengthFault(node, withoutEscapes(node.written));
    case 'variable':
      return nameFault('variable', node.name, hasModule);
    case 'call':
      return nameFault('function', node.name, hasModule);
    case 'inList':
      return nameFault('list function', node.name, hasModule);
    case 'unary':
    case 'binary':
      return node.name.text === 'R' || node.name.text.toLowerCase() === 'ipmatch'
        ? subnetFault(node.name, node.right)
        : nameFault(`${node.kind} operator`, node.name, hasModule);
    case 'match':
      return regexFault(node.regex);
    default:
      return undefined;
  }
}

/** Why Apache 2.4 refuses the expression, and where in its text. `hasModule` is false only for one surely absent. */
export function expressionFault(
  text: string,
  kind: 'condition' | 'string',
  hasModule: HasModule = () => true,
): ExpressionFault | undefined {
  const { tree, fault } = kind === 'condition' ? parseCondition(text) : parseString(text);
  if (!tree) return fault;
  for (const node of nodesOf(tree)) {
    const found = faultOf(node, hasModule);
    if (found) return found;
  }
  return undefined;
}
