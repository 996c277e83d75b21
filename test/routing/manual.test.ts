// The statements of the Apache manual's account of virtual host matching. docs/matching.md maps each to its test here.
import { describe, expect, test } from 'vitest';
import { diff } from '../../src';
import { loadOf, vhost, vhostsOf } from '../support/helpers';

const [IP, OTHER] = ['192.0.2.1', '192.0.2.2'];
const OLD = { apache: '1.3' };

const answer = (text, request, options = OLD) =>
  loadOf(text, options).route({ ip: IP, port: 80, host: null, target: '/', ...request });
const winner = (...args: Parameters<typeof answer>) => {
  const { outcome, name } = answer(...args);
  return outcome === 'vhost' ? name : outcome;
};

describe('parsing', () => {
  test('the last line wins, but aliases add up', () => {
    const text = vhost(
      IP,
      'a',
      'ServerName b',
      'ServerPath /a',
      'ServerPath /b',
      'Port 1',
      'Port 2',
      'ServerAlias x',
      'ServerAlias y',
    );
    expect(vhostsOf(text, OLD)).toMatchObject([{ name: 'b', path: '/b', port: 2, aliases: ['x', 'y'] }]);
  });

  test('main server defaults', () => {
    expect(loadOf('', OLD).map()).toMatchObject({ main: { name: null, port: 80 }, listeners: [{ ip: '*', port: 80 }] });
  });

  test('Port binds unless there is a Listen', () => {
    expect([80, 81].map((port) => winner('Port 81', { port }))).toEqual(['refused', 'main']);
    expect([80, 81].map((port) => winner('Port 81\nListen 80', { port }))).toEqual(['main', 'refused']);
    expect([IP, OTHER].map((ip) => winner(`BindAddress ${IP}`, { ip }))).toEqual(['main', 'refused']);
    expect(loadOf('Port 81\nListen 80', OLD).map().main.port).toBe(81);
  });

  test("a vhost's port opens nothing", () => {
    expect(winner(vhost(`${IP}:81`, 'a', 'Port 81'), { port: 81 })).toBe('refused');
  });

  test('an address takes the latest main port', () => {
    const ports = (text, apache) => vhostsOf(text, { apache }).map(({ addresses }) => addresses[0].port);
    expect(
      ports(`${vhost(IP, 'a')}Port 81\n${vhost(IP, 'b')}Port 82\n${vhost('*', 'c')}${vhost(`${IP}:*`, 'd')}`, '1.3'),
    ).toEqual(['*', 81, 82, '*']);
    expect(ports(`${vhost(IP, 'a')}ServerName m:81\n${vhost(IP, 'b')}${vhost('*', 'c')}`, '2.4')).toEqual([
      '*',
      81,
      '*',
    ]);
  });

  test('the address set has every record of a name', () => {
    const files = {
      'httpd.conf': vhost('two.test:80 [2001:DB8:0::1]:80', 'a'),
      hosts: `${IP} two.test\n${OTHER} two.test`,
    };
    expect(vhostsOf(files, { hosts: 'hosts' })[0].addresses.map(({ ip }) => ip)).toEqual([IP, OTHER, '2001:db8::1']);
  });

  test.each(['1.3', '2.2', '2.4'])('both orderings of servers A to D give the same tables on %s', (apache) => {
    const [one, two] = ['111.22.33.44', '111.22.33.55'];
    const [a, b, c, d] = [vhost(one, 'a'), vhost(one, 'b'), vhost(two, 'c'), vhost(two, 'd')];
    const left = loadOf(`NameVirtualHost ${one}\n${a}${b}NameVirtualHost ${two}\n${c}${d}`, { apache });
    const right = loadOf(`${a}${c}${b}${d}NameVirtualHost ${one}\nNameVirtualHost ${two}\n`, { apache });
    for (const { route } of [left, right]) {
      const table = [one, two].map((ip) =>
        ['a', 'b', 'c', 'd', null].map((host) => route({ ip, port: 80, host, target: '/' }).name).join(''),
      );
      expect(table).toEqual(['abaaa', 'cccdc']);
    }
    expect(diff(left, right).changes).toEqual([]);
  });

  test("a vhost's own port is its first address's", () => {
    expect(vhostsOf(vhost(`${IP}:81 ${IP}:82`, 'a') + vhost(`${IP}:83`, 'b', 'Port 84'), OLD)).toMatchObject([
      { port: 81 },
      { port: 84, addresses: [{ port: 83 }] },
    ]);
  });

  test('the address as written is a name', () => {
    const files = {
      'httpd.conf': `NameVirtualHost ${IP}\n${vhost(IP, 'a')}${vhost('b.test', 'b', 'ServerAlias x')}`,
      hosts: `${IP} b.test`,
    };
    expect(winner(files, { host: 'b.test' }, { ...OLD, hosts: 'hosts' } as never)).toBe('b');
  });

  test("settings come from the main server's final values", () => {
    const names = ['ServerAdmin', 'Timeout', 'KeepAliveTimeout', 'MaxKeepAliveRequests', 'SendBufferSize'];
    const lines = (value) => names.map((name) => `${name} ${value}\n`).join('');
    const text = `${lines(1)}${vhost(IP, 'a', 'KeepAlive Off')}${lines(2)}ResourceConfig /dev/null`;
    const [{ settings }] = vhostsOf(text, OLD);
    expect(names.map((name) => settings[name])).toMatchObject(
      names.map((_, index) => ({ value: '2', from: 'main', line: 10 + index })),
    );
    expect(settings).toMatchObject({
      KeepAlive: { value: 'Off', from: 'own' },
      ResourceConfig: { value: '/dev/null', from: 'main' },
      AccessConfig: { value: 'conf/access.conf', from: 'default' },
    });
  });

  test.each([
    ['1.3', '300', '15'],
    ['2.2', '300', '5'],
    ['2.4', '60', '5'],
  ])('the default timeouts of %s', (apache, timeout, keepAlive) => {
    expect(vhostsOf(vhost(IP, 'a'), { apache })[0].settings).toMatchObject({
      Timeout: { value: timeout },
      KeepAliveTimeout: { value: keepAlive },
      KeepAlive: { value: 'On' },
    });
  });

  test('directories and module settings are merged', () => {
    const text = `${vhost('*:443', 'a', 'TransferLog own.log', '<Directory /srv/a>', '</Directory>')}<Directory />\n</Directory>\nDocumentRoot /srv\nSSLProtocol TLSv1.3\nCustomLog main.log common`;
    const [{ settings, directories }] = vhostsOf(text);
    expect(directories).toMatchObject([
      { path: '/', from: 'main' },
      { path: '/srv/a', from: 'own' },
    ]);
    expect(settings).toMatchObject({
      DocumentRoot: { from: 'main' },
      SSLProtocol: { value: 'TLSv1.3' },
      TransferLog: { from: 'own' },
    });
    expect(settings.CustomLog).toBeUndefined();
  });

  test('default names', () => {
    const files = {
      'httpd.conf': `${vhost('_default_', '')}${vhost(IP, '')}${vhost(OTHER, '')}${vhost('c.test', '')}ServerName m.test`,
      hosts: `${IP} reverse.test`,
    };
    expect(vhostsOf(files, { ...OLD, hosts: 'hosts' }).map(({ name }) => name)).toEqual([
      'm.test',
      'reverse.test',
      null,
      'c.test',
    ]);
  });
});

