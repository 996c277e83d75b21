import type { Finding } from '../../../src';
import { nameFault, pathOf } from '../state';
import { button, byId, element, refill } from './dom';
import type { Editor } from './editor';

const SEVERITIES = ['error', 'warning', 'info'];

/** The same lines mean different things in the two, and people paste either. */
const otherKindOf = (name: string): string => (name.endsWith('.htaccess') ? 'site.conf' : '.htaccess');

/** The tabs above the editor, and the dialog that adds, renames and removes files. */
export class FileBar {
  private readonly tabs = byId('tabs', HTMLElement);
  private readonly dialog = byId('file-dialog', HTMLDialogElement);
  private readonly name = byId('file-name', HTMLInputElement);
  private readonly remove = byId('remove-file', HTMLButtonElement);
  private readonly readAs = byId('read-as', HTMLButtonElement);
  private isAdding = false;
  private findings: readonly Finding[] = [];

  constructor(
    private readonly editor: Editor,
    onChange: () => void,
    private readonly onSwitch: () => void,
  ) {
    const finish = (): void => {
      this.dialog.close();
      this.draw();
      editor.focus();
      onChange();
    };
    byId('add-file', HTMLButtonElement).addEventListener('click', () => this.ask(true));
    byId('rename-file', HTMLButtonElement).addEventListener('click', () => this.ask(false));
    byId('cancel-file', HTMLButtonElement).addEventListener('click', () => this.dialog.close());
    this.readAs.addEventListener('click', () => {
      editor.rename(otherKindOf(editor.shown));
      finish();
    });
    this.name.addEventListener('input', () => this.check());
    this.remove.addEventListener('click', () => {
      editor.remove();
      finish();
    });
    this.dialog.addEventListener('submit', (event) => {
      event.preventDefault();
      if (this.isAdding) editor.add(this.name.value.trim());
      else editor.rename(this.name.value.trim());
      finish();
    });
  }

  draw(findings = this.findings): void {
    this.findings = findings;
    this.readAs.hidden = this.editor.names.length > 1;
    this.readAs.textContent = `Read as ${otherKindOf(this.editor.shown)}`;
    refill(
      this.tabs,
      this.editor.names.map((name) => this.tabFor(name)),
    );
    const current = this.tabs.querySelector<HTMLElement>('[aria-current]');
    if (current) this.tabs.scrollLeft = current.offsetLeft + current.offsetWidth - this.tabs.clientWidth;
  }

  private tabFor(name: string): HTMLElement {
    const here = this.findings.filter(({ file }) => file === pathOf(name));
    const worst = SEVERITIES.find((each) => here.some(({ severity }) => severity === each));
    const choose = (): void => {
      this.editor.show(name);
      this.draw();
      this.onSwitch();
    };
    const tab = button('tab', choose, name, worst && element('span', `count ${worst}`, String(here.length)));
    if (name === this.editor.shown) tab.setAttribute('aria-current', 'true');
    return tab;
  }

  private check(): void {
    const others = this.editor.names.filter((name) => this.isAdding || name !== this.editor.shown);
    this.name.setCustomValidity(nameFault(this.name.value.trim(), others) ?? '');
  }

  private ask(isAdding: boolean): void {
    this.isAdding = isAdding;
    byId('file-title', HTMLElement).textContent = isAdding ? 'Add a file' : 'Rename the file';
    byId('accept-file', HTMLElement).textContent = isAdding ? 'Add' : 'Rename';
    this.name.value = isAdding ? '' : this.editor.shown;
    this.remove.hidden = isAdding || this.editor.names.length === 1;
    this.check();
    this.dialog.showModal();
    this.name.select();
  }
}
