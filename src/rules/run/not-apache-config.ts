import { spanOf } from '../../source/source';
import { defineRule } from '../engine/rule';

export default defineRule({
  id: 'not-apache-config',
  severity: 'error',
  summary: 'The file is not Apache configuration',
  details:
    'An nginx file, a binary, or an unrendered Jinja or ERB template gets this one message and is not checked. The exit status is 2. List such files under "ignore" in the settings.',
  wrong: `
server {
    listen 80;
}`,
  right: 'Listen 80',
  fatal: true,
  *check({ config }) {
    for (const file of config.files)
      if (file.foreign) yield { at: spanOf(file, file.foreign), message: file.foreign.message };
  },
});
