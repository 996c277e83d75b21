import { version } from '../../../package.json';
import type { LintRun } from '../../lint/lint';
import { RULE_IDS, RULES } from '../../rules/engine/registry';
import type { FileSpan } from '../../source/source';
import { toJson } from '../printable';
import { ruleMarkdown, ruleText } from '../rule-pages';
import { PLAIN } from '../style';
import { fingerprintsOf } from './fingerprints';

const LEVELS = { error: 'error', warning: 'warning', info: 'note' } as const;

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
  const fingerprints = fingerprintsOf(run);
  const results = run.findings.map(({ rule, severity, message, place, related, witness }, index) => ({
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
    partialFingerprints: { primaryLocationLineHash: fingerprints[index] },
    ...(witness && { properties: { witness } }),
  }));
  const rules = RULES.map((rule) => ({
    id: rule.id,
    shortDescription: { text: rule.summary },
    fullDescription: { text: rule.details },
    help: { text: ruleText(rule, PLAIN), markdown: ruleMarkdown(rule) },
    defaultConfiguration: { level: LEVELS[rule.severity] },
  }));
  const runs = [{ tool: { driver: { name: 'vhost-lint', version, rules } }, columnKind: 'utf16CodeUnits', results }];
  return toJson({ $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs }, 2);
}
