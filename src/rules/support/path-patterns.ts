import type { Range } from '../../../grammar/config/ast';
import type { Area } from '../../analysis/responses/areas';
import { ownAreasOf } from '../../analysis/responses/areas';
import type { Universe } from '../../analysis/responses/regions';
import { pathRulesOf } from '../../analysis/responses/samples';
import { universesOf } from '../../analysis/responses/universes';
import { ALIAS_KEYS, PROXY_KEYS } from '../../apache/mapping-keys';
import { REDIRECT_KEYS } from '../../apache/redirect-syntax';
import { cached } from '../../collections';
import type { Config, Node } from '../../load/effective-config';
import { distinctLines, textOf } from '../../load/node-queries';
import { fromBytes } from '../../patterns/bytes';
import type { Pattern } from '../../patterns/pattern';
import { type Condition, type RewriteRule, rewriteRulesOf } from '../../response/mod-rewrite/rules';
import type { Site } from '../../response/site';
import type { Interest } from './sites';

/** A line that tests a part of the request against a pattern or a plain text. */
export interface Test {
  readonly line: Node;
  readonly area: Area;
  /** `rule`: what a `RewriteRule` sees, which `universe` describes. `name`: a file's, with no folder. */
  readonly subject: 'path' | 'rule' | 'name' | 'host' | 'query' | 'https' | 'other';
  readonly universe: Universe;
  /** Undefined where the text is plain, or has only wildcards. */
  readonly pattern: Pattern | undefined;
  readonly text: string;
  readonly part: Range | undefined;
  readonly isNegated: boolean;
  /** For a rule or its condition. */
  readonly rule?: RewriteRule;
  readonly condition?: Condition;
}

const SUBJECTS: Readonly<Record<string, Test['subject']>> = {
  '%{REQUEST_URI}': 'path',
  '%{HTTP_HOST}': 'host',
  '%{SERVER_NAME}': 'host',
  '%{QUERY_STRING}': 'query',
  '%{HTTPS}': 'https',
};

const wordWith = (line: Node, text: string): Range | undefined =>
  line.args.find(({ value }) => value === text) ?? line.args[0];

function testsOfRule(area: Area, rule: RewriteRule, universe: Universe): Test[] {
  const { line, pattern, isNegated } = rule;
  const conditions = rule.conditions.flatMap((condition): Test[] => {
    if (!condition.pattern && condition.test !== '=') return [];
    const subject = SUBJECTS[condition.input.toUpperCase()] ?? 'other';
    const text = condition.pattern?.source ?? fromBytes(condition.operand);
    return [
      {
        line: condition.line,
        pattern: condition.pattern,
        isNegated: condition.isNegated,
        area,
        subject,
        universe: subject === 'path' ? 'slash' : 'any',
        text,
        part: condition.line.args[1],
        rule,
        condition,
      },
    ];
  });
  return [
    ...conditions,
    { line, area, subject: 'rule', universe, pattern, text: pattern.source, part: line.args[0], isNegated, rule },
  ];
}

function testsOfArea(area: Area): Test[] {
  const { rules } = rewriteRulesOf(area.layer);
  const universes = universesOf(area, rules);
  const plain = [
    ...(area.section ? [area.section] : []),
    ...pathRulesOf(area).filter(
      ({ line }) => line.parent?.key.startsWith('<location') !== true || !PROXY_KEYS.includes(line.key),
    ),
  ];
  return [
    ...plain.map(({ line, pattern, source }): Test => {
      const subject = line.key.startsWith('<files')
        ? 'name'
        : /^<(?:directory|proxy)/.test(line.key)
          ? 'other'
          : 'path';
      const text = pattern?.source ?? (line.key === '<directory' ? (line.syntax.values[0] ?? '') : fromBytes(source));
      return {
        line,
        area,
        subject,
        universe: subject === 'path' ? 'slash' : 'any',
        pattern,
        text,
        part: wordWith(line, text),
        isNegated: false,
      };
    }),
    ...rules.flatMap((rule, index) => testsOfRule(area, rule, universes[index] as Universe)),
  ];
}

export const testsIn = cached((site: Site): readonly Test[] =>
  ownAreasOf(site)
    .flatMap(testsOfArea)
    .filter(({ line }) => !line.unresolved),
);

const PLAIN_KEYS = [
  '<directory',
  '<location',
  '<files',
  'redirect',
  'redirectpermanent',
  'redirecttemp',
  'alias',
  'scriptalias',
  'proxypass',
];
const KEYS = [
  ...new Set([
    ...PLAIN_KEYS,
    '<directorymatch',
    '<locationmatch',
    '<filesmatch',
    'rewriterule',
    ...REDIRECT_KEYS,
    ...ALIAS_KEYS,
    ...PROXY_KEYS,
  ]),
];

/** A path of letters and digits, as nearly all are, after the line's name and any status. */
const ORDINARY = /^<?\w+\s+(?:(?:permanent|temp|\d+)\s+)?"?\/[\w./-]*"?(?:[\s>]|$)/;

export const interestInTests = cached(
  (config: Config): Interest => ({
    keys: KEYS,
    lines: KEYS.flatMap((key) => {
      const isOdd = (line: Node): boolean =>
        !PLAIN_KEYS.includes(key) || key === '<files' || !ORDINARY.test(textOf(line));
      const isSuspect = (line: Node): boolean => line.parent?.key === '<directory' || isOdd(line);
      const lines = config.all(key);
      return key !== '<directory' || distinctLines(lines).some(isOdd) ? lines.filter(isSuspect) : [];
    }),
  }),
);
