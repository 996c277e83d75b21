import { splitRewriteArguments } from '../../apache/redirect-syntax';
import { cached, cachedLately } from '../../collections';
import type { Node } from '../../load/effective-config';
import { rawArguments } from '../../load/node-queries';
import { isUnknown } from '../../model/addresses';
import { toBytes } from '../../patterns/bytes';
import { type Pattern, patternOf } from '../../patterns/pattern';
import { isRedirect } from '../response';
import type { Layer } from '../scope';

export interface Condition {
  readonly line: Node;
  /** As written, in bytes. */
  readonly input: string;
  readonly written: string;
  /** `~` for a pattern, `expr`, a file test such as `-f`, or a comparison such as `=` or `-lt`. */
  readonly test: string;
  readonly operand: string;
  readonly pattern: Pattern | undefined;
  readonly isNegated: boolean;
  readonly ignoresCase: boolean;
  readonly orNext: boolean;
}

export interface RewriteRule {
  readonly line: Node;
  readonly pattern: Pattern;
  readonly isNegated: boolean;
  /** The pattern has a variable with no value. */
  readonly isUnknown: boolean;
  readonly conditions: readonly Condition[];
  /** In bytes. Undefined where the URL stays as it is. */
  readonly substitution: string | undefined;
  /** From each flag's short name, in lower case, to its value. */
  readonly flags: ReadonlyMap<string, string>;
  /** The values of its `E` flags. */
  readonly env: readonly string[];
  /** The status of a redirect. */
  readonly redirectStatus: number;
  /** From `F`, `G`, or an `R` that is no redirect. */
  readonly endsWith: number | undefined;
  readonly dropsQuery: boolean;
}

const SHORT_NAMES: Readonly<Record<string, string>> = {
  backrefescaping: 'b',
  backrefernoplus: 'bnp',
  chain: 'c',
  d: 'dpi',
  discardpath: 'dpi',
  env: 'e',
  forbidden: 'f',
  gone: 'g',
  handler: 'h',
  last: 'l',
  next: 'n',
  nocase: 'nc',
  noescape: 'ne',
  nosubreq: 'ns',
  ornext: 'or',
  passthrough: 'pt',
  proxy: 'p',
  qsappend: 'qsa',
  qsdiscard: 'qsd',
  qslast: 'qsl',
  redirect: 'r',
  skip: 's',
  type: 't',
};

const NAMED_STATUSES: Readonly<Record<string, number>> = { permanent: 301, seeother: 303 };

const readFlags = (written: string): [string, string][] =>
  toBytes(written)
    .slice(1, -1)
    .split(',')
    .map((flag): [string, string] => {
      const [, name = '', value = ''] = /^([^=]*)=?(.*)$/s.exec(flag.trim()) ?? [];
      return [
        Object.hasOwn(SHORT_NAMES, name.toLowerCase())
          ? (SHORT_NAMES[name.toLowerCase()] as string)
          : name.toLowerCase(),
        value,
      ];
    });

/** A long list has the same few on every line. */
const flagsOf = cachedLately(readFlags);

const conditionIn = cachedLately((words: string): Omit<Condition, 'line'> => {
  const [input = '', written = '', flagText = ''] = splitRewriteArguments(words);
  const flags = new Map(flagsOf(flagText));
  const text = written.replace(/^!/, '');
  const sign = /^(?:-[fsdxhlLUF]$|-(?:lt|le|gt|ge|eq|ne)(?=.)|(?:[<>]=|[<>=](?=.)))/s.exec(text)?.[0];
  const test = input.toLowerCase() === 'expr' ? 'expr' : (sign ?? '~');
  const operand = test === '~' || test === 'expr' ? text : text === '=""' ? '' : toBytes(text.slice(test.length));
  const ignoresCase = flags.has('nc');
  const pattern = test === '~' ? patternOf(text, ignoresCase) : undefined;
  return {
    input: toBytes(input),
    written,
    test,
    operand,
    pattern,
    isNegated: text !== written,
    ignoresCase,
    orNext: flags.has('or'),
  };
});

function statusOf(flag: string, value: string): number | undefined {
  if (flag === 'r' && value !== '') return NAMED_STATUSES[value] ?? (Number.parseInt(value, 10) || 302);
  return flag === 'f' ? 403 : flag === 'g' ? 410 : undefined;
}

/** Many folders and many sites have the same rules. */
const ruleIn = cachedLately((words: string): Omit<RewriteRule, 'line' | 'isUnknown' | 'conditions'> => {
  const [written = '', target = '-', flagText = ''] = splitRewriteArguments(words);
  const list = flagsOf(flagText);
  const flags = new Map(list);
  // Of several flags that set a status, the last has its way.
  const statuses = list.flatMap(([name, value]) => statusOf(name, value.toLowerCase()) ?? []);
  const status = statuses.at(-1) ?? 302;
  const endsWith = statuses.every(isRedirect) ? undefined : status;
  const endsInMark = target.endsWith('?');
  if (endsInMark && flags.has('qsa')) flags.set('qsl', '');
  const dropsQuery = endsInMark ? !flags.has('qsa') : flags.has('qsd') && !target.includes('?');
  return {
    pattern: patternOf(written.replace(/^!/, ''), flags.has('nc')),
    isNegated: written[0] === '!',
    substitution:
      target === '-' || endsWith ? undefined : toBytes(endsInMark && dropsQuery ? target.slice(0, -1) : target),
    flags,
    env: list.filter(([name]) => name === 'e').map(([, value]) => value),
    redirectStatus: status,
    endsWith,
    dropsQuery,
  };
});

const readRule = (line: Node, conditions: readonly Condition[]): RewriteRule => ({
  line,
  conditions,
  isUnknown: line.unresolved && line.args[0] !== undefined && isUnknown(line, line.args[0]),
  ...ruleIn(rawArguments(line)),
});

/** The rules of one layer, each with the conditions before it; and the conditions that no rule follows. */
export const rewriteRulesOf = cached((layer: Layer): { rules: RewriteRule[]; leftOver: Condition[] } => {
  const rules: RewriteRule[] = [];
  let leftOver: Condition[] = [];
  for (const line of layer.allOf(['rewritecond', 'rewriterule'])) {
    if (line.key === 'rewritecond') {
      leftOver.push({ line, ...conditionIn(rawArguments(line)) });
    } else {
      rules.push(readRule(line, leftOver));
      leftOver = [];
    }
  }
  return { rules, leftOver };
});
