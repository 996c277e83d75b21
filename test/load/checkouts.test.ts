import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { lint } from '../../src';
import { brief, briefsOf, findingsOf, seeded, tree, vhost, writeTree } from '../support/helpers';

const load = (module) => `LoadModule ${module}_module modules/mod_${module}.so\n`;
const MINIMAL = load('mpm_event') + load('authz_core');
const empty = (folder, names) => Object.fromEntries(names.split(' ').map((name) => [`${folder}/${name}`, '']));
const alarmsOf = (files, options = {}) =>
  findingsOf(files, options)
    .filter(({ severity }) => severity !== 'info')
    .map(brief);

describe('a missing include in a partial tree', () => {
  test.each([
    ['Debian', 'apache2.conf', 'Include ports.conf\nInclude mods-enabled/*.load\nInclude sites-enabled/'],
    ['Red Hat', 'conf/httpd.conf', 'ServerRoot /etc/httpd\nInclude conf.modules.d/*.conf\nInclude conf.d/ssl.conf'],
    ['SUSE', 'httpd.conf', 'Include uid.conf\nInclude /etc/apache2/listen.conf\nInclude sysconfig.d/include.conf'],
    ['Arch', 'conf/httpd.conf', 'Include conf/extra/httpd-mpm.conf\nInclude conf/extra/proxy-html.conf'],
    ['Alpine', 'httpd.conf', 'ServerRoot /var/www\nInclude /etc/apache2/conf.d/*.conf'],
    ['Gentoo', 'httpd.conf', 'Include /etc/apache2/modules.d/*.conf\nInclude vhosts.d/*.conf'],
    ['FreeBSD', 'httpd.conf', 'ServerRoot /usr/local\nInclude etc/apache24/Includes/*.conf'],
    ['a path outside the tree', 'httpd.conf', 'Include /opt/a.conf\nInclude /opt/b/*.conf'],
  ])('is unread, and said once: %s', (_, entry, text) => {
    const files = { [entry]: `${MINIMAL}Listen 80\n${text}\nRewriteEngine On\n${vhost('*:81', 'a')}` };
    expect(findingsOf(files)).toMatchObject([{ rule: 'unread-include', severity: 'info' }]);
    expect(findingsOf(files, { complete: true })[0]).toMatchObject({ rule: 'missing-include', severity: 'error' });
  });

  test.each([
    ['a letter', 'extra/securty.conf', 'extra/security.conf', 'security.conf'],
    ['letter case, even of a packaged name', 'ports.conf', 'Ports.conf', 'Ports.conf'],
    ['a folder', 'site-enabled/*.conf', 'sites-enabled/a.conf', 'sites-enabled'],
    ["the server's path", '/etc/apache2/snipets/tls.conf', 'snippets/tls.conf', 'snippets'],
  ])('is an error for a near miss in %s', (_, written, there, meant) => {
    const files = { 'apache2.conf': `Include ${written}\nInclude mods-enabled/*.load`, [there]: '' };
    expect(findingsOf(files)[0]).toMatchObject({
      severity: 'error',
      message: expect.stringContaining(`mean "${meant}"`),
    });
  });

  test("is an error for a name of the project's own in a folder that is kept", () => {
    const files = { 'conf/httpd.conf': 'ServerRoot /etc/httpd\nInclude conf.d/shop.conf' };
    expect(alarmsOf(files)).toEqual([]);
    expect(alarmsOf({ ...files, 'conf.d/blog.conf': '' })).toEqual(['missing-include@conf/httpd.conf:2 error']);
  });

  test.each([
    ['a template of it is there', { 'local.conf.dist': '' }],
    ['git ignores it', { '.git/HEAD': '', '.gitignore': 'local.conf' }],
  ])('is unread where %s', (_, files) => {
    expect(briefsOf({ 'httpd.conf': 'Include local.conf', ...files })).toEqual(['unread-include@1 info']);
  });

  test('may be in a packaged folder that is kept only in part', () => {
    const files = {
      'conf/httpd.conf': 'ServerRoot /etc/httpd\nListen 80\nIncludeOptional conf.d/*.conf',
      'conf.d/a.conf': vhost('*:81', 'a'),
    };
    expect(alarmsOf(files)).toEqual([]);
    const found = ['port-not-listened@conf.d/a.conf:1'];
    expect(alarmsOf(files, { complete: true })).toEqual(found);
    expect(alarmsOf({ ...files, ...empty('conf.d', 'autoindex.conf userdir.conf welcome.conf') })).toEqual(found);
  });

  test('a link, real or saved as text, may lead to a packaged file', () => {
    const cwd = tree({
      'apache2.conf': 'Include conf-enabled/*.conf',
      'conf-available/own.conf': '',
      'conf-enabled/charset.conf': { link: '../conf-available/charset.conf' },
      'conf-enabled/security.conf': '../conf-available/security.conf',
    });
    expect(lint('apache2.conf', { cwd }).findings.map(brief)).toEqual(['unread-include@apache2.conf:1 info']);
  });

  test("a link to a path of the server's is followed where an Include names it", () => {
    const cwd = tree({
      'apache2.conf': 'Include own.conf',
      'own.conf': { link: '/etc/apache2/sites/a.conf' },
      'sites/a.conf': 'KeepAlive Yes',
    });
    expect(lint('apache2.conf', { cwd }).findings.map(brief)).toEqual(['invalid-arguments@sites/a.conf:1 error']);
  });

  test('a link that leads out of the tree is unread', () => {
    const cwd = tree({ 'etc/apache2.conf': 'Include own/*.conf', 'etc/own/a.conf': { link: '../../app.conf' } });
    expect(lint('etc', { cwd }).findings.map(brief)).toEqual(['unread-include@etc/apache2.conf:1 info']);
  });

  test('a comment at any of the includes still suppresses the one finding', () => {
    const text = 'Include /opt/a.conf\n# vhost-lint-disable-next-line unread-include\nInclude /opt/b.conf';
    expect(briefsOf(text)).toEqual([]);
  });

  test('<IfFile> for a file of the server leaves the other branch unread', () => {
    const text = `Listen 80\n<IfFile /etc/example/cert.pem>\nListen 81\n</IfFile>\n${vhost('*:81', 'a')}`;
    expect(briefsOf(text)).toEqual(['unread-include@2 info']);
  });
});

