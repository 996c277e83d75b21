import { defineRule, problemsOf } from '../engine/rule';

export default defineRule({
  id: 'missing-include',
  severity: 'error',
  summary: 'An Include names something that is not there',
  details:
    'Relative paths count from ServerRoot, not from the including file. A dangling link under IncludeOptional is a warning: Apache starts, without that site.',
  wrong: 'Include sites/*.conf',
  right: 'IncludeOptional sites/*.conf',
  check: ({ config }) => problemsOf(config, 'missing-include'),
});
