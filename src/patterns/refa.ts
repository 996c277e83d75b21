import type * as Refa from 'refa';

export type Library = Pick<typeof Refa, 'CharSet' | 'DFA' | 'isDisjointWith' | 'TooManyNodesError'>;

let library: Library | undefined;

/** It is large and slow to load, so the build makes it a chunk of its own. `import()` could not wait for it. */
export function refa(): Library {
  library ??= require('refa') as Library;
  return library;
}
