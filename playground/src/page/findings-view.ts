import type { Finding } from '../../../src';
import { plural, withCommas } from '../../../src/text';
import type { Question } from '../state';
import type { Linted, Refusal } from '../worker/messages';
import { button, byId, element, markCurrent, moveByArrows, refill } from './dom';

const MOST_LISTED = 200;

export class FindingsView {
  private readonly list = byId('findings', HTMLElement);
  private readonly tally = byId('tally', HTMLElement);

  constructor(private readonly onChoose: (finding: Finding, witness: Question | undefined) => void) {
    moveByArrows(this.list);
  }

  draw(result: Linted | Refusal): void {
    if ('refusal' in result) {
      this.tally.textContent = 'not checked';
      refill(this.list, [element('li', 'refusal', result.refusal)]);
      return;
    }
    const { findings, summary } = result;
    const counts = [plural(summary.errors, 'error'), plural(summary.warnings, 'warning'), `${summary.infos} info`];
    const found = counts.filter((count) => !count.startsWith('0 ')).join(', ') || 'none';
    this.tally.textContent = summary.apache ? `${found}, read as Apache ${summary.apache}` : found;
    const items = findings.slice(0, MOST_LISTED).map((finding, index) => this.itemFor(finding, result, index));
    if (findings.length === 0) items.push(element('li', 'clean', 'No problems found.'));
    if (findings.length > MOST_LISTED)
      items.push(element('li', 'note', `and ${withCommas(findings.length - MOST_LISTED)} more`));
    refill(this.list, items);
  }

  private itemFor(finding: Finding, { witnesses, rules }: Linted, index: number): HTMLElement {
    const { severity, rule, message, file, line, column } = finding;
    const witness = witnesses[index];
    const id = element('span', 'rule', rule);
    id.title = rules[rule] ?? '';
    const item = button(
      `finding ${severity}`,
      () => {
        markCurrent(this.list, item);
        this.onChoose(finding, witness);
      },
      element(
        'span',
        'heading',
        element('b', 'severity', severity),
        id,
        element('span', 'place', `${file}:${line}:${column}`),
      ),
      element('span', 'message', message),
      witness && element('span', 'witness', `Route ${witness.url}`),
    );
    return element('li', '', item);
  }
}