test('a tree is complete where it lives at its own server root, or the settings say so', () => {
  const cwd = tree();
  const briefs = (files) => {
    writeTree(cwd, files);
    return lint('conf/httpd.conf', { cwd }).findings.map(({ rule }) => rule);
  };
  const withRoot = (root) => ({ 'conf/httpd.conf': `ServerRoot ${root}\nInclude conf/extra/httpd-mpm.conf` });
  expect(briefs(withRoot(cwd))).toEqual(['missing-include']);
  expect(briefs(withRoot('.'))).toEqual(['unread-include']);
  expect(briefs({ '.vhost-lint.json': '{ "complete": true }' })).toEqual(['missing-include']);
});

describe('an unset variable', () => {
  test.each([
    ['has its usual value if a package sets it', { 'apache2.conf': 'User ${APACHE_RUN_USER}' }, []],
    ['is otherwise info', 'Listen ${PORT}', ['info']],
    ['is a warning as a near miss of a usual name', { 'a.conf': 'ErrorLog ${APACHE_LOGDIR}/a' }, ['warning']],
    ['or of a defined one', 'Define SITE_ROOT /a\nErrorLog ${SITE_ROT}/a', ['warning']],
    [
      'but not of its twin',
      'Define HTTP_PORT 80\nDefine HOST1 a\nListen ${HTTPS_PORT}\nServerName ${HOST2}',
      ['info', 'info'],
    ],
    ['is a warning before its Define', 'ServerName ${N}\nDefine N a', ['warning']],
    ['is a warning beside envvars', { 'apache2.conf': 'Listen ${PORT}', envvars: 'export A=1' }, ['warning']],
    ['unless that runs another script', { 'apache2.conf': 'Listen ${PORT}', envvars: '. /etc/a' }, ['info']],
    ['or computes it', { 'apache2.conf': 'Listen ${PORT}', envvars: 'export PORT=$(a)' }, ['info']],
    ['or an unread file may define it', { 'apache2.conf': 'Include ports.conf\nListen ${P}', envvars: '' }, ['info']],
    [
      'may come from sysconfig',
      { 'httpd/conf/httpd.conf': 'Listen ${P}\nUser ${U}', 'sysconfig/httpd': 'P=80' },
      ['warning'],
    ],
  ])('%s', (_, files, expected) => {
    const found = findingsOf(files).filter(({ rule }) => rule === 'undefined-variable');
    expect(found.map(({ severity }) => severity)).toEqual(expected);
  });

  test('is a warning under --env-file, and not under --env', () => {
    const files = { 'httpd.conf': 'Listen ${PORT}', env: 'A=1' };
    expect(alarmsOf(files, { envFiles: ['env'] })).toEqual(['undefined-variable@1']);
    expect(alarmsOf(files, { env: { A: '1' } })).toEqual([]);
  });
});

