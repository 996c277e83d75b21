import { defineRule, problemsOf } from '../engine/rule';

export default defineRule({
  id: 'syntax-error',
  severity: 'error',
  summary: 'Tags do not pair, or reading cannot go on',
  details:
    'Covers unclosed, stray and crossed tags, includes and macros that never end, a reached Error line, and a comment after the closing tag of a true condition. A true condition that is left open is only a warning, as Apache accepts it.',
  wrong: `
<VirtualHost *:80>
    ServerName www.example.com`,
  right: `
<VirtualHost *:80>
    ServerName www.example.com
</VirtualHost>`,
  check: ({ config }) => problemsOf(config, 'syntax-error'),
});
