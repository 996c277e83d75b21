/** From here on a run is long enough for the flags to pay for loading the module that sets them. */
const MANY_FILES = 200;

let isTuned = false;

/**
 * V8's defaults suit a server that runs for days. A large lint run lasts a second and keeps nearly all that it
 * allocates, so it gains from a young generation that grows at once, and from optimised code that is ready sooner.
 * Only the command does this: the library leaves its host's process alone. Add no flag that V8's background threads
 * read, such as the size limits on inlining: changing one of those under a running compilation crashes the process.
 */
export function tuneWhenLarge(count = 0): void {
  if (isTuned || count < MANY_FILES) return;
  isTuned = true;
  // Not imported, since that would load it for every run.
  const { setFlagsFromString } = require('node:v8') as typeof import('node:v8');
  for (const flag of ['--semi-space-growth-factor=16', '--no-turbo-inlining']) setFlagsFromString(flag);
}