describe('leaving out what a package ships', () => {
  const MODULES =
    'alias auth_basic authn_core authn_file authz_core authz_host authz_user access_compat autoindex deflate dir env filter mime mpm_event negotiation reqtimeout setenvif status'.split(
      ' ',
    );
  const DEFAULT_SITE = vhost('*:80', 'default.test', 'DocumentRoot /var/www/html');
  const GRANT = '<Directory /srv>\nRequire all granted\n</Directory>\n';
  const DENY = '<Directory />\nRequire all denied\n</Directory>\n';
  const SHARED = `Define SHARED_PORT 8080\n<Macro Log $n>\nErrorLog /logs/$n\n</Macro>\n${GRANT}`;
  const TLS = `Listen 443\nListen 8080\nSSLCertificateFile /etc/ssl/a.pem\n${vhost('_default_:443', 'default.test', 'SSLEngine on')}`;
  const LAYOUTS = [
    {
      own: (sites) => ({
        'apache2.conf': `Include mods-enabled/*.load\n${load('ssl')}${load('macro')}${DENY}Include ports.conf\nIncludeOptional conf-enabled/*.conf\nIncludeOptional sites-enabled/*.conf`,
        'sites-enabled/own.conf': sites,
      }),
      packaged: {
        ...Object.fromEntries(MODULES.map((name) => [`mods-enabled/${name}.load`, load(name)])),
        ...empty(
          'mods-enabled',
          'alias.conf autoindex.conf deflate.conf dir.conf mime.conf negotiation.conf setenvif.conf status.conf',
        ),
        ...empty(
          'conf-enabled',
          'charset.conf localized-error-pages.conf other-vhosts-access-log.conf serve-cgi-bin.conf',
        ),
        'conf-enabled/security.conf': SHARED,
        'ports.conf': `Listen 80\n${TLS}`,
        'sites-enabled/000-default.conf': DEFAULT_SITE,
      },
    },
    {
      own: (sites) => ({
        'conf/httpd.conf': `ServerRoot /etc/httpd\nListen 80\nInclude conf.modules.d/*.conf\n${DENY}IncludeOptional conf.d/*.conf`,
        'conf.d/z.conf': sites,
      }),
      packaged: {
        ...empty('conf.modules.d', '00-dav.conf 00-lua.conf 00-proxy.conf 00-systemd.conf 01-cgi.conf'),
        'conf.modules.d/00-base.conf': ['alias', 'authz_core', 'macro', 'ssl'].map(load).join(''),
        'conf.modules.d/00-mpm.conf': load('mpm_event'),
        'conf.d/autoindex.conf': SHARED,
        'conf.d/userdir.conf': TLS,
        'conf.d/welcome.conf': '',
      },
    },
    {
      own: (sites) => ({
        'conf/httpd.conf': `${MINIMAL}${['alias', 'macro', 'ssl'].map(load).join('')}Listen 80\n${DENY}${['default', 'ssl', 'vhosts'].map((name) => `Include conf/extra/httpd-${name}.conf\n`).join('')}Include conf/extra/own.conf`,
        'conf/extra/own.conf': sites,
      }),
      packaged: {
        'conf/extra/httpd-default.conf': SHARED,
        'conf/extra/httpd-ssl.conf': TLS,
        'conf/extra/httpd-vhosts.conf': DEFAULT_SITE,
      },
    },
  ];
  const lines = [
    'DocumentRoot /srv/a',
    'Use Log a\n',
    'RewriteEngine On',
    'KeepAlive Yes',
    'ServerAlias b.test',
    'Timeout ${SHARED_PORT}',
  ];
  const site = fc
    .tuple(
      fc.constantFrom('*:80', '*:443', '*:8080', '192.0.2.1:80'),
      fc.constantFrom('a.test', 'b.test', 'c.test', ''),
      fc.subarray(lines),
      // Never both: the dead Alias is a true finding, which only an unreachable vhost would hide.
      fc.constantFrom('Alias /a /srv/b', 'Redirect / https://a.test/', ''),
    )
    .map(([address, name, more, mapping]) =>
      vhost(address, name, ...more, mapping, ...(address === '*:443' ? ['SSLEngine on'] : [])),
    );
  const guard = '<IfDefine !SHARED_PORT>\nError "no port"\n</IfDefine>\n';
  const sample = fc.constantFrom(...LAYOUTS).chain((layout) => {
    const paths = Object.keys(layout.packaged);
    const leavable = [...new Set([...paths, ...paths.map((path) => path.replace(/[^/]*$/, '')).filter(Boolean)])];
    return fc.tuple(
      fc.constant(layout),
      fc.array(site, { minLength: 1, maxLength: 4 }),
      fc.subarray(leavable, { minLength: 1, maxLength: 3 }),
    );
  });

  test('never adds a warning or an error', () => {
    let alarms = 0;
    fc.assert(
      fc.property(sample, ([{ own, packaged }, sites, leftOut]) => {
        const files = own(guard + sites.join(''));
        const kept = Object.entries(packaged).filter(([path]) => !leftOut.some((each) => path.startsWith(each)));
        const before = alarmsOf({ ...files, ...packaged });
        alarms += before.length;
        expect(alarmsOf({ ...files, ...Object.fromEntries(kept) }).filter((each) => !before.includes(each))).toEqual(
          [],
        );
      }),
      seeded(60),
    );
    expect(alarms).toBeGreaterThan(0);
  });
});
