import type { Span } from '../source/source';
import { isNearMiss, quote } from '../text';
import type { LoadState } from './load-state';

/** Each guess compares a name with every known one. */
const MOST_GUESSES = 200;

/** The `${NAME}` that had no value, each at its first use. */
export class UnsetVariables {
  private readonly firstUses = new Map<string, { readonly at: Span; readonly isAllRead: boolean }>();

  constructor(private readonly state: LoadState) {}

  note(name: string, at: Span): void {
    if (!this.firstUses.has(name)) this.firstUses.set(name, { at, isAllRead: this.state.isAllReadSoFar });
  }

  /** Left to the end, when every `Define` is known. */
  report(): void {
    if (this.firstUses.size === 0) return;
    const { state } = this;
    const { variables } = state;
    const { isGiven, uncertain } = variables.environment;
    const known = variables.names;
    let guesses = 0;
    for (const [name, { at, isAllRead }] of this.firstUses) {
      const written = quote(`\${${name}}`);
      const mayBeSlip = !uncertain.has(name);
      const meant = mayBeSlip && guesses++ < MOST_GUESSES ? known.find((each) => isNearMiss(name, each)) : undefined;
      const isTooEarly = isAllRead && variables.hasValue(name);
      if (meant || isTooEarly || (mayBeSlip && isGiven && isAllRead)) {
        const remedy = meant ? `did you mean ${quote(meant)}?` : 'Define it earlier, or give it with --env';
        const message = `${written} has no value here, so Apache keeps it as written unless its environment sets it; ${remedy}`;
        state.report('undefined-variable', at, message);
      } else if (state.premises.whole) {
        const message = `${written} has no known value, so the lines that use it were not fully checked; give one with --env or --env-file`;
        state.report('undefined-variable', at, message, 'info');
      }
    }
  }
}
