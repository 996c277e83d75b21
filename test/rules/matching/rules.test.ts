import { vhost } from '../../support/helpers';
import { ruleCases } from '../cases';

const IP = '192.0.2.1:80';
const pair = (first, second = first) => vhost(first, 'a') + vhost(second, 'b');
const [V13, V22, V24] = ['1.3', '2.2', '2.4'].map((apache) => ({ apache }));
const UNREAD = 'Include /opt/elsewhere/x.conf\n';

ruleCases('shadowed-ip-vhost', {
  fires: {
    'with no flags': [pair(IP), 4],
    'in a fragment': [{ 'a.conf': pair(IP) }, 'a.conf:4'],
    'two _default_ vhosts': [pair('_default_:80'), 4, V22],
    'after _default_:*, which Apache does not warn of': [pair('_default_:*', '_default_:80'), 4, V13],
    'a nameless vhost on 2.4': [vhost(IP, 'a') + vhost(IP, ''), 4, V24],
  },
  quiet: {
    'named vhosts on 2.4': [pair(IP), V24],
    'different ports': [pair(IP, '192.0.2.1:81'), V22],
    '_default_:* comes last': [pair('_default_:80', '_default_:*'), V22],
    'a site file, whose NameVirtualHost is elsewhere': [{ 'a.conf': pair('*:80') }, V22],
    'an unread include may declare it': [UNREAD + pair(IP), V22],
    'a DNS name may declare it': [`NameVirtualHost www.example.com:80\n${pair(IP)}`, V22],
  },
});

const paths = (first, second, address = '*:80') =>
  vhost('*:80', 'a', `ServerPath ${first}`) + vhost(address, 'b', `ServerPath ${second}`);
ruleCases('shadowed-server-path', {
  fires: {
    'the same path': [paths('/a', '/a'), 7],
    'the root': [paths('/', '/a'), 7],
    'a final slash': [paths('/a', '/a/'), 7],
  },
  quiet: {
    'half a segment': paths('/abc', '/abcd'),
    'another address': paths('/a', '/a/b', '*:81'),
    'the slash is on the first': paths('/a/', '/a'),
  },
});

ruleCases('unused-name-virtual-host', {
  fires: {
    'with no flags': [`NameVirtualHost ${IP}`, 1],
    _default_: [`NameVirtualHost _default_:80\n${vhost('_default_:80', 'a')}`, 1],
    'only info in a ports.conf': [{ 'ports.conf': 'NameVirtualHost *:80' }, 'ports.conf:1 info'],
  },
  quiet: {
    'on 2.4': [`NameVirtualHost ${IP}`, V24],
    'a repeat is another finding': `NameVirtualHost *:80\nNameVirtualHost *:80\n${vhost('*:80', 'a')}`,
    'a name that resolves to it': [
      { 'httpd.conf': `NameVirtualHost ${IP}\n${vhost('a.test:80', 'a')}`, hosts: '192.0.2.1 a.test' },
      { hosts: 'hosts' },
    ],
  },
});

ruleCases('dns-name-in-vhost', {
  fires: {
    Listen: ['Listen a.example.com:80', 1],
    NameVirtualHost: ['NameVirtualHost a.example.com', 1],
    localhost: [vhost('localhost:80', 'a'), '1 info'],
  },
  quiet: {
    IPv6: vhost('[2001:db8::1]:80', 'a'),
    _default_: vhost('_DEFAULT_', 'a'),
    'a variable': vhost('${IP}:80', 'a'),
  },
});

ruleCases('duplicate-name-virtual-host', {
  fires: { 'another spelling': ['NameVirtualHost *:80\nNameVirtualHost 0.0.0.0:80', 2] },
  quiet: {
    'two ports': 'NameVirtualHost *:80\nNameVirtualHost *:443',
    'on 2.4': ['NameVirtualHost *\nNameVirtualHost *', V24],
  },
});

ruleCases('mixed-ports', {
  fires: { 'any port under a numbered one': [`NameVirtualHost ${IP}\n${vhost('192.0.2.1:*', 'a')}`, 2] },
  quiet: {
    'on 2.4': [`NameVirtualHost *\n${vhost('*:80', 'a')}`, V24],
    'a site file': [{ 'a.conf': pair('*:80', '*') }, V22],
  },
});

ruleCases('ignored-on-ip-vhost', {
  fires: { ServerPath: [`${vhost(IP, 'a', 'ServerPath /a')}Port 80`, 3, V13] },
  quiet: {
    'on 2.4': [vhost(IP, 'a', 'ServerAlias b'), V24],
    'one address is name-based': `NameVirtualHost *:80\n${vhost(`${IP} *:80`, 'a', 'ServerAlias b')}`,
  },
});

ruleCases('missing-server-name', {
  fires: { 'only info on a wildcard': [vhost('*:80', ''), '1 info'] },
  quiet: {
    'an unread include may name it': vhost(IP, '', UNREAD),
    'named in an include': { 'httpd.conf': vhost(IP, '', 'Include n'), n: 'ServerName a' },
  },
});

ruleCases('overridden-directive', {
  fires: {
    DocumentRoot: ['DocumentRoot /a\nDocumentRoot /b', 2],
    "a vhost's Port": [vhost(IP, 'a', 'Port 1', 'Port 2'), 4],
  },
  quiet: {
    "the main server's Port": 'Port 80\nPort 81',
    'the same value': 'DocumentRoot /a\nDocumentRoot "/a"',
    'under a condition': 'DocumentRoot /a\n<IfDefine !X>\nDocumentRoot /b\n</IfDefine>',
    'over a shared file': { 'httpd.conf': 'Include x\nDocumentRoot /b', x: 'DocumentRoot /a' },
  },
});

ruleCases('port-not-listened', {
  fires: {
    'another address': [`Listen 192.0.2.2:80\n${vhost(IP, 'a')}`, 2],
    'IPv6 beside 0.0.0.0': [`Listen 0.0.0.0:80\n${vhost('[2001:db8::1]:80', 'a')}`, 2],
    "1.3's Port": [`Port 81\n${vhost(IP, 'a')}`, 2],
  },
  quiet: {
    'no Listen at all': vhost(IP, 'a'),
    'a fragment': { 'a.conf': `Listen 81\n${vhost(IP, 'a')}` },
    'an unread include': `Listen 81\n${UNREAD}${vhost(IP, 'a')}`,
    'a variable': `Listen 81\nListen \${P}\n${vhost(IP, 'a')}`,
  },
});

ruleCases('main-directive-after-vhost', {
  fires: { 'the name of a nameless vhost': [`${vhost('*:80', '')}ServerName m`, '3 info'] },
  quiet: {
    'the vhost has its own': `${vhost(IP, 'a', 'Timeout 1')}Timeout 2`,
    'the value is the default': `${vhost(IP, 'a')}Timeout 60`,
  },
});

ruleCases('scattered-name-virtual-host', {
  fires: { 'at the end': [`${vhost(IP, 'a')}${vhost('*:81', 'b')}NameVirtualHost ${IP}`, '7 info'] },
  quiet: {
    'in another file': { 'httpd.conf': `NameVirtualHost ${IP}\n${vhost('*:81', 'b')}Include a`, a: vhost(IP, 'a') },
  },
});

ruleCases('obsolete-name-virtual-host', {
  fires: { 'by evidence': ['NameVirtualHost *:80\nIncludeOptional x', '1 info'] },
  quiet: { guarded: ['<IfVersion < 2.4>\nNameVirtualHost *\n</IfVersion>', V24], 'on 2.2': 'NameVirtualHost *' },
});
