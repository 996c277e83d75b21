import { isOn, lastWithKey } from '../../load/node-queries';
import type { Model } from '../../model/model';
import type { Server } from '../../model/servers';
import { effectiveLine } from '../../model/settings';
import { speaksTls } from '../../model/tls';
import { hasCertificate } from '../../model/tls-certificates';
import { describeServer } from '../../routing/describe';
import { defineRule, type Report } from '../engine/rule';
import { mixedOnOnePort, wrongForPort } from '../support/port-protocols';
import { startUpFailure } from '../support/start-up';

function withoutEngine(model: Model, vhost: Server): Report | undefined {
  if (!vhost.node || vhost.incomplete || model.main.incomplete) return undefined;
  if (effectiveLine(model, vhost, 'sslengine') || !lastWithKey(vhost.lines, 'sslcertificatefile')) return undefined;
  const subject = `${describeServer(vhost)} has a certificate but no "SSLEngine on"`;
  return speaksTls(model, vhost)
    ? {
        at: vhost.node,
        severity: 'info',
        message: `${subject}, so it speaks TLS only because its Listen line implies https; add the line`,
      }
    : { at: vhost.node, message: `${subject}, so it may answer in plain HTTP; add the line` };
}

function withoutCertificate(model: Model, server: Server): Report | undefined {
  const engine = effectiveLine(model, server, 'sslengine');
  if (!engine || !isOn(engine) || !model.isAllRead(server) || hasCertificate(model, server) !== false) return undefined;
  const { severity, outcome } = startUpFailure(model.config, engine);
  const remedy = server.node
    ? `add SSLCertificateFile${model.config.keys.some((key) => key.includes('mdomain')) ? ', or its name to MDomain' : ''}`
    : 'move this line into the vhosts that have one';
  return {
    at: server.node ?? engine,
    severity,
    message: `${describeServer(server)} has "SSLEngine on" but no certificate, so ${outcome}; ${remedy}`,
  };
}

export default defineRule({
  id: 'tls-not-enabled',
  severity: 'warning',
  summary: 'TLS is half set up, or a port speaks the wrong protocol',
  details:
    'SSLEngine on with no certificate, inherited or from mod_md, is an error: Apache passes its syntax check and then does not start. It is a warning in a checkout that includes a folder, where the server may have more files. Also covers a certificate without SSLEngine on, plain and TLS vhosts on one address, TLS on port 80, and an https port without it. A missing SSLEngine is only info where the Listen line (port 443, or the word https) makes 2.4 use TLS anyway. Where TLS ends at a proxy, write "Listen 443 http" or "ServerName https://...".',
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
    const reported = new Set<Server>();
    if (config.all('sslengine').length + config.all('sslcertificatefile').length === 0) {
      if (model.listeners.all.some(({ isHttps }) => isHttps)) yield* wrongForPort(context, reported);
      return;
    }
    for (const server of [model.main, ...model.vhosts]) {
      const report = withoutEngine(model, server) ?? withoutCertificate(model, server);
      if (!report) continue;
      const isInherited = reported.has(model.main) && !lastWithKey(server.lines, 'sslengine');
      if (report.severity !== 'info') reported.add(server);
      if (!isInherited) yield report;
    }
    // Mending that line changes what every port speaks.
    if (reported.has(model.main)) return;
    yield* mixedOnOnePort(context, reported);
    yield* wrongForPort(context, reported);
  },
});
