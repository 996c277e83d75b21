import type { Node } from '../load/effective-config';
import type { Pass } from './pass';
import { type Layer, moduleSettings } from './scope';

export const OPTION = {
  indexes: 1,
  includesnoexec: 2,
  includes: 2 | 4,
  followsymlinks: 8,
  execcgi: 16,
  symlinksifownermatch: 32,
  multiviews: 64,
  all: 1 | 2 | 4 | 8 | 16,
} as const;

export const optionNamed = (name: string): number =>
  Object.hasOwn(OPTION, name.toLowerCase()) ? OPTION[name.toLowerCase() as keyof typeof OPTION] : 0;

interface Options {
  /** Undefined while no line has given a list without signs. */
  readonly set: number | undefined;
  readonly added: number;
  readonly removed: number;
  readonly lines: readonly Node[];
}

function readOptions(layer: Layer): Options | undefined {
  const lines = layer.all('options');
  let [set, added, removed]: [number | undefined, number, number] = [undefined, 0, 0];
  for (const line of lines) {
    for (const [index, word] of line.syntax.values.entries()) {
      const bits = optionNamed(word.replace(/^[+-]/, ''));
      if (word[0] === '-') [set, added, removed] = [set && set & ~bits, added & ~bits, removed | bits];
      else if (word[0] === '+')
        [set, added, removed] = [set === undefined ? set : set | bits, added | bits, removed & ~bits];
      else set = (index === 0 ? 0 : (set ?? 0)) | bits;
    }
  }
  return lines.length > 0 ? { set, added, removed, lines } : undefined;
}

const optionsIn = moduleSettings(readOptions, (base, over): Options => {
  if (over.set !== undefined) return over;
  const added = (base.added & ~over.removed) | over.added;
  const removed = (base.removed & ~over.added) | over.removed;
  const set = base.set === undefined ? undefined : (base.set & ~removed) | added;
  return { set, added, removed, lines: [...base.lines, ...over.lines] };
});

/** Whether any of these bits of `OPTION` is on. */
export function hasOption({ scope, site }: Pick<Pass, 'scope' | 'site'>, bits: number): boolean {
  const { set, added = 0, removed = 0 } = optionsIn(scope) ?? {};
  const byDefault = site.model.series === '2.4' ? OPTION.followsymlinks : OPTION.all;
  return ((set ?? (byDefault & ~removed) | added) & bits) !== 0;
}

/** The line that last had a say in them. */
export const optionLine = ({ scope }: Pass, bits: number): Node | undefined =>
  optionsIn(scope)?.lines.findLast(({ syntax }) =>
    syntax.values.some((word) => !/^[+-]/.test(word) || optionNamed(word.slice(1)) & bits),
  );
