import { withCommas } from './text';

/** Far above any real configuration, and low enough that a hostile one is refused in seconds. See docs/limits.md. */
export const LIMITS = {
  fileSize: 64 * 2 ** 20,
  lineLength: 2 ** 20,
  words: 5_000_000,
  nesting: 500,
  directives: 1_500_000,
  expansions: 250_000,
  listed: 500_000,
  characters: 128 * 2 ** 20,
  endpoints: 1_000_000,
  findings: 200_000,
  matchSteps: 1_000_000,
  patternSize: 100_000,
  automatonStates: 1_000,
} as const;

export type Limit = keyof typeof LIMITS;

const COUNTED: Readonly<Record<Limit, string>> = {
  fileSize: 'bytes in one file',
  lineLength: 'characters in one line',
  words: 'words once includes, macros and variables are expanded',
  listed: 'names in included folders',
  nesting: 'sections, includes and macros inside one another',
  directives: 'directives once includes and macros are expanded',
  expansions: 'included files and macro uses',
  characters: 'characters once includes, macros and variables are expanded',
  endpoints: 'pairs of an address and a port to tell apart',
  findings: 'findings of one rule',
  matchSteps: 'steps to match one regular expression',
  patternSize: 'parts in one regular expression once its repeats are written out',
  automatonStates: 'states to reason about what regular expressions match',
};

export const pastLimit = (limit: Limit): string =>
  `more than ${withCommas(LIMITS[limit])} ${COUNTED[limit]}, which is vhost-lint's limit`;
