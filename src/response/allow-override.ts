import { OVERRIDE_CLASSES, type OverrideClass, overrideClassesOf } from '../apache/overrides';
import type { Node } from '../load/effective-config';
import { titleOf } from '../load/node-queries';
import { OPTION, optionNamed } from './options';
import { type Layer, moduleSettings } from './scope';

/** What `.htaccess` files may do. */
export interface Override {
  /** Undefined while no `AllowOverride` has been met. */
  readonly line: Node | undefined;
  readonly classes: readonly OverrideClass[] | undefined;
  /** The bits of `OPTION` that may be set; undefined for any. */
  readonly options: number | undefined;
  /** From `AllowOverrideList`, in lower case. */
  readonly listed: readonly string[] | undefined;
  /** From `Nonfatal=`: such lines are skipped with a warning. */
  readonly skips: readonly ('override' | 'unknown')[];
}

export const UNSET: Override = {
  line: undefined,
  classes: undefined,
  options: undefined,
  listed: undefined,
  skips: [],
};
export const ALL: Override = { ...UNSET, classes: OVERRIDE_CLASSES };

function readOverride(layer: Layer): Override | undefined {
  const line = layer.all('allowoverride').at(-1);
  const list = layer.all('allowoverridelist').at(-1);
  if (!line && !list) return undefined;
  let classes: readonly OverrideClass[] = [];
  let skips: Override['skips'] = [];
  let options: number | undefined;
  for (const word of line?.syntax.values ?? []) {
    const [name, value] = word.toLowerCase().split('=');
    if (name === 'none' || name === 'all') [classes, skips] = [name === 'all' ? OVERRIDE_CLASSES : [], []];
    if (name === 'options')
      options = value?.split(',').reduce((bits, each) => bits | optionNamed(each), 0) ?? OPTION.all;
    if (name === 'nonfatal')
      skips = [...skips, ...(['override', 'unknown'] as const).filter((each) => value === each || value === 'all')];
    classes = [...classes, ...OVERRIDE_CLASSES.filter((each) => each.toLowerCase() === name)];
  }
  const listed = list?.syntax.values.map((name) => name.toLowerCase()).filter((name) => name !== 'none');
  return { line, classes: line && classes, options, listed, skips };
}

export const overrideIn = moduleSettings(readOverride, (base, over) => ({
  ...(over.line ? over : base),
  options: over.options ?? base.options,
  listed: over.listed ?? base.listed,
}));

/** With no `AllowOverride` at all, 2.4 reads the file and allows nothing in it. */
export const readsHtaccess = ({ classes, listed, skips }: Override): boolean =>
  classes === undefined || classes.length + skips.length + (listed?.length ?? 0) > 0;

export interface Disallowed {
  /** The directive or option. */
  readonly what: string;
  /** The word that `AllowOverride` would need. */
  readonly needs: string;
}

export function disallowed(line: Node, { classes = [], listed, options }: Override): Disallowed | undefined {
  const needed = overrideClassesOf(line.key);
  if (needed && !needed.some((each) => classes.includes(each)) && !listed?.includes(line.key))
    return {
      what: titleOf(line),
      needs: needed.length === OVERRIDE_CLASSES.length ? 'FileInfo' : (needed[0] as string),
    };
  const names = line.key === 'options' && options !== undefined ? line.syntax.values : [];
  const name = names.map((word) => word.replace(/^[+-]/, '')).find((each) => optionNamed(each) & ~(options ?? 0));
  return name === undefined ? undefined : { what: `Options ${name}`, needs: `Options=All,${name}` };
}
