import { dirname } from 'node:path';
import { INHERITED_SETTINGS, type SettingFacts } from '../../apache/settings';
import type { Config, Node } from '../../load/effective-config';
import { isPackaged } from '../../load/includes/packaged';
import { titleOf, valuesOf } from '../../load/node-queries';
import { refusalOf } from '../../load/refusals';
import type { Vhost } from '../../model/servers';
import { inherits } from '../../model/settings';
import { quote } from '../../text';
import { defineRule } from '../engine/rule';

const NAME: SettingFacts = { name: 'ServerName', key: 'servername' };

const takes = (vhost: Vhost, facts: SettingFacts): boolean =>
  !vhost.incomplete && (facts === NAME ? vhost.names[0]?.kind === 'inherited' : inherits(vhost, facts));

/** A package's file of server-wide settings comes where the package puts it. */
const isInPackagedFile = ({ source }: Node, vhost: Vhost, { entry }: Config): boolean =>
  source.kind === 'file' &&
  source !== entry &&
  source !== vhost.node.source &&
  isPackaged(source.path, dirname(entry.path));

export default defineRule({
  id: 'main-directive-after-vhost',
  severity: 'info',
  summary: 'A main-server setting stands after a vhost that it changes',
  details:
    "Vhosts inherit the main server's final values, wherever those are written. A reader who stops at the vhost will not expect it. A package's own file, such as extra/httpd-ssl.conf, is left alone.",
  wrong: `
<VirtualHost *:80>
    ServerName www.example.com
</VirtualHost>
Timeout 10`,
  right: `
Timeout 10
<VirtualHost *:80>
    ServerName www.example.com
</VirtualHost>`,
  *check({ model, place }) {
    const firstOrder = model.vhosts[0]?.node.order ?? Number.POSITIVE_INFINITY;
    for (const facts of [...INHERITED_SETTINGS, NAME]) {
      const lines = model.mainLines(facts.key);
      const line = lines.at(-1);
      if (!line || line.order < firstOrder || refusalOf(line, model.config)) continue;
      const vhost = model.vhosts.find((each) => takes(each, facts));
      if (!vhost || vhost.node.order > line.order || isInPackagedFile(line, vhost, model.config)) continue;
      const before = lines.findLast(({ order }) => order < vhost.node.order);
      const { defaults } = facts;
      const expected = before ? valuesOf(before) : typeof defaults === 'object' ? defaults[model.series] : defaults;
      if (expected?.toLowerCase() === valuesOf(line).toLowerCase()) continue;
      yield {
        at: line,
        message: `${titleOf(line)} ${quote(valuesOf(line))} also applies to the earlier vhost at ${place(vhost)}; move it above the vhosts`,
        related: [{ at: vhost, message: 'this vhost inherits it' }],
      };
    }
  },
});
