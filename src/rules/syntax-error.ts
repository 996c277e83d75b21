import { defineRule, problemsOf } from './engine/rule';

export default defineRule({
  id: 'syntax-error',
  severity: 'error',
  summary: 'Tags do not pair, or reading cannot go on',
  details:
    'Covers unclosed, stray and crossed tags, includes and macros that never end, and a reached Error line. A true condition that is left open is only a warning, as Apache accepts it.',
  wrong: `
<VirtualHost *:80>
    ServerName www.example.com`,
  right: `
<VirtualHost *:80>
    ServerName www.example.com
</VirtualHost>`,
  check: ({ config }) => problemsOf(config, 'syntax-error'),
});
