import { plural } from '../../../src/text';
import { EXAMPLES } from '../examples';
import { pathOf, type State, VERSIONS } from '../state';
import type { Answer } from '../worker/messages';
import { byId } from './dom';
import { saveDraft, savedDraft } from './draft';
import { Editor } from './editor';
import { FileBar } from './file-bar';
import { FindingsView } from './findings-view';
import { fragmentOf, stateOf } from './link';
import { RequestForm } from './request-form';
import { Runner } from './runner';
import { TraceView } from './trace-view';

const TYPING_PAUSE_MS = 150;

const examples = byId('example', HTMLSelectElement);
const version = byId('version', HTMLSelectElement);
const served = byId('served', HTMLTextAreaElement);
const everyStep = byId('every-step', HTMLInputElement);
const results = byId('results', HTMLElement);
const notice = byId('notice', HTMLElement);
/** Looking at an example loses nothing, as this leads back to what was typed. */
const ownOption = new Option('Your files', 'own');

const editor = new Editor(byId('editor', HTMLElement), edited);
const fileBar = new FileBar(editor, edited, run);
const form = new RequestForm(asked);
const trace = new TraceView(editor, () => fileBar.draw());
const runner = new Runner(show, (isBusy) => results.setAttribute('aria-busy', String(isBusy || pause !== undefined)));
const findings = new FindingsView((finding, witness) => {
  trace.choose(finding);
  if (!witness) return;
  form.question = witness;
  asked();
  byId('request', HTMLElement).scrollIntoView({ block: 'nearest', behavior: 'smooth' });
});

let own: State | undefined;
let pause: number | undefined;
/** Findings are drawn anew only when they may have changed, so that the one chosen stays chosen. */
let areFindingsStale = true;

const currentState = (): State => ({
  files: editor.files,
  served: served.value,
  apache: version.value,
  request: form.question,
});

function show(answer: Answer): void {
  if ('routed' in answer) trace.draw(answer.routed);
  else if (areFindingsStale && pause === undefined) {
    areFindingsStale = false;
    const all = 'findings' in answer.linted ? answer.linted.findings : [];
    findings.draw(answer.linted);
    editor.setFindings(all);
    fileBar.draw(all);
  }
}

function run(): void {
  clearTimeout(pause);
  pause = undefined;
  const state = currentState();
  if (ownOption.selected) {
    own = state;
    saveDraft(state);
  }
  const count = served.value.split('\n').filter((line) => line.trim()).length;
  byId('served-summary', HTMLElement).textContent = count > 0 ? plural(count, 'path') : 'none listed';
  runner.run({ state, shown: pathOf(editor.shown), verbose: everyStep.checked });
}

/** A link in the address bar would no longer lead to what is on the page. */
function dropLink(): void {
  if (location.hash) history.replaceState(null, '', location.href.replace(/#.*/s, ''));
}

function asked(): void {
  dropLink();
  results.setAttribute('aria-busy', 'true');
  clearTimeout(pause);
  pause = window.setTimeout(run, TYPING_PAUSE_MS);
}

function selectOwn(): void {
  examples.prepend(ownOption);
  ownOption.selected = true;
}

function edited(): void {
  areFindingsStale = true;
  selectOwn();
  // The editor takes no change while it is telling of one.
  queueMicrotask(() => trace.choose(undefined));
  asked();
}

function open(state: State): void {
  editor.open(state.files);
  served.value = state.served;
  version.value = state.apache;
  form.question = state.request;
  areFindingsStale = true;
  trace.choose(undefined);
  fileBar.draw([]);
  run();
}

/** It stays until the next key or click. */
function tell(text: string): void {
  notice.textContent = text;
}

async function share(): Promise<void> {
  history.replaceState(null, '', await fragmentOf(currentState()));
  try {
    await navigator.clipboard.writeText(location.href);
    tell('Link copied. It holds all the text on this page.');
  } catch {
    tell('The link is in the address bar. It holds all the text on this page.');
  }
}

async function openFirst(): Promise<void> {
  const linked = await stateOf(location.hash);
  if (location.hash && !linked) tell('This link is damaged or cut short, so it was not opened.');
  if (!linked && editor.shown) return;
  const state = linked ?? savedDraft();
  if (state) selectOwn();
  open(state ?? (EXAMPLES[0]?.state as State));
}

examples.append(...EXAMPLES.map(({ title }, index) => new Option(title, String(index))));
version.append(...VERSIONS.map((each) => new Option(each)));
examples.addEventListener('change', () => {
  dropLink();
  open(EXAMPLES[Number(examples.value)]?.state ?? (own as State));
});
version.addEventListener('change', () => {
  areFindingsStale = true;
  asked();
});
everyStep.addEventListener('change', run);
served.addEventListener('input', edited);
byId('share', HTMLElement).addEventListener('click', share);
for (const type of ['pointerdown', 'keydown']) addEventListener(type, () => tell(''));
addEventListener('hashchange', openFirst);
openFirst();
