import { describe, expect, test } from 'vitest';
import { lint, load } from '../../src';
import { brief, briefsOf, findingsOf, lintOf, namesOf, tree, vhost, vhostsOf } from '../support/helpers';

const site = (name) => vhost('*:80', name);
const MPM = 'LoadModule mpm_event_module modules/mod_mpm_event.so\n';

describe('Include', () => {
  const files = {
    's/b.conf': site('b'),
    's/B.conf': site('B'),
    's/a10.conf': site('a10'),
    's/a2.conf': site('a2'),
    's/.h.conf': site('h'),
    's/d/x.conf': site('x'),
  };

  test.each([
    ['s/*.conf', ['B', 'a10', 'a2', 'b']],
    ['s/a?.conf', ['a2']],
    ['s/[!a].conf', ['B', 'b']],
    ['s/.*.conf', ['h']],
    ['s/*/*.conf', ['x']],
    ['s', ['h', 'B', 'a10', 'a2', 'b', 'x']],
    ['s\\b.conf', ['b']],
  ])('%s reads %j', (pattern, names) => {
    expect(namesOf({ 'httpd.conf': `Include ${pattern}`, ...files })).toEqual(names);
  });

  test('a pattern with no match is an error on 2.4 only', () => {
    const text = { 'httpd.conf': 'Include s/*.cfg', 's/a': '' };
    expect(briefsOf(text)).toEqual(['missing-include@1 error']);
    expect(briefsOf(text, { apache: '2.2' })).toEqual([]);
  });

  test('a mistake in a file that is included twice is reported once, in that file', () => {
    const text = vhost('*:80', 'a', 'Include x.conf') + vhost('*:80', 'b', 'Include x.conf');
    expect(briefsOf({ 'httpd.conf': text, 'x.conf': '\nKeepAlive Yes' })).toEqual(['invalid-arguments@x.conf:2 error']);
  });

  test('a file may include itself while a Define ends it', () => {
    expect(briefsOf('<IfDefine !AGAIN>\nDefine AGAIN\nInclude httpd.conf\n</IfDefine>')).toEqual([]);
  });

  test('1.3 reads srm.conf and access.conf after the main file, unless told of others', () => {
    const ncsa = { 'conf/srm.conf': site('srm'), 'conf/access.conf': site('access'), 'other.conf': site('other') };
    expect(namesOf({ 'conf/httpd.conf': `Port 80\n${site('main')}`, ...ncsa })).toEqual(['main', 'srm', 'access']);
    expect(namesOf({ 'conf/httpd.conf': 'ResourceConfig other.conf\nAccessConfig /dev/null', ...ncsa })).toEqual([
      'other',
    ]);
  });
});

describe('a checkout is not a server', () => {
  test.each([
    ['Red Hat', 'conf/httpd.conf', 'ServerRoot "/etc/httpd"\nInclude conf.d/*.conf', 'conf.d/a.conf'],
    ['Debian', 'apache2.conf', 'Include /etc/apache2/sites-enabled/*.conf', 'sites-enabled/a.conf'],
    ['a renamed conf folder', 'httpd.conf', 'ServerRoot /usr/local/apache2\nInclude conf/extra/a.conf', 'extra/a.conf'],
    [
      'Windows',
      'conf/httpd.conf',
      'Define R "c:/Apache24"\nServerRoot "${R}"\nInclude "C:\\Apache24\\conf\\extra\\*.conf"',
      'conf/extra/a.conf',
    ],
    ['an unusual place', 'httpd.conf', 'Include /opt/web/apache/sites/*.conf', 'sites/a.conf'],
    [
      'a mirror of the file system',
      'etc/apache2/apache2.conf',
      'Include /etc/letsencrypt/a.conf',
      'etc/letsencrypt/a.conf',
    ],
  ])('%s', (_, entry, text, included) => {
    expect(namesOf({ [entry]: text, [included]: site('a') })).toEqual(['a']);
  });

  test("this machine's own /etc/apache2 is never read in place of the tree", () => {
    const files = { 'apache2.conf': 'Include /etc/apache2/ports.conf', '/etc/apache2/ports.conf': 'Nonsense' };
    expect(briefsOf(files)).toEqual(['unread-include@apache2.conf:1 info']);
  });

  test('a missing file is an error once the tree is known to stand for the server root', () => {
    const text = 'ServerRoot /etc/httpd\nInclude gone.conf\nInclude here.conf';
    expect(briefsOf({ 'httpd.conf': text, 'here.conf': '' })).toEqual(['missing-include@2 error']);
    expect(briefsOf(text)).toEqual(['unread-include@2 info']);
  });

  test('--path-map and -d say where things are', () => {
    expect(
      namesOf({ 'httpd.conf': 'Include /srv/x/a.conf', 'copy/a.conf': site('a') }, { pathMap: { '/srv/x': 'copy' } }),
    ).toEqual(['a']);
    expect(namesOf({ 'httpd.conf': 'Include a.conf', 'root/a.conf': site('a') }, { serverRoot: 'root' })).toEqual([
      'a',
    ]);
  });

  test('links made on the server, or saved as text, lead into the tree', () => {
    const cwd = tree({
      'apache2.conf': 'IncludeOptional sites-enabled/*.conf',
      'sites-available/a.conf': site('a'),
      'sites-available/b.conf': site('b'),
      'sites-enabled/a.conf': { link: '/etc/apache2/sites-available/a.conf' },
      'sites-enabled/b.conf': '../sites-available/b.conf',
      'sites-enabled/c.conf': { link: '../sites-available/c.conf' },
    });
    expect(
      load('.', { cwd })
        .map()
        .vhosts.map(({ name }) => name),
    ).toEqual(['a', 'b']);
    expect(lint('.', { cwd }).findings.map(brief)).toEqual(['missing-include@apache2.conf:1']);
    expect(lint(['sites-enabled/a.conf', 'sites-enabled/b.conf'], { cwd })).toMatchObject({
      findings: [],
      summary: { vhosts: 2 },
    });
  });
});

