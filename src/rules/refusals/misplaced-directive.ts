import { REFUSED_IN_REQUIREMENTS } from '../../apache/authorization';
import { type Context, UNCHANGED_SINCE_1_3 } from '../../apache/directives';
import type { Config, Node } from '../../load/effective-config';
import { nameRange, titleOf } from '../../load/node-queries';
import { contextOf } from '../../load/refusals';
import { defineRule, type Report } from '../engine/rule';

function remedyFor(refusedIn: readonly Context[]): string {
  const allows = (context: Context): boolean => !refusedIn.includes(context);
  if (allows('vhost'))
    return allows('server')
      ? 'move it to the top level or directly into a <VirtualHost>'
      : 'move it directly into a <VirtualHost>';
  if (allows('server')) return 'move it to the top level';
  return allows('location') ? 'move it into a <Directory> or <Location>' : 'move it into a <Directory>';
}

function misplacement(line: Node, refusedIn: readonly Context[], config: Config): Report | undefined {
  if (line.parent?.key.startsWith('<require') && REFUSED_IN_REQUIREMENTS.test(line.key)) {
    return {
      at: line,
      part: nameRange(line),
      message: `${titleOf(line)} is not allowed inside ${titleOf(line.parent)}; move it out`,
    };
  }
  const context = contextOf(line, config);
  if (!context || !refusedIn.includes(context)) return undefined;
  const where = line.parent
    ? `inside ${titleOf(line.parent)}`
    : context === 'htaccess'
      ? 'in an .htaccess file'
      : 'at the top level';
  return {
    at: line,
    part: nameRange(line),
    message: `${titleOf(line)} is not allowed ${where}; ${remedyFor(refusedIn)}`,
  };
}

/** For lines of one directive, which nearly all stand in the same kind of section. */
function misplacedAmong(lines: readonly Node[], refusedIn: readonly Context[], config: Config): Report[] {
  const reports: Report[] = [];
  let allowedIn: string | undefined;
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index] as Node;
    const section = line.parent?.key ?? '';
    if (section === allowedIn) continue;
    const report = misplacement(line, refusedIn, config);
    if (report) reports.push(report);
    else if (!section.startsWith('<require')) allowedIn = section;
  }
  return reports;
}

function* danglingElses(config: Config): Generator<Report> {
  const chain = config.allOf(['<if', '<elseif', '<else']).toSorted((a, b) => a.order - b.order);
  const latest = new Map<Node | undefined, string>();
  for (const line of chain) {
    const before = latest.get(line.parent);
    latest.set(line.parent, line.key);
    const isKnown = !config.incomplete.has(line.parent) && (line.parent !== undefined || config.role !== 'fragment');
    if (line.key === '<if' || before === '<if' || before === '<elseif' || !isKnown) continue;
    yield {
      at: line,
      part: nameRange(line),
      message: `${titleOf(line)} has no <If> before it in the same section; add one`,
    };
  }
}

export default defineRule({
  id: 'misplaced-directive',
  severity: 'error',
  summary: 'A directive stands where Apache does not allow it',
  details:
    'The top level of a fragment is not judged unless it has vhosts, as it may be included anywhere. On 1.3 and 2.2 only the directives known to be unchanged since then are judged.',
  wrong: `
<VirtualHost *:8080>
    Listen 8080
    ServerName www.example.com
</VirtualHost>`,
  right: `
Listen 8080
<VirtualHost *:8080>
    ServerName www.example.com
</VirtualHost>`,
  *check({ config }) {
    const { series } = config.version;
    for (const key of config.keys) {
      const lines = config.all(key);
      const facts = lines[0]?.facts;
      if (!facts?.versions.includes(series) || (series !== '2.4' && !UNCHANGED_SINCE_1_3.has(key))) continue;
      yield* misplacedAmong(lines, facts.refusedIn, config);
    }
    yield* danglingElses(config);
  },
});
