import { canonicalIp } from '../../apache/address-syntax';
import { HEADER_VARIABLES } from '../../apache/expression-names';
import { inSubnet } from '../../apache/subnets';
import { cached, uniqueBy } from '../../collections';
import type { Node } from '../../load/effective-config';
import { rawArguments } from '../../load/node-queries';
import { examplesOf } from '../../patterns/examples';
import { comparisonsIn } from '../../patterns/expression';
import { type Pattern, patternOf } from '../../patterns/pattern';
import { type Condition, rewriteRulesOf } from '../../response/mod-rewrite/rules';
import { envConditionsOf, PROPERTIES } from '../../response/mod-setenvif';
import type { Layer } from '../../response/scope';
import { branchesIn } from '../../response/sections';
import { type Area, asPath, fillWildcards } from './areas';

/** How a request differs from a plain GET for a site's own name. What a condition tests, some value of these decides. */
export interface Traits {
  readonly path?: string;
  readonly query?: string;
  readonly host?: string;
  readonly method?: string;
  readonly client?: string;
  readonly headers?: Readonly<Record<string, string>>;
}

export const joinTraits = (a: Traits, b: Traits): Traits =>
  a.headers && b.headers ? { ...a, ...b, headers: { ...a.headers, ...b.headers } } : { ...a, ...b };

/** A whole address from the start of one, as patterns and `Require ip` have them. */
function addressFrom(text: string): string | undefined {
  const [start = ''] = text.split('/');
  const octets = start.split('.').filter((part) => /^\d+$/.test(part));
  return (
    (start.includes(':') ? canonicalIp(start) : undefined) ??
    (octets.length > 0
      ? canonicalIp(
          [...octets, '0', '0', '0']
            .slice(0, 3)
            .concat(octets[3] ?? '1')
            .join('.'),
        )
      : undefined)
  );
}

function headerNamed(subject: string): string | undefined {
  const name = /^(?:req|HTTP):(.*)/is.exec(subject)?.[1] ?? HEADER_VARIABLES[subject];
  return name?.toLowerCase().replace(/\b[a-z]/g, (letter) => letter.toUpperCase());
}

/** The request in which `subject`, a variable's name or `req:name`, has this value. */
function giving(subject: string, value: string): Traits[] {
  const header = headerNamed(subject);
  if (header === 'Host' || subject === 'SERVER_NAME') {
    const host = value.toLowerCase().replace(/^\.|\.$/g, (dot, at) => (at === 0 ? `www${dot}` : `${dot}site.example`));
    return /^(?:[a-z\d][\w-]*\.)*[a-z][\w-]*$/.test(host) ? [{ host }] : [];
  }
  if (header) return /^[ -~]+$/.test(value) && /^[\w-]+$/.test(header) ? [{ headers: { [header]: value.trim() } }] : [];
  if (subject === 'QUERY_STRING') return /^[!-"$-~]+$/.test(value) ? [{ query: value }] : [];
  if (subject === 'REQUEST_METHOD') return /^[A-Z]+$/.test(value) ? [{ method: value }] : [];
  if (/^(?:REQUEST|DOCUMENT)_URI$/.test(subject)) return [{ path: asPath(value) }];
  if (subject === 'THE_REQUEST') {
    const [, path, query] = /(\/[^\s?]*)(?:\?(\S+))?/.exec(value) ?? [];
    return path ? [{ path, ...(query && { query }) }] : [];
  }
  const client = /^(?:-R|(?:CONN_)?REMOTE_(?:ADDR|HOST))$/.test(subject) ? addressFrom(value) : undefined;
  return client ? [{ client }] : [];
}

/** Beside what a test names, one value that it does not, since it may ask only that there be something. */
const otherValueOf = (subject: string): string[] =>
  subject === 'QUERY_STRING'
    ? ['x=1']
    : subject === 'REQUEST_METHOD'
      ? ['POST']
      : headerNamed(subject) && headerNamed(subject) !== 'Host'
        ? ['x']
        : [];

const tryAll = (subject: string, values: readonly string[]): Traits[] =>
  [...values, ...otherValueOf(subject)].flatMap((value) => giving(subject, value));

function matching(subject: string, pattern: Pattern): Traits[] {
  const examples = examplesOf(pattern).slice(0, 4);
  // A media type reads best with nothing in the place of a ".*" around it.
  if (/ACCEPT/i.test(subject)) examples.sort((a, b) => a.length - b.length);
  return tryAll(subject, examples);
}

export const traitsOfExpression = (text: string): Traits[] =>
  comparisonsIn(text).flatMap(({ subject, operator, value, isPattern, ignoreCase }) =>
    isPattern
      ? matching(subject, patternOf(value, ignoreCase))
      : tryAll(subject, [operator.endsWith('match') ? fillWildcards(value) : value]),
  );

/** Requests that are likely to turn the condition one way or the other. */
export const traitsOfCondition = cached(({ input, test, operand, pattern }: Condition): Traits[] => {
  if (test === 'expr') return traitsOfExpression(operand);
  const written = /^%\{([^}]+)\}$/.exec(input)?.[1];
  const subject = written?.includes(':') ? written : written?.toUpperCase();
  if (subject === undefined) return [];
  return pattern ? matching(subject, pattern) : tryAll(subject, test === '=' ? [operand] : []);
});

