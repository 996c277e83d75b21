import type { PatternFault } from './ast';

// These end a parse. They are no Errors, since a stack trace would cost more than the parse.

/** PCRE2 would not compile the pattern. */
export class Refusal implements PatternFault {
  constructor(
    readonly offset: number,
    readonly reason: string,
  ) {}
}

/** A rare construct changes how the rest is read, so nothing more can be said. */
export class Unreadable {}

/** Part of a pattern, short enough for a message. */
export const shown = (written: string): string => `"${written.length > 40 ? `${written.slice(0, 39)}…` : written}"`;
