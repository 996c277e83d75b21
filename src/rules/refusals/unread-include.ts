import { defineRule, problemsOf } from '../engine/rule';

export default defineRule({
  id: 'unread-include',
  severity: 'info',
  summary: 'Some text could not be read, and was not checked',
  details:
    'The file may exist only on the server, or the line is a placeholder. Rules that it could overturn keep quiet. All that the tree lacks gets one finding. Use --path-map to say where a copy is kept, or --complete if the server has no more than the tree.',
  given: { files: { 'tls.conf': 'SSLProtocol TLSv1.3' } },
  wrong: 'Include /etc/example-ca/tls.conf',
  right: 'Include tls.conf',
  check: ({ config }) => problemsOf(config, 'unread-include'),
});
