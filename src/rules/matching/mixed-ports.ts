import { labelOf } from '../../model/addresses';
import { quote } from '../../text';
import { defineRule } from '../engine/rule';

export default defineRule({
  id: 'mixed-ports',
  severity: 'warning',
  summary: 'A * port is mixed with numbered ones under NameVirtualHost',
  details:
    'Apache 1.3 and 2.2 put such vhosts in one list and call the result undefined. In practice a vhost becomes the default for ports it never named.',
  given: { apache: '2.2' },
  wrong: `
NameVirtualHost *
<VirtualHost *:80>
    ServerName www.example.com
</VirtualHost>`,
  right: `
NameVirtualHost *:80
<VirtualHost *:80>
    ServerName www.example.com
</VirtualHost>`,
  *check({ model, place }) {
    for (const { member, declared } of model.table.mixedPorts) {
      if (declared.node.key !== 'namevirtualhost') continue;
      const { node, word } = member.address;
      yield {
        at: node,
        part: word,
        message: `${quote(labelOf(member.address))} falls under NameVirtualHost ${quote(labelOf(declared))} at ${place(declared.node)}, and Apache does not support mixing * with numbered ports; write the same port in both`,
        related: [{ at: declared.node, message: 'the address is declared here' }],
        rival: declared.node,
      };
    }
  },
});
