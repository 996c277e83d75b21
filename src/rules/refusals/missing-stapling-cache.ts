import { isOn } from '../../load/node-queries';
import { effectiveLine } from '../../model/settings';
import { impliesTls } from '../../model/tls';
import { defineRule } from '../engine/rule';
import { startUpFailure } from '../support/start-up';

const site = `
<VirtualHost *:443>
    ServerName www.example.com
    SSLEngine on
    SSLCertificateFile /etc/ssl/www.pem
    SSLUseStapling on
</VirtualHost>`;

export default defineRule({
  id: 'missing-stapling-cache',
  severity: 'error',
  summary: 'SSLUseStapling is on, and there is no SSLStaplingCache',
  details:
    'Apache passes its syntax check and then does not start, even with MDStapling. The rule is quiet unless the whole configuration was read, and where no server that has the setting uses TLS. It is a warning in a checkout that includes a folder, where the server may have more files.',
  wrong: `
ServerRoot /etc/httpd
Listen 443${site}`,
  right: `
ServerRoot /etc/httpd
Listen 443
SSLStaplingCache shmcb:logs/stapling(32768)${site}`,
  *check({ config, model }) {
    if (config.all('sslusestapling').length === 0 || config.all('sslstaplingcache').length > 0) return;
    if (model.series !== '2.4') return;
    for (const server of [model.main, ...model.vhosts]) {
      const line = effectiveLine(model, server, 'sslusestapling');
      if (!line || !isOn(line) || !model.isAllRead(server)) continue;
      if (!isOn(effectiveLine(model, server, 'sslengine')) && !impliesTls(model, server)) continue;
      const { severity, outcome } = startUpFailure(config, line);
      yield {
        at: line,
        severity,
        message: `"SSLUseStapling on" has no cache, so ${outcome}; add "SSLStaplingCache shmcb:logs/stapling(32768)" outside the vhosts`,
      };
      // One line mends them all.
      return;
    }
  },
});
