import { BUILT_IN, isMpm, moduleNamed, ONCE_THIRD_PARTY, OTHER_PLATFORMS, versionsWith } from '../apache/modules';
import type { Series } from '../apache/versions';
import type { Premises } from './premises';

export type Presence = 'present' | 'assumed' | 'absent';

/** The modules that are there at the current line. */
export class ModuleSet {
  private readonly loaded = new Set<string>();
  private readonly doubted = new Set<string>();
  readonly thirdParty: string[] = [];
  mpm: string | undefined;
  /** Text that could not be read may have loaded anything. */
  open = false;

  constructor(
    private readonly series: Series,
    private readonly premises: Premises,
    given: readonly string[],
  ) {
    for (const name of given) this.add(moduleNamed(name) ?? name.replace(/^mod_|\.so$/g, ''));
  }

  add(module: string): void {
    if (!this.loaded.has(module) && !versionsWith(module)) this.thirdParty.push(module);
    if (isMpm(module)) this.mpm ??= module;
    this.loaded.add(module);
  }

  /** A line that was not in effect here may load it on the server. */
  doubt(identifier: string): void {
    this.doubted.add(moduleNamed(identifier) ?? identifier);
  }

  copy(): ModuleSet {
    const copy = new ModuleSet(this.series, this.premises, []);
    for (const module of this.loaded) copy.loaded.add(module);
    copy.thirdParty.push(...this.thirdParty);
    copy.mpm = this.mpm;
    for (const module of this.doubted) copy.doubted.add(module);
    copy.open = this.open;
    return copy;
  }

  get size(): number {
    return this.loaded.size;
  }

  /** Every module that is there is known by name. */
  get isComplete(): boolean {
    return this.premises.whole && this.premises.loadsOwnModules && !this.open;
  }

  /** Every module that could be there is one of Apache's own. */
  get hasOnlyOwn(): boolean {
    return this.thirdParty.length === 0 && !this.open && [...this.doubted].every((module) => versionsWith(module));
  }

  presence(module: string): Presence {
    if (this.loaded.has(module)) return 'present';
    const shipped = versionsWith(module)?.includes(this.series);
    if ((shipped === false && !ONCE_THIRD_PARTY.has(module)) || OTHER_PLATFORMS.has(module)) return 'absent';
    if (BUILT_IN.has(module)) return 'present';
    if (isMpm(module)) return this.premises.loadsMpm ? 'absent' : 'assumed';
    return this.isComplete && !this.doubted.has(module) ? 'absent' : 'assumed';
  }
}