describe('conditions', () => {
  const holds = (condition, before = '', options = {}) => {
    const name = /\w+/.exec(condition)?.[0];
    return namesOf({ 'httpd.conf': `${before}<${condition}>\n${site('a')}</${name}>`, there: '' }, options).length > 0;
  };

  test.each([
    ['IfModule mod_ssl.c', '', true],
    ['IfModule mod_ssl.c', MPM, false],
    ['IfModule !ssl_module', MPM, true],
    ['IfModule log_config_module', MPM, true],
    ['IfModule mpm_prefork_module', MPM, false],
    ['IfModule mod_php.c', `${MPM}LoadModule php_module libphp.so\n`, true],
    ['IfModule mod_ssl.c', 'LoadModule php_module libphp.so\n', true],
    ['IfModule mpm_winnt_module', '', false],
    ['IfDefine X', 'Define X\n', true],
    ['IfDefine X', 'Define X\nUnDefine X\n', false],
    ['IfVersion >= 2.4.10', '', true],
    ['IfVersion !< 2.4', '', true],
    ['IfVersion 2.4', '', false],
    ['IfVersion ~ ^2\\.4\\.', '', true],
    ['IfFile there', '', true],
    ['IfFile !there', '', false],
    ['IfDirective Redirect', MPM, false],
    ['IfSection VirtualHost', MPM, true],
  ])('<%s> after %j is %s', (condition, before, expected) => {
    expect(holds(condition, before)).toBe(expected);
  });

  test('-D, --module and a full version count', () => {
    expect(holds('IfDefine SSL', '', { define: ['SSL'] })).toBe(true);
    expect(holds('IfModule mod_ssl.c', MPM, { modules: ['ssl'] })).toBe(true);
    expect(holds('IfVersion >= 2.4.10', '', { apache: '2.4.6' })).toBe(false);
  });

  test('a skipped branch is counted, so that it does not look like a pass', () => {
    expect(lintOf('<IfDefine X>\nNonsense\n</IfDefine>')).toMatchObject({
      findings: [],
      summary: { skippedSections: 1 },
    });
  });
});

describe('variables', () => {
  const files = {
    'apache2.conf': site('${A}.${B}.${C}'),
    envvars: 'S=\nexport A=a$S\nB=b\nexport B\nexport C=$(hostname)\n',
    '.env': 'B="file"\nC=file # note',
  };

  test('come from Define, then --env and --env-file, then envvars', () => {
    expect(namesOf(files)).toEqual(['a.b.${C}']);
    expect(namesOf(files, { envFiles: ['.env'], env: { C: 'env' } })).toEqual(['a.file.env']);
    expect(namesOf(`Define A define\n${site('${A}')}`, { env: { A: 'env' } })).toEqual(['define']);
  });

  test("never come from the process's environment", () => {
    expect(namesOf(site('${PATH}'))).toEqual(['${PATH}']);
  });

  test('are filled in before the line is split', () => {
    expect(vhostsOf(`Define L "b c"\n${vhost('*:80', 'a', 'ServerAlias ${L}')}`)[0].aliases).toEqual(['b', 'c']);
  });

  test('a finding points at the variable as it is written', () => {
    expect(findingsOf('Define V Yes\nKeepAlive  ${V}')).toMatchObject([{ line: 2, column: 12, endColumn: 16 }]);
  });

  test('an unknown address stays as written, and is not called unreachable', () => {
    expect(vhostsOf(`Listen 80\n${vhost('*:${PORT}', 'a')}`)).toMatchObject([
      { addresses: [{ ip: '*', port: '${PORT}' }], reachable: true },
    ]);
  });
});

