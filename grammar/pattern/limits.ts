/** PCRE2's own limit, as distributions build it. It also bounds the depth of every walk over a tree. */
export const NESTING_LIMIT = 250;

/** In characters. Past it only the nesting is checked, and the pattern is unknown. */
export const LENGTH_LIMIT = 65_536;

export const TOO_DEEP = `it has more than ${NESTING_LIMIT} groups inside one another`;