describe('matching', () => {
  const named = `NameVirtualHost ${IP}:80\n${vhost('_default_:80', 'd')}${vhost(`${IP}:80`, 'a')}${vhost(`${IP}:80`, 'b', 'ServerAlias *.b', 'ServerPath /b')}Listen 80\nListen 81\n`;

  test('address, then _default_, then the main server', () => {
    expect([{}, { ip: OTHER }, { ip: OTHER, port: 81 }, { port: 81 }].map((request) => winner(named, request))).toEqual(
      ['a', 'd', 'main', 'main'],
    );
    expect(winner(`${named}${vhost('_default_:*', 'any')}`, { port: 81 })).toBe('any');
  });

  test('NameVirtualHost * is name-based on every address', () => {
    expect(winner(`NameVirtualHost *\n${vhost('*', 'a')}${vhost('*', 'b')}`, { ip: OTHER, host: 'b' })).toBe('b');
  });

  test('an IP-based vhost never looks at names or paths', () => {
    const text = vhost(IP, 'a') + vhost(IP, 'b', 'ServerAlias c', 'ServerPath /b');
    expect([{ host: 'b' }, { host: 'c' }, { target: '/b' }].map((request) => winner(text, request))).toEqual([
      'a',
      'a',
      'a',
    ]);
  });

  test('a vhost is reached through its own addresses only', () => {
    expect(winner(named, { ip: OTHER, host: 'b' })).toBe('d');
    expect(winner(named, { host: 'd' })).toBe('a');
  });

  test('the first name-based vhost is the default', () => {
    expect(['unknown', null].map((host) => winner(named, { host }))).toEqual(['a', 'a']);
  });

  test('Host loses its case, port and final dot', () => {
    expect(['B', 'b:81', 'b.', 'x.y.B.:1'].map((host) => winner(named, { host }))).toEqual(['b', 'b', 'b', 'b']);
  });

  test('ServerPath counts only without a Host', () => {
    expect(['/b', '/b/c?q', '/bc'].map((target) => winner(named, { target }))).toEqual(['b', 'b', 'a']);
    expect(winner(named, { host: 'unknown', target: '/b' })).toBe('a');
  });

  test('a persistent connection looks up each name anew', () => {
    const { request } = loadOf(named, OLD).connect(IP, 80);
    expect(['b', 'a', 'd'].map((host) => request({ host, target: '/' }).name)).toEqual(['b', 'a', 'a']);
  });

  test.each([
    ['http://b/x', 'b', false],
    [`http://${IP}/`, 'a', false],
    ['http://b:81/', 'b', true],
    ['https://b:80/', 'b', true],
    ['http://elsewhere/', 'a', true],
  ])('an absolute URI is served or proxied: %s', (target, name, proxy) => {
    expect(answer(named, { host: 'a', target })).toMatchObject({ name, proxy });
  });

  test('2.4 prefers the most specific address, and tries the address as written last', () => {
    const text =
      vhost('*:*', 'any') +
      vhost('*:80', 'port') +
      vhost(`${IP}:*`, 'ip') +
      vhost(`${IP}:80`, 'both') +
      vhost(`${IP}:80`, 'alias', 'ServerAlias 192.*');
    const requests = [{}, { port: 81 }, { ip: OTHER }, { ip: OTHER, port: 81 }, { host: IP }];
    expect(requests.map((request) => winner(text, request, { apache: '2.4' }))).toEqual([
      'both',
      'ip',
      'port',
      'any',
      'alias',
    ]);
  });
});
