import { dirname } from 'node:path';
import { titleOf } from '../../load/node-queries';
import { quote } from '../../text';
import { defineRule } from '../engine/rule';

const CERTIFICATES = ['sslcertificatefile', 'sslcertificatekeyfile', 'sslcertificatechainfile', 'sslcacertificatefile'];
const LOGS = ['errorlog', 'customlog', 'transferlog'];
/** A program, syslog, or a key in a hardware token. */
const NOT_A_PATH = /^(?:\||syslog(?::|$)|journald(?::|$)|pkcs11:)/;

export default defineRule({
  id: 'missing-path',
  severity: 'warning',
  summary: 'A document root, log folder or certificate is not on this machine',
  details: 'It runs only with --check-paths, which is meant for the server itself.',
  given: { checkPaths: true, files: { 'www/index.html': 'Hello' } },
  wrong: 'DocumentRoot wwww',
  right: 'DocumentRoot www',
  *check({ config, options }) {
    if (!options.checkPaths) return;
    for (const line of config.allOf(['documentroot', ...LOGS, ...CERTIFICATES])) {
      const [word] = line.args;
      if (!word || line.unresolved || NOT_A_PATH.test(word.value)) continue;
      const path = config.serverPath(word.value);
      const isLog = LOGS.includes(line.key);
      if (config.store.files.kind(isLog ? dirname(path) : path) !== 'missing') continue;
      const result = line.key === 'documentroot' ? 'requests get 404' : 'Apache cannot open it';
      yield {
        at: line,
        part: word,
        message: `${isLog ? 'the folder of ' : ''}${titleOf(line)} ${quote(word.value)} does not exist, so ${result}; create it, or correct the path`,
      };
    }
  },
});
