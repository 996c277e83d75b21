import { VhostLintError } from '../errors';
import { LIMITS, type Limit, pastLimit } from '../limits';
import type { Span } from './source';

export class LimitError extends VhostLintError {
  constructor(
    limit: Limit,
    readonly at: Span,
  ) {
    super(pastLimit(limit));
  }
}

/** What one configuration may expand to, so that text which doubles at each step is refused early. */
export class Budget {
  private readonly spent = { expansions: 0, characters: 0, words: 0, listed: 0 };

  spend(limit: keyof Budget['spent'], amount: number, at: Span): void {
    this.spent[limit] += amount;
    if (this.spent[limit] > LIMITS[limit]) throw new LimitError(limit, at);
  }
}