const MOST_WAYS = 6;

/** Requests that are likely to meet all these conditions, the plainest first. */
export function traitsMeeting(conditions: readonly Condition[]): Traits[] {
  let ways: Traits[] = [{}];
  for (const condition of conditions.slice(0, 8)) {
    const values = traitsOfCondition(condition).slice(0, condition.isNegated ? undefined : 2);
    const choices = condition.isNegated ? values.slice(-1) : values;
    const joined = ways.flatMap((way) => choices.map((choice) => joinTraits(way, choice)));
    ways = uniqueBy(condition.isNegated || condition.orNext ? [...ways, ...joined] : [...joined, ...ways], (each) =>
      JSON.stringify(each),
    ).slice(0, MOST_WAYS);
  }
  return ways;
}

export function traitsOfAccessLine(line: Node): Traits[] {
  const [first = '', ...rest] = line.syntax.values.filter((word, index) => index > 0 || word.toLowerCase() !== 'not');
  if (line.key.startsWith('<limit'))
    return [first, ...rest, 'POST', 'PUT'].flatMap((method) => giving('REQUEST_METHOD', method));
  if (first === 'method') return tryAll('REQUEST_METHOD', rest);
  if (first === 'local') return [{ client: '127.0.0.1' }];
  if (first === 'expr') return traitsOfExpression(rawArguments(line).replace(/^(?:not\s+)?expr\s+"?|"$/gi, ''));
  const subnets = first === 'ip' || first.toLowerCase() === 'from' ? rest : [];
  return subnets.flatMap((subnet) => giving('-R', subnet).filter(({ client = '' }) => inSubnet(client, subnet)));
}

const accessLinesIn = (lines: readonly Node[]): Node[] =>
  lines.flatMap((line) => {
    if (/^<(?:limit|require)/.test(line.key)) return [line, ...accessLinesIn(line.children)];
    return /^(?:require|allow|deny)$/.test(line.key) ? line : [];
  });

const envTraitsOf = (layer: Layer): Traits[] =>
  envConditionsOf(layer).flatMap(({ subject, pattern }) =>
    pattern
      ? matching(PROPERTIES.get(subject.toLowerCase()) ?? `req:${subject}`, pattern)
      : traitsOfExpression(subject),
  );

/** All that the conditions of an area tell apart, one at a time and a rule's together. */
export function traitsOfArea({ layer, scope }: Area): Traits[] {
  const { rules } = rewriteRulesOf(layer);
  const ofBranch = (text = ''): Traits[] => {
    const each = traitsOfExpression(text);
    return [...each, each.reduceRight(joinTraits, {})];
  };
  return [
    ...rules.flatMap(({ conditions }) => [...traitsMeeting(conditions), ...conditions.flatMap(traitsOfCondition)]),
    ...(branchesIn(scope) ?? []).flatMap(({ condition }) => ofBranch(condition)),
    ...accessLinesIn(layer.written).flatMap(traitsOfAccessLine),
    ...envTraitsOf(layer),
  ];
}
