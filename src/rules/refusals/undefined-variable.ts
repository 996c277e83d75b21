import { defineRule, problemsOf } from '../engine/rule';

export default defineRule({
  id: 'undefined-variable',
  severity: 'warning',
  summary: 'A ${VARIABLE} has no value',
  details:
    "It is a warning for a near miss of a known name, a use before its Define, or where a file gives the environment. Otherwise the server may well set it: that is info, and nothing in a fragment. Each name is reported once. This process's own environment is never used.",
  wrong: `
Define SITE /srv/shop
DocumentRoot \${STIE}/public`,
  right: `
Define SITE /srv/shop
DocumentRoot \${SITE}/public`,
  check: ({ config }) => problemsOf(config, 'undefined-variable'),
});
