import { type EditorState, StateEffect, StateField } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView } from '@codemirror/view';

export interface Lighting {
  /** The lines that acted on the request. */
  readonly traced: readonly number[];
  /** That of the step in hand. */
  readonly lit: number | undefined;
}

export const light = StateEffect.define<Lighting>();

function decorationsOf({ doc }: EditorState, { traced, lit }: Lighting): DecorationSet {
  const mark = (lines: readonly number[], name: string): ReturnType<Decoration['range']>[] =>
    lines
      .filter((line) => line <= doc.lines)
      .map((line) => Decoration.line({ class: name }).range(doc.line(line).from));
  return Decoration.set([...mark([...new Set(traced)], 'traced'), ...mark(lit ? [lit] : [], 'lit')], true);
}

export const litLines = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(decorations, { effects, changes, state }): DecorationSet {
    const lighting = effects.find((effect) => effect.is(light));
    return lighting ? decorationsOf(state, lighting.value) : decorations.map(changes);
  },
  provide: (field) => EditorView.decorations.from(field),
});
