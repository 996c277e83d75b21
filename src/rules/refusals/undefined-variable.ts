import { defineRule, problemsOf } from '../engine/rule';

export default defineRule({
  id: 'undefined-variable',
  severity: 'warning',
  summary: 'A ${VARIABLE} has no value',
  details:
    "Values come from Define, then --env and --env-file, then an envvars file beside the entry. This process's own environment is never used. Each name is reported once, and not at all in a fragment.",
  wrong: 'DocumentRoot ${SITE}/public',
  right: `
Define SITE /srv/shop
DocumentRoot \${SITE}/public`,
  check: ({ config }) => problemsOf(config, 'undefined-variable'),
});
