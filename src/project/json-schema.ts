import { getNodeValue, type Node as JsonNode, type ParseError, parseTree } from 'jsonc-parser';
import { VhostLintError } from '../errors';
import { jsonFault } from '../json-fault';
import { SourceFile } from '../source/source';
import { NOTHING } from '../source/source-store';
import { didYouMean, listOf, quote } from '../text';

/**
 * The part of JSON Schema that our own files need. Ajv takes longer to load and compile the schema than a small run takes
 * in all. Compiled ahead, it still sees only values: lines, repeated keys and near misses would need this same walk.
 */
export interface Schema {
  readonly description?: string;
  readonly type?: 'object' | 'array' | 'string' | 'boolean' | 'number' | 'null';
  readonly enum?: readonly (string | number)[];
  readonly pattern?: string;
  readonly examples?: readonly unknown[];
  readonly items?: Schema;
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly additionalProperties?: Schema | false;
  readonly required?: readonly string[];
  /** At least one of these keys is given. */
  readonly allOf?: readonly [{ readonly anyOf: readonly { readonly required: readonly [string] }[] }];
  /** Told apart by their types. */
  readonly anyOf?: readonly Schema[];
}

type Fail = (node: { readonly offset: number }, message: string) => never;

const KINDS = {
  object: 'an object',
  array: 'a list',
  string: 'a string',
  boolean: 'true or false',
  number: 'a number',
  null: 'null',
} as const;

function checkObject(
  node: JsonNode,
  { properties = {}, additionalProperties, required = [], allOf }: Schema,
  name: string,
  fail: Fail,
): void {
  const seen = new Set<string>();
  for (const [key, value] of (node.children ?? []).map(({ children = [] }) => children as [JsonNode, JsonNode])) {
    const schema = Object.hasOwn(properties, key.value) ? properties[key.value] : additionalProperties;
    const known = Object.keys(properties);
    if (!schema)
      fail(
        key,
        `${name} has no ${quote(key.value)}${didYouMean(key.value, known) || `; use one of ${known.join(', ')}`}`,
      );
    if (seen.has(key.value)) fail(key, `${quote(key.value)} is given twice; keep one`);
    seen.add(key.value);
    check(value, schema, quote(key.value), fail);
  }
  const missing = required.find((key) => !seen.has(key));
  if (missing) fail(node, `${name} needs ${quote(missing)}`);
  const choices = allOf?.[0].anyOf.map(({ required: [key] }) => key);
  if (choices?.every((key) => !seen.has(key))) fail(node, `${name} needs ${listOf(choices.map(quote), 'or')}`);
}

function check(node: JsonNode, schema: Schema, name: string, fail: Fail): void {
  const choices = schema.anyOf ?? [schema];
  const fitting = choices.find(({ type }) => type === node.type);
  const example = schema.examples ? `, such as ${JSON.stringify(schema.examples[0])}` : '';
  if (!fitting)
    fail(
      node,
      `${name} must be ${listOf(
        choices.map(({ type = 'string' }) => KINDS[type]),
        'or',
      )}${example}`,
    );
  if (fitting.enum && !fitting.enum.includes(node.value))
    fail(
      node,
      `${name} must be ${listOf(
        fitting.enum.map((each) => JSON.stringify(each)),
        'or',
      )}`,
    );
  if (fitting.pattern && !new RegExp(fitting.pattern).test(node.value))
    fail(node, `${name} cannot be ${quote(node.value)}; write a value${example.slice(1)}`);
  if (node.type === 'object') checkObject(node, fitting, name, fail);
  if (fitting.items) for (const item of node.children ?? []) check(item, fitting.items, `each item of ${name}`, fail);
}

/** Throws a VhostLintError with the line and column of the first fault. `label` names the file. */
export function readJson<T>(text: string, schema: Schema, label: string): T {
  const json = text.replace(/^\ufeff/, ' ');
  const fail: Fail = ({ offset }, message) => {
    const { line, column } = new SourceFile(label, json, NOTHING, text).position(offset);
    throw new VhostLintError(`${label}:${line}:${column}: ${message}`);
  };
  const errors: ParseError[] = [];
  let root: JsonNode | undefined;
  try {
    root = parseTree(json, errors);
  } catch (error) {
    if (error instanceof RangeError) fail({ offset: 0 }, 'this is nested too deeply to read');
    throw error;
  }
  const fault = jsonFault(json, errors);
  if (fault || !root) return fail(fault ?? { offset: 0 }, `this is not valid JSON: ${fault?.reason}`);
  check(root, schema, 'this file', fail);
  return getNodeValue(root) as T;
}
