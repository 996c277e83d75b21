import fc from 'fast-check';

const NAMES = [
  'example.com',
  'www.example.com',
  'shop.example.com',
  'a.b.example.com',
  'www1.example.com',
  'example.org',
  'www.example.org',
];
const WILDCARDS = [
  '*.example.com',
  '*example.com',
  'www?.example.com',
  'www.*',
  '*.*.example.com',
  '*.org',
  '*',
  'www*',
  '?*.example.*',
];
const PATHS = ['/abc', '/abc/', '/abc/def', '/abcd', '/'];

export const HOSTS = [
  ...NAMES,
  'main.example.net',
  'other.test',
  'x.example.com',
  'xexample.com',
  'www2.example.com',
  'www.test',
  'wwwx',
  'x.y.example.com',
  'x.org',
  'www.x.example.com',
  'x.example.net',
  'WWW.Example.COM.',
  'example.org:8080',
];
export const TARGETS = [...PATHS, '/abc/x', '/abc/def/x', '/x'];

export const IPS = ['192.0.2.1', '192.0.2.2', '192.0.2.3'];
export const PORTS = [80, 81, 8080];

/** Few names and addresses, so that they collide often. The last address and port are left for nobody to name. */
export function arbitraries(ips = IPS, ports = PORTS) {
  const address = fc
    .tuple(
      fc.constantFrom('*', '*', '*', '_default_', ips[0], ips[0], ips[1]),
      fc.constantFrom(`:${ports[0]}`, `:${ports[0]}`, `:${ports[0]}`, `:${ports[1]}`, ':*', ''),
    )
    .map((parts) => parts.join(''));
  const site = fc.record({
    addresses: fc.array(address, { minLength: 1, maxLength: 2 }),
    name: fc.option(fc.constantFrom(...NAMES), { freq: 6 }),
    aliases: fc.array(fc.constantFrom(...NAMES, ...WILDCARDS), { maxLength: 2 }),
    path: fc.option(fc.constantFrom(...PATHS), { freq: 2 }),
  });
  const config = fc.record({
    listen: fc.subarray(ports, { minLength: 1 }),
    nameAddresses: fc.array(address, { maxLength: 3 }),
    sites: fc
      .array(site, { minLength: 1, maxLength: 7, size: 'max' })
      .map((sites) => sites.map((each, id) => ({ ...each, id }))),
  });
  return { address, site, config };
}

export const apacheVersion = fc.constantFrom('1.3', '2.2', '2.4');

export const siteText = ({ addresses, name, aliases, path, id }, more = '') =>
  [
    `<VirtualHost ${addresses.join(' ')}>`,
    name && `ServerName ${name}`,
    aliases.length > 0 && `ServerAlias ${aliases.join(' ')}`,
    path && `ServerPath ${path}`,
    more || `DocumentRoot /srv/${id}`,
    '</VirtualHost>\n',
  ]
    .filter(Boolean)
    .join('\n');

/** Each site has a file of its own, named for its id, so an answer's `file` says which site it is. */
export const filesOf = ({ listen, nameAddresses, sites }) => ({
  'httpd.conf': [
    'ServerName main.example.net',
    ...listen.map((port) => `Listen ${port}`),
    ...nameAddresses.map((address) => `NameVirtualHost ${address}`),
    ...sites.map(({ id }) => `Include ${id}.conf`),
  ].join('\n'),
  ...Object.fromEntries(sites.map((site) => [`${site.id}.conf`, siteText(site)])),
});

export const probesFor = (ips = IPS, ports = PORTS) =>
  ips.flatMap((ip) =>
    ports.flatMap((port) => [
      ...[...HOSTS, ...ips.slice(0, 2)].map((host) => ({ ip, port, host, target: '/' })),
      ...TARGETS.map((target) => ({ ip, port, host: null, target })),
    ]),
  );

export const who = ({ outcome, file }) => file ?? outcome;
