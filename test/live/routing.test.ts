import fc from 'fast-check';
import { expect, test } from 'vitest';
import { load } from '../../src';
import { arbitraries, probesFor, siteText } from '../support/arbitraries';
import { seeded, tree, writeTree } from '../support/helpers';
import { exchange, freePorts, loadLines, withApache } from './server';

const IPS = ['127.0.0.1', '127.0.0.2', '127.0.0.3'];
const [control, ...ports] = await freePorts(4);

// Apache would ask reverse DNS for the name of a vhost that has only concrete addresses.
const withName = (site) =>
  site.name || site.addresses.some((each) => !each.startsWith('127')) ? site : { ...site, name: 'unnamed.test' };

const filesFor = ({ listen, sites }) => ({
  'httpd.conf': `${loadLines('mpm_prefork', 'authz_core', 'headers')}${process.getuid?.() === 0 ? 'User #65534\nGroup #65534' : ''}
ServerName main.example.net
ErrorLog /dev/null
PidFile httpd.pid
DefaultRuntimeDir .
MaxKeepAliveRequests 0
Header always set X-Site main
Listen 127.0.0.1:${control}
${listen.flatMap((port) => IPS.map((ip) => `Listen ${ip}:${port}\n`)).join('')}${sites.map(({ id }) => `Include ${id}.conf\n`).join('')}`,
  ...Object.fromEntries(
    sites.map((site) => [`${site.id}.conf`, siteText(withName(site), `Header always set X-Site ${site.id}.conf`)]),
  ),
});

const sitesIn = (answer) => [...answer.matchAll(/^X-Site: (.*)\r$/gm)].map(([, site]) => site);

/** The requests with a Host share one persistent connection. */
async function ask(ip, port, requests) {
  const named = requests.filter(({ host }) => host !== null);
  const pipeline = named.map(
    ({ host, target }, index) =>
      `HEAD ${target} HTTP/1.1\r\nHost: ${host}\r\n${index === named.length - 1 ? 'Connection: close\r\n' : ''}\r\n`,
  );
  const answer = await exchange(ip, port, pipeline.join(''));
  if (answer === null) return requests.map(() => 'refused');
  const sites = sitesIn(answer);
  for (const { target } of requests.slice(named.length))
    sites.push(...sitesIn(await exchange(ip, port, `HEAD ${target} HTTP/1.0\r\n\r\n`)));
  return sites;
}

test('a real Apache sends every request where we say, and none to a vhost that we call unreachable', {
  timeout: 0,
}, async () => {
  const cwd = tree();
  let count = 0;
  const property = fc.asyncProperty(arbitraries(IPS, ports).config, async (config) => {
    writeTree(cwd, filesFor(config));
    const ours = load('httpd.conf', { cwd, apache: '2.4' });
    const dead = ours.map().vhosts.flatMap(({ file, reachable }) => (reachable ? [] : [file]));
    await withApache(cwd, ['127.0.0.1', control], async () => {
      for (const [ip, port] of IPS.flatMap((each) => ports.map((number) => [each, number] as const))) {
        const absolute = { ip, port, host: 'example.org', target: 'http://shop.example.com/abc' };
        const requests = [absolute, ...probesFor(IPS, ports).filter((each) => each.ip === ip && each.port === port)];
        const theirs = await ask(ip, port, requests);
        const connection = ours.connect(ip, port);
        const described = (sites) =>
          requests.map(({ host, target }, index) => `${ip}:${port} ${host} ${target} -> ${sites[index]}`);
        expect(described(requests.map(connection.request).map(({ file, outcome }) => file ?? outcome))).toEqual(
          described(theirs),
        );
        expect(theirs.filter((site) => dead.includes(site))).toEqual([]);
        count += requests.length;
      }
    });
  });
  const parameters = seeded(25);
  await fc.assert(property, parameters);
  console.log(`${count} answers on ${parameters.numRuns} configurations agree (seed ${parameters.seed})`);
});
