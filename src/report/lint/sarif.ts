import { version } from '../../../package.json';
import type { LintRun } from '../../lint/lint';
import { RULE_IDS, RULES } from '../../rules/engine/registry';
import type { Finding } from '../../rules/engine/rule';
import type { FileSpan } from '../../source/source';
import { plural, withCommas } from '../../text';
import { toJson } from '../printable';
import { ruleMarkdown, ruleText } from '../rule-pages';
import { PLAIN } from '../style';
import { fingerprintsOf } from './fingerprints';

const LEVELS = { error: 'error', warning: 'warning', info: 'note' } as const;

/** GitHub refuses a file that is past any of these. */
const MOST = { results: 25_000, relatedLocations: 100, descriptionLength: 1_024 } as const;

const description = (text: string): object => ({
  text: text.length > MOST.descriptionLength ? `${text.slice(0, MOST.descriptionLength - 3)}...` : text,
});

/** The gravest, if there are too many, in their order. */
function withinLimit(findings: readonly Finding[]): readonly Finding[] {
  if (findings.length <= MOST.results) return findings;
  const byGravity = Object.keys(LEVELS).flatMap((level) => findings.filter(({ severity }) => severity === level));
  const kept = new Set(byGravity.slice(0, MOST.results));
  return findings.filter((finding) => kept.has(finding));
}

function noteOfCut(count: number): object {
  const text = `${plural(count, 'milder finding')} left out, since GitHub takes ${withCommas(MOST.results)}`;
  return { executionSuccessful: true, toolExecutionNotifications: [{ level: 'warning', message: { text } }] };
}

/** In a SARIF message, brackets make links and braces make placeholders. */
const plain = (text: string): string => text.replace(/[\\[\]]/g, '\\$&').replace(/[{}]/g, '$&$&');

const uriOf = (path: string): string =>
  path
    .split('/')
    .map((segment) => encodeURIComponent(Buffer.from(segment).toString()))
    .join('/');

/** SARIF 2.1.0, as GitHub code scanning takes it. */
export function sarifReport(run: LintRun): string {
  const physicalLocation = ({ source, start, end }: FileSpan): object => {
    const [from, to] = [source.position(start), source.position(end)];
    return {
      artifactLocation: { uri: uriOf(run.workspace.showRealPath(source.path)) },
      region: { startLine: from.line, startColumn: from.column, endLine: to.line, endColumn: to.column },
    };
  };
  const findings = withinLimit(run.findings);
  const fingerprints = fingerprintsOf({ ...run, findings });
  const results = findings.map(({ rule, severity, message, place, related: allRelated, witness }, index) => {
    const related = allRelated.slice(0, MOST.relatedLocations);
    return {
      ruleId: rule,
      ruleIndex: RULE_IDS.indexOf(rule),
      level: LEVELS[severity],
      // A related location is shown only if the message links to it.
      message: { text: plain(message) + related.map((each, id) => ` ([${plain(each.message)}](${id + 1}))`).join('') },
      locations: [{ physicalLocation: physicalLocation(place) }],
      relatedLocations: related.map((each, id) => ({
        id: id + 1,
        physicalLocation: physicalLocation(each.place),
        message: { text: plain(each.message) },
      })),
      // Not primaryLocationLineHash: upload-sarif works that out itself, and warns of any other value.
      partialFingerprints: { 'vhostLintIdentity/v1': fingerprints[index] },
      ...(witness && { properties: { witness } }),
    };
  });
  const rules = RULES.map((rule) => ({
    id: rule.id,
    shortDescription: description(rule.summary),
    fullDescription: description(rule.details),
    help: { text: ruleText(rule, PLAIN), markdown: ruleMarkdown(rule) },
    defaultConfiguration: { level: LEVELS[rule.severity] },
  }));
  const cut = run.findings.length - findings.length;
  const runs = [
    {
      tool: { driver: { name: 'vhost-lint', version, rules } },
      ...(cut > 0 && { invocations: [noteOfCut(cut)] }),
      columnKind: 'utf16CodeUnits',
      results,
    },
  ];
  return toJson({ $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs }, 2);
}
