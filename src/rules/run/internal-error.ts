import type { Config } from '../../load/effective-config';
import { defineRule, type Report, type Rule } from '../engine/rule';

export function internalErrorReport({ id }: Rule, error: unknown, { entry }: Config): Report {
  const reason = error instanceof Error ? error.message : String(error);
  return {
    at: { source: entry, start: 0, end: 0 },
    message: `the rule ${id} failed (${reason}); this is a fault in vhost-lint, not in your file, so please report it`,
  };
}

/** The engine reports this for a rule that throws. No configuration is meant to cause it, so it has no examples. */
export default defineRule({
  id: 'internal-error',
  severity: 'error',
  summary: 'A rule of vhost-lint itself failed',
  details:
    'The other rules still ran. The exit status is 2. To go on until it is mended, set the rule that failed to "off" in the settings.',
  wrong: '',
  right: '',
  fatal: true,
  check: () => [],
});
