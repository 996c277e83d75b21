import { defineRule, problemsOf } from '../engine/rule';

export default defineRule({
  id: 'missing-include',
  severity: 'error',
  summary: 'An Include names something that is not there',
  details:
    "Relative paths count from ServerRoot, not from the including file. In a checkout it is reported for a near miss of a name in the tree, and for a name of the project's own in a folder that is kept; with --complete, for anything. A dangling link under IncludeOptional is a warning: Apache starts, without that site.",
  given: { files: { 'extra/security.conf': 'TraceEnable Off' } },
  wrong: 'Include extra/securty.conf',
  right: 'Include extra/security.conf',
  check: ({ config }) => problemsOf(config, 'missing-include'),
});