describe('macros', () => {
  const macro = `<Macro Site $name>\n${site('$name')}</Macro>\n`;

  test('a vhost is where it is used', () => {
    expect(vhostsOf(`${macro}Use Site a\nUse site b`)).toMatchObject([
      { name: 'a', line: 6 },
      { name: 'b', line: 7 },
    ]);
  });

  test('a fault in an argument points at the argument', () => {
    const [finding] = findingsOf(`${macro}Use Site a\nUse Site a\n`);
    expect(finding).toMatchObject({ rule: 'shadowed-name', line: 7, column: 10, related: [{ line: 6 }, { line: 3 }] });
  });

  test('a fault in the body points at the body, once', () => {
    expect(briefsOf('<Macro M $a>\nKeepAlive Yes\nTimeout $a\n</Macro>\nUse M 1\nUse M 2\n')).toEqual([
      'invalid-arguments@2 error',
    ]);
  });

  test('one macro may open what another closes', () => {
    const text =
      '<Macro Open $n>\n<VirtualHost *:80>\nServerName $n\n</Macro>\n<Macro Close>\n</VirtualHost>\n</Macro>\nUse Open a\nServerAlias b\nUse Close\nUse Open c\n</VirtualHost>\n';
    expect(briefsOf(text)).toEqual([]);
    expect(vhostsOf(text)).toMatchObject([{ name: 'a', aliases: ['b'] }, { name: 'c' }]);
  });

  test('@ quotes its value, and the longer parameter wins', () => {
    const text = `<Macro M $a $ab @root>\n${vhost('*:80', '$ab.$a', 'DocumentRoot @root')}</Macro>\nUse M x y "/my site"`;
    expect(vhostsOf(text)).toMatchObject([{ name: 'y.x', settings: { DocumentRoot: { value: '/my site' } } }]);
  });

  test('a last line with no line end, which Apache loses right after a Use, is reported and read as meant', () => {
    const text = `${macro}Use Site a\nUse Site b`;
    expect([namesOf(text), briefsOf(text)]).toEqual([['a', 'b'], ['ignored-text@7']]);
    expect(briefsOf(text.replace('a\nUse', 'a\n\nUse'))).toEqual([]);
    expect(briefsOf('<Macro M>\n</Macro>\n<Directory />\nUse M\n</Directory>')).toEqual(['ignored-text@5 error']);
  });

  test('a fragment may use a macro that is defined elsewhere', () => {
    expect(briefsOf({ 'a.conf': 'Use Site a' })).toEqual(['unread-include@a.conf:1 info']);
  });
});

describe('the version', () => {
  const shared = (address, ...more) => vhost(address, 'a', ...more) + vhost(address, 'b', ...more);

  test.each([
    ['2.4', 'evidence', 'Port 80\nNameVirtualHost *\n<Directory />\nRequire all denied\n</Directory>'],
    ['2.4', 'evidence', 'NameVirtualHost *\nLoadModule authz_core_module x.so'],
    ['1.3', 'evidence', 'Port 80\nNameVirtualHost *'],
    ['2.2', 'guess', 'NameVirtualHost *:80'],
    ['2.2', 'guess', 'RewriteLog /x'],
    ['2.4', 'guess', shared('*:80') + shared('192.0.2.1:80')],
    ['2.4', 'guess', shared('192.0.2.1:443', 'SSLEngine on')],
    ['2.2', 'guess', shared('192.0.2.1:80')],
    ['2.4', 'default', site('a')],
    ['2.4', 'default', '<IfVersion < 2.4>\nNameVirtualHost *\n</IfVersion>'],
    [
      '2.2',
      'guess',
      'NameVirtualHost *\n<Directory />\n<IfModule mod_authz_core.c>\nRequire all denied\n</IfModule>\n</Directory>',
    ],
  ])('is %s by %s for %j', (apache, apacheFrom, text) => {
    expect(lintOf(text).summary.configurations).toMatchObject([{ apache, apacheFrom }]);
  });

  test('a finding that rests on a guess says so, and others do not', () => {
    const text = `${shared('192.0.2.1:80')}ServerAlias x`;
    expect(findingsOf(text).map(({ message }) => message.includes('--apache'))).toEqual([true, false]);
    expect(findingsOf(text, { apache: '2.2' }).map(({ message }) => message.includes('--apache'))).toEqual([
      false,
      false,
    ]);
  });
});

test.each([
  ['httpd.conf', '', 'whole'],
  ['server.conf', 'ServerRoot /etc/httpd', 'whole'],
  ['server.conf', MPM, 'whole'],
  ['site.conf', 'Listen 80\nLoadModule alias_module x.so', 'fragment'],
  ['.htaccess', '', 'htaccess'],
])('%s with %j is read as %s', (name, text, as) => {
  expect(lintOf({ [name]: text }).summary.configurations).toMatchObject([{ as }]);
});
