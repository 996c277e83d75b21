import { TLS, vhost } from '../../support/helpers';
import { ruleCases } from '../cases';

const HEAD = 'ServerRoot /etc/httpd\nListen 443\n';
const STAPLING = 'SSLUseStapling on';
const UNREAD = 'Include /elsewhere/more.conf\n';

ruleCases('missing-stapling-cache', {
  fires: {
    'once for all vhosts': [HEAD + vhost('*:443', 'a', STAPLING, TLS) + vhost('*:443', 'b', STAPLING, TLS), '5 error'],
    'inherited, where Listen implies TLS': [
      `${HEAD}${STAPLING}\n${vhost('*:443', 'a', 'SSLCertificateFile a.pem')}`,
      '3 error',
    ],
  },
  quiet: {
    'no server has TLS': HEAD + STAPLING,
    'the vhost turns it off': `${HEAD}${STAPLING}\n${vhost('*:443', 'a', TLS, 'SSLUseStapling off')}`,
    'the cache may be unread': HEAD + UNREAD + vhost('*:443', 'a', STAPLING, TLS),
    'a site file on its own': vhost('*:443', 'a', STAPLING, TLS),
  },
});

const load = (...modules) => modules.map((name) => `LoadModule ${name}_module modules/mod_${name}.so\n`).join('');
const server = (modules, ...lines) => `${lines.join('\n')}\n${load('mpm_event', ...modules.split(' '))}`;
const balancer = (...more) => ['<Proxy balancer://a>', 'BalancerMember http://b', ...more, '</Proxy>'];

ruleCases('missing-module', {
  fires: {
    'a stapling cache': [server('ssl socache_shmcb', 'SSLStaplingCache dbm:a'), '1 error'],
    'a second provider': [
      server('auth_basic authn_file', '<Location />', 'AuthBasicProvider file ldap', '</Location>'),
      '2 error',
    ],
    Dav: [server('dav', '<Location />', 'Dav On', '</Location>'), '2 error'],
    "a balancer's shared memory": [load('mpm_event', 'proxy', 'proxy_balancer'), '3 error'],
    'the default method': [server('proxy proxy_balancer slotmem_shm', ...balancer()), '2 error'],
    'a chosen method': [
      server('proxy proxy_balancer slotmem_shm', ...balancer('ProxySet lbmethod=bytraffic')),
      '3 error',
    ],
    'a warning where Apache starts': [server('cache', 'CacheEnable disk /'), 1],
  },
  quiet: {
    'loaded further down': server('ssl socache_shmcb', 'SSLSessionCache shmcb:a'),
    'no cache': server('ssl', 'SSLSessionCache none'),
    'it may be loaded in an unread file': UNREAD + server('ssl', 'SSLSessionCache shmcb:a'),
    'a static build': `${HEAD}SSLSessionCache shmcb:a`,
    'built in': [server('ssl', 'SSLSessionCache shmcb:a'), { modules: ['socache_shmcb'] }],
    'the directive itself is unknown': server('alias', 'SSLSessionCache shmcb:a'),
    'an alias of that name': server(
      'auth_basic authn_core authn_file',
      ...['<AuthnProviderAlias file ldap>', '</AuthnProviderAlias>'],
      ...['<Location />', 'AuthBasicProvider ldap', '</Location>'],
    ),
    'another method is loaded and chosen': server(
      'proxy proxy_balancer slotmem_shm lbmethod_bytraffic',
      ...balancer('ProxySet lbmethod=bytraffic'),
    ),
  },
});

ruleCases('removed-module', {
  options: { apache: '2.4' },
  fires: {
    'dropped by 2.4': [load('authz_default', 'mem_cache'), ['1 error', '2 error']],
    'dropped by 2.2': [load('imap'), '1 error', { apache: '2.2' }],
  },
  quiet: {
    'still in 2.2': [load('authz_default'), { apache: '2.2' }],
    'only for older versions': `<IfVersion < 2.4>\n${load('authz_default')}</IfVersion>`,
    "a third party's of the same name": 'LoadModule auth_module modules/mod_acme_auth.so',
  },
});
