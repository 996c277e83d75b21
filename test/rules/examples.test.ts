import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { open } from '../../src/project/open';
import { Workspace } from '../../src/project/workspace';
import { RULE_IDS, RULES, ruleById } from '../../src/rules/engine/registry';
import { runRules } from '../../src/rules/engine/run';
import { briefsOf, findingsOf, NOWHERE, ROOT, TLS, vhost } from '../support/helpers';

describe.each(RULES.filter(({ id }) => id !== 'internal-error'))(
  '$id',
  ({ id, severity, wrong, right, given = {}, fixable }) => {
    const run = (text) =>
      findingsOf({ 'httpd.conf': text, ...given.files }, { apache: given.apache, checkPaths: given.checkPaths });

    test('its wrong example gets its finding', () => {
      expect(run(wrong)).toContainEqual(expect.objectContaining({ rule: id, severity, fixable: fixable === true }));
    });

    test('its right example gets no finding at all', () => {
      expect(run(right)).toEqual([]);
    });
  },
);

test("each file in a group's folder is a registered rule of that name", () => {
  const files = readdirSync(`${ROOT}/src/rules`)
    .filter((folder) => folder !== 'engine' && folder !== 'support')
    .flatMap((folder) => readdirSync(`${ROOT}/src/rules/${folder}`))
    .filter((name) => name !== 'index.ts');
  expect(files.sort()).toEqual(RULE_IDS.map((id) => `${id}.ts`).sort());
});

test('a rule that throws is our fault, and the others still run', () => {
  const workspace = new Workspace({ cwd: NOWHERE, files: { 'httpd.conf': 'KeepAlive Yes' } });
  const { router, hosts, settings } = open(workspace, `${NOWHERE}/httpd.conf`);
  const broken = { ...RULES[0], check: () => JSON.parse('{') };
  const findings = runRules([broken, ruleById('invalid-arguments')], {
    router,
    hosts,
    options: settings.rules,
    showPath: String,
  });
  expect(findings.map(({ rule }) => rule)).toEqual(['internal-error', 'invalid-arguments']);
  expect(findings[0].message).toMatch(/^the rule shadowed-ip-vhost failed .*a fault in vhost-lint/);
  expect(ruleById('internal-error')?.fatal).toBe(true);
});

test.each(
  Object.entries({
    'a lone site file': {
      'site.conf': vhost(
        '*:80',
        'example.com',
        'ServerAlias www.example.com',
        'DocumentRoot /srv/www',
        'ErrorLog ${APACHE_LOG_DIR}/error.log',
      ),
    },
    "certbot's HTTPS file": {
      'site-le-ssl.conf': `<IfModule mod_ssl.c>\n${vhost('*:443', 'example.com', 'SSLCertificateFile /etc/letsencrypt/live/x/fullchain.pem', 'Include /etc/letsencrypt/options-ssl-apache.conf')}</IfModule>`,
    },
    'PHP and WSGI': {
      'site.conf': vhost(
        '*:80',
        'example.com',
        'php_admin_value memory_limit 1G',
        'WSGIDaemonProcess app threads=5',
        'WSGIScriptAlias / /srv/app.wsgi',
      ),
    },
    'names from the environment': {
      'site.conf': vhost('*:${PORT}', '${A}') + vhost('*:80', '${B}', 'ServerAlias www.${B}') + vhost('*:80', '${C}'),
    },
    'an .htaccess': {
      '.htaccess':
        'Options -Indexes\nRewriteEngine On\nRewriteBase /\nRewriteCond %{REQUEST_FILENAME} !-f\nRewriteRule . /index.php [L]\n<Files .env>\nRequire all denied\n</Files>',
    },
    'a snippet for a <Directory>': { 'snippet.conf': 'AllowOverride None\nRequire all granted' },
    'HTTP sent to HTTPS': {
      'site.conf':
        vhost('*:80', 'example.com', 'Redirect permanent / https://example.com/') + vhost('*:443', 'example.com', TLS),
    },
    'a 2.2 site file': {
      'site.conf':
        vhost('*:80', 'a.example.com', 'RewriteLog /x') + vhost('*:80', 'b.example.com', 'ServerAlias c.example.com'),
    },
  }),
)('no warning for %s', (_, files) => {
  expect(briefsOf(files).filter((each) => !each.endsWith(' info'))).toEqual([]);
});
