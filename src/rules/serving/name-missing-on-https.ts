import { isRealHost } from '../../apache/address-syntax';
import { sampleOf } from '../../apache/wildcards';
import { uniqueBy } from '../../collections';
import { commentIndex } from '../../load/node-queries';
import type { HostName } from '../../model/host-names';
import type { Vhost } from '../../model/servers';
import { speaksTls } from '../../model/tls';
import { parseUri } from '../../routing/request';
import { answersTo, type Connection, choose } from '../../routing/router';
import { quote } from '../../text';
import { defineRule, type Report, type RuleContext } from '../engine/rule';
import { proberOf } from '../support/sites';
import { requestOn } from '../support/witnesses';

const hostOf = ({ pattern }: HostName): string => sampleOf(pattern);

function* missingNames(vhost: Vhost, plain: Connection, context: RuleContext): Generator<Report> {
  const { model, router, place } = context;
  const secure = router.connect(plain.ip, 443);
  if (secure.refused || !secure.entry) return;
  const answers = vhost.names
    .filter(
      (name) =>
        name.word &&
        commentIndex(name.node) < 0 &&
        isRealHost(hostOf(name)) &&
        choose(plain, hostOf(name), '/').server === vhost,
    )
    .map((name) => ({ name, host: hostOf(name), ...choose(secure, hostOf(name), '/') }));
  const twin = answers.find(({ name, server, claim, host }) =>
    claim ? claim.pattern === name.pattern : answersTo(server, host),
  )?.server;
  if (!twin?.node || twin.incomplete || twin.hasUnknownName || !speaksTls(model, twin)) return;
  const missing = answers.filter(({ server, host }) => !answersTo(server, host));
  for (const { name, host, server } of uniqueBy(missing, (each) => each.name.node)) {
    const { location } = proberOf(context).likeliest(requestOn(plain, host)).response;
    const isSentElsewhere = location !== undefined && parseUri(location)?.host !== host;
    const result =
      server === twin
        ? 'gets there only as the default site, and its certificate may not cover it'
        : `goes to ${place(server)} instead`;
    yield {
      at: name.node,
      part: name.word,
      severity: server === twin || isSentElsewhere ? 'info' : undefined,
      message: `${quote(name.word?.value ?? host)} is missing from the HTTPS vhost at ${place(twin)}, so https://${host}/ ${result}; add it to ServerAlias there`,
      related: [
        { at: twin, message: 'the HTTPS twin' },
        ...(server === twin ? [] : [{ at: server, message: 'this answers instead' }]),
      ],
      rival: twin.node,
      witness: requestOn(secure, host),
    };
  }
}

export default defineRule({
  id: 'name-missing-on-https',
  severity: 'warning',
  summary: 'A name on the HTTP vhost is missing from its HTTPS twin',
  details:
    'Twins are vhosts on ports 80 and 443 that share a name. It is only info when the request still lands on the twin, or when HTTP redirects that name to another.',
  wrong: `
<VirtualHost *:80>
    ServerName example.com
    ServerAlias www.example.com
</VirtualHost>
<VirtualHost *:443>
    ServerName example.org
    Include tls.conf
</VirtualHost>
<VirtualHost *:443>
    ServerName example.com
    Include tls.conf
</VirtualHost>`,
  right: `
<VirtualHost *:80>
    ServerName example.com
    ServerAlias www.example.com
</VirtualHost>
<VirtualHost *:443>
    ServerName example.com
    ServerAlias www.example.com
    Include tls.conf
</VirtualHost>`,
  given: { files: { 'tls.conf': 'SSLEngine on\nSSLCertificateFile /etc/ssl/sites.pem' } },
  *check(context) {
    const { model, reachability } = context;
    if (!model.table.entries.some(({ port }) => port === 443)) return;
    for (const vhost of model.vhosts) {
      const plain =
        vhost.names.length > 1 ? reachability.connectionsOf(vhost).find(({ port }) => port === 80) : undefined;
      if (plain && speaksTls(model, vhost) !== true) yield* missingNames(vhost, plain, context);
    }
  },
});
