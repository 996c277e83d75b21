export interface ParseLimits {
  readonly lineLength: number;
  readonly nesting: number;
  readonly words: number;
  readonly directives: number;
}

/** Thrown instead of running out of time or memory. */
export class ParseLimitError extends Error {
  constructor(
    readonly limit: keyof ParseLimits,
    readonly offset: number,
  ) {
    super(`past the limit on ${limit}`);
  }
}
