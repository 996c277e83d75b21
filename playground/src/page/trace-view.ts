import type { Outline } from '../../../src/report/outline';
import type { Place } from '../../../src/report/types';
import type { Refusal, Routed } from '../worker/messages';
import { button, byId, element, markCurrent, moveByArrows, refill } from './dom';
import type { Editor } from './editor';

const MOST_ROWS = 1_000;
const LONGEST_LINE = 400;

const forThisPage = (text: string): string =>
  text.replaceAll('map its folder with --path-map', 'list what is there under "Served files"');

const placeOf = ({ file, line }: Outline): Place | undefined =>
  file === undefined || line === undefined ? undefined : { file, line };

const actingPlaces = (row: Outline): Place[] => [
  ...(row.kind === 'acted' ? [placeOf(row) ?? []].flat() : []),
  ...(row.children ?? []).flatMap(actingPlaces),
];

/** The outcome of a request, and under it the steps. Each lights up its line. */
export class TraceView {
  private readonly list = byId('trace', HTMLElement);
  private rowsLeft = 0;
  private chosen: Place | undefined;

  constructor(
    private readonly editor: Editor,
    private readonly onReveal: () => void,
  ) {
    moveByArrows(this.list, (step) => step.click());
  }

  draw(result: Routed | Refusal): void {
    this.rowsLeft = MOST_ROWS;
    const outline = 'outline' in result ? result.outline : [];
    const empty =
      'refusal' in result
        ? element('li', 'refusal', result.refusal)
        : element('li', 'note', 'Enter a URL to see what Apache would do with it.');
    const items = outline.length > 0 ? this.itemsFor(outline) : [empty];
    if (this.rowsLeft < 0) items.push(element('li', 'note', 'The trace goes on; the command prints all of it.'));
    refill(this.list, items);
    this.editor.setTraced(outline.flatMap(actingPlaces));
  }

  /** The line that stays lit while the pointer is on no step. */
  choose(place: Place | undefined): void {
    this.chosen = place;
    if (place) this.editor.reveal(place);
    else this.editor.light(undefined);
    this.onReveal();
  }

  private itemsFor(rows: readonly Outline[]): HTMLElement[] {
    return rows.flatMap((row) => (this.rowsLeft-- > 0 ? [this.itemFor(row)] : []));
  }

  private itemFor(row: Outline): HTMLElement {
    const { kind, text, result, children = [] } = row;
    if (kind === 'note') return element('li', 'note', forThisPage(text));
    if (!result) return element('li', kind, this.stepFor(row));
    const head = element(
      'div',
      'outcome',
      element('span', 'asked', text),
      element('b', 'summary', forThisPage(result.summary)),
    );
    return element('li', `${kind} ${result.tone}`, head, element('ol', '', ...this.itemsFor(children)));
  }

  private stepFor(row: Outline): HTMLElement {
    const place = placeOf(row);
    const text = element('span', 'text', row.text);
    text.style.paddingInlineStart = `${row.depth ?? 0}em`;
    if (!place) return element('div', 'step', text);
    const step = button(
      'step',
      () => {
        markCurrent(this.list, step);
        this.choose(place);
      },
      text,
      element('span', 'place', `${place.file}:${place.line}`),
      element('code', 'source', this.editor.textAt(place).trim().slice(0, LONGEST_LINE)),
    );
    step.addEventListener('mouseenter', () => this.editor.light(place));
    step.addEventListener('mouseleave', () => this.editor.light(this.chosen));
    return step;
  }
}
