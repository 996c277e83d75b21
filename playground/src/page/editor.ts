import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { type Diagnostic, lintGutter, nextDiagnostic, setDiagnostics } from '@codemirror/lint';
import { searchKeymap } from '@codemirror/search';
import { EditorState, type Text } from '@codemirror/state';
import { EditorView, highlightSpecialChars, keymap, lineNumbers, placeholder } from '@codemirror/view';
import type { Finding } from '../../../src';
import type { Place } from '../../../src/report/types';
import { pathOf, type SiteFile } from '../state';
import { highlighting } from './highlight';
import { light, litLines } from './lit-lines';

/** More would only slow the editor down. The list of findings says how many there are. */
const MOST_MARKED = 500;

function offsetOf(doc: Text, line: number, column: number): number {
  const { from, to } = doc.line(Math.min(line, doc.lines));
  return Math.min(from + column - 1, to);
}

const diagnosticOf = (doc: Text, finding: Finding): Diagnostic => ({
  from: offsetOf(doc, finding.line, finding.column),
  to: offsetOf(doc, finding.endLine, finding.endColumn),
  severity: finding.severity,
  message: finding.message,
  source: finding.rule,
});

/** The files, each with its own history, of which one is on show. */
export class Editor {
  private readonly view: EditorView;
  private states = new Map<string, EditorState>();
  private findings: readonly Finding[] = [];
  private traced: readonly Place[] = [];
  private lit: Place | undefined;
  /** The name of the file on show. */
  shown = '';

  constructor(
    parent: HTMLElement,
    private readonly onEdit: () => void,
  ) {
    this.view = new EditorView({ parent });
  }

  get names(): string[] {
    return [...this.states.keys()];
  }

  get files(): SiteFile[] {
    return this.names.map((name) => ({ name, text: this.stateOf(name).doc.toString() }));
  }

  open(files: readonly SiteFile[]): void {
    this.states = new Map(files.map(({ name, text }) => [name, this.newState(text)]));
    [this.findings, this.traced, this.lit] = [[], [], undefined];
    this.display(this.names[0] as string);
  }

  show(name: string): void {
    if (name === this.shown) return;
    this.states.set(this.shown, this.view.state);
    this.display(name);
  }

  add(name: string): void {
    this.states.set(name, this.newState(''));
    this.show(name);
  }

  rename(name: string): void {
    this.states = new Map([...this.states].map(([each, state]) => [each === this.shown ? name : each, state]));
    this.shown = name;
  }

  remove(): void {
    this.states.delete(this.shown);
    this.display(this.names[0] as string);
  }

  focus(): void {
    this.view.focus();
  }

  nameAt({ file }: Place): string | undefined {
    return this.names.find((name) => pathOf(name) === file);
  }

  textAt(place: Place): string {
    const name = this.nameAt(place);
    const doc = name === undefined ? undefined : this.stateOf(name).doc;
    return doc && place.line <= doc.lines ? doc.line(place.line).text : '';
  }

  setFindings(findings: readonly Finding[]): void {
    this.findings = findings;
    const { state } = this.view;
    const here = findings.filter(({ file }) => file === pathOf(this.shown)).slice(0, MOST_MARKED);
    const diagnostics = here.map((finding) => diagnosticOf(state.doc, finding));
    this.view.dispatch(setDiagnostics(state, diagnostics));
  }

  setTraced(places: readonly Place[]): void {
    this.traced = places;
    this.light(this.lit);
  }

  light(place: Place | undefined): void {
    this.lit = place;
    const linesOf = (places: readonly Place[]): number[] =>
      places.filter(({ file }) => file === pathOf(this.shown)).map(({ line }) => line);
    this.view.dispatch({ effects: light.of({ traced: linesOf(this.traced), lit: linesOf(place ? [place] : [])[0] }) });
  }

  /** Scrolls the editor alone, so that on a phone the list that was tapped stays in view. */
  reveal(place: Place): void {
    const name = this.nameAt(place);
    if (name === undefined) return;
    this.show(name);
    this.light(place);
    const { state, scrollDOM } = this.view;
    const anchor = offsetOf(state.doc, place.line, 1);
    this.view.dispatch({ selection: { anchor } });
    const { top, bottom } = this.view.lineBlockAt(anchor);
    if (top < scrollDOM.scrollTop || bottom > scrollDOM.scrollTop + scrollDOM.clientHeight - 20)
      scrollDOM.scrollTop = top - scrollDOM.clientHeight / 3;
  }

  private stateOf(name: string): EditorState {
    return name === this.shown ? this.view.state : (this.states.get(name) as EditorState);
  }

  private display(name: string): void {
    this.shown = name;
    this.view.setState(this.states.get(name) as EditorState);
    this.setFindings(this.findings);
    this.light(this.lit);
  }

  private newState(doc: string): EditorState {
    return EditorState.create({
      doc,
      extensions: [
        lintGutter(),
        lineNumbers(),
        history(),
        highlightSpecialChars(),
        highlighting,
        litLines,
        placeholder('Paste your configuration here. It stays in this page.'),
        // Tab is left to move the focus.
        keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap, { key: 'F8', run: nextDiagnostic }]),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ 'aria-label': 'The text of the file' }),
        EditorView.updateListener.of(({ docChanged }) => docChanged && this.onEdit()),
      ],
    });
  }
}
