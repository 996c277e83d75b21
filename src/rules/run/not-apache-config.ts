import { spanOf } from '../../source/source';
import { defineRule } from '../engine/rule';

export default defineRule({
  id: 'not-apache-config',
  severity: 'error',
  summary: 'The file is not Apache configuration',
  details:
    'An nginx or INI file, a binary, or a template with control tags gets this one message and is not checked. The exit status is 2. In a folder, or with --only-apache, it is passed over instead. List such files under "ignore" in the settings.',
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
