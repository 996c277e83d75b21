import type { Node } from '../../load/effective-config';

/** The words of a configuration. A site whose label is among them may be treated unlike the rest of its family. */
export class Mentions {
  private readonly words = new Set<string>();

  add(text: string): void {
    for (const word of text.toLowerCase().match(/[a-z\d]+/g) ?? []) this.words.add(word);
  }

  /** Its arguments as Apache reads them, with variables and macros filled in, and less one word if that is given. */
  addLine({ syntax }: Node, less?: string): void {
    const text = syntax.values.join(' ');
    this.add(less ? text.replaceAll(less, ' ') : text);
  }

  has(label: string): boolean {
    const { words } = this;
    return label.includes('-') ? label.split(/-+/).every((part) => words.has(part)) : words.has(label);
  }
}
