import type { Statement } from '../../grammar/config/ast';
import { append } from '../collections';

/**
 * The lines under an `<IfDefine>` that did not hold. The server may be started with a `-D` that the tree does not show,
 * so nothing may rest on their absence.
 */
export class SwitchedOff {
  private readonly byKey = new Map<string, (readonly string[])[]>();
  private readonly seen = new Set<readonly Statement[]>();

  add(body: readonly Statement[]): void {
    const bodies = [body];
    for (const statements of bodies) {
      if (this.seen.has(statements)) continue;
      this.seen.add(statements);
      for (const statement of statements) {
        if (statement.kind === 'closing-tag') continue;
        const key = `${statement.kind === 'section' ? '<' : ''}${statement.name.toLowerCase()}`;
        append(this.byKey, key, statement.values);
        if (statement.kind === 'section') bodies.push(statement.body);
      }
    }
  }

  /** The arguments of each line with this key. */
  valuesOf(key: string): readonly (readonly string[])[] {
    return this.byKey.get(key) ?? [];
  }
}
