import { isOn, lastWithKey } from '../../load/node-queries';
import { labelOf } from '../../model/addresses';
import type { Model } from '../../model/model';
import type { Vhost } from '../../model/servers';
import { effectiveLine, speaksTls } from '../../model/settings';
import { describeServer } from '../../routing/describe';
import { defineRule, type Report, type RuleContext } from '../engine/rule';

function halfConfigured(model: Model, vhost: Vhost): Report | undefined {
  if (vhost.incomplete || model.main.incomplete) return undefined;
  const engine = effectiveLine(model, vhost, 'sslengine');
  const subject = describeServer(vhost);
  if (!engine && lastWithKey(vhost.lines, 'sslcertificatefile')) {
    return speaksTls(model, vhost)
      ? {
          at: vhost.node,
          severity: 'info',
          message: `${subject} has a certificate but no "SSLEngine on", so it speaks TLS only because its Listen line implies https; add the line`,
        }
      : {
          at: vhost.node,
          message: `${subject} has a certificate but no "SSLEngine on", so it may answer in plain HTTP; add the line`,
        };
  }
  const hasCertificate =
    effectiveLine(model, vhost, 'sslcertificatefile') || model.config.keys.some((key) => key.includes('mdomain'));
  if (!isOn(engine) || hasCertificate || model.isPartial) return undefined;
  return {
    at: vhost.node,
    message: `${subject} has "SSLEngine on" but no certificate, so TLS cannot start; add SSLCertificateFile`,
  };
}

function* mixedOnOnePort({ model, place }: RuleContext, reported: ReadonlySet<Vhost>): Generator<Report> {
  for (const entry of model.table.entries) {
    if (!entry.nameBased) continue;
    const members = entry.members.filter(({ vhost, address }) => address.port === entry.port && !reported.has(vhost));
    const known = members
      .map((member) => ({ ...member, tls: speaksTls(model, member.vhost) }))
      .filter(({ tls }) => tls !== undefined);
    const wanted = entry.port === 443 || (entry.port !== 80 && known[0]?.tls);
    const other = known.find(({ tls }) => tls === wanted)?.vhost;
    if (!other) continue;
    for (const { vhost, address, tls } of known) {
      if (tls === wanted) continue;
      const [own, theirs, remedy] = tls
        ? ['TLS', 'plain HTTP', 'move it to a port of its own']
        : ['plain HTTP', 'TLS', 'add "SSLEngine on" and a certificate'];
      yield {
        at: vhost.node,
        part: address.word,
        message: `${describeServer(vhost)} is ${own} while the vhost at ${place(other)} is ${theirs}, and ${labelOf(entry)} can speak only one of them; ${remedy}`,
        related: [{ at: other, message: `this vhost is ${theirs}` }],
        rival: other.node,
      };
    }
  }
}

export default defineRule({
  id: 'tls-not-enabled',
  severity: 'warning',
  summary: 'TLS is half set up, or mixed with plain HTTP on one port',
  details:
    'Covers a certificate without SSLEngine on, the reverse, and plain and TLS vhosts on one address. A missing SSLEngine is only info where the Listen line (port 443, or the word https) makes 2.4 use TLS anyway.',
  wrong: `
<VirtualHost *:8443>
    ServerName www.example.com
    SSLCertificateFile /etc/ssl/www.pem
</VirtualHost>`,
  right: `
<VirtualHost *:8443>
    ServerName www.example.com
    SSLEngine on
    SSLCertificateFile /etc/ssl/www.pem
</VirtualHost>`,
  *check(context) {
    const { config, model } = context;
    if (config.all('sslengine').length + config.all('sslcertificatefile').length === 0) return;
    const reported = new Set<Vhost>();
    for (const vhost of model.vhosts) {
      const report = halfConfigured(model, vhost);
      if (!report) continue;
      if (report.severity !== 'info') reported.add(vhost);
      yield report;
    }
    yield* mixedOnOnePort(context, reported);
  },
});
