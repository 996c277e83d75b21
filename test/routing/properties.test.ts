import fc from 'fast-check';
import { expect, test } from 'vitest';
import { diff } from '../../src';
import { matchesAlias } from '../../src/apache/wildcards';
import { apacheVersion, arbitraries, filesOf, probesFor, who } from '../support/arbitraries';
import { findingsOf, inMemory, seeded, vhost, vhostsOf } from '../support/helpers';
import { probesOf, routingCases, servedBy } from '../support/recorded';
import { loadChoice } from '../support/vhost-choice';

const loadOf = (files, options) => loadChoice(...inMemory(files, options));

const { config, site, address } = arbitraries();
const PROBES = probesFor();
const SHADOWING = ['shadowed-name', 'shadowed-ip-vhost', 'shadowed-server-path', 'unreachable-vhost'];

test('every witness goes to the winner that its finding names', () => {
  let witnesses = 0;
  const property = fc.property(config, apacheVersion, (spec, apache) => {
    const { route } = loadOf(filesOf(spec), { apache });
    for (const { rule, file, message, witness, winner, related } of findingsOf(filesOf(spec), { apache })) {
      if (rule === 'shadowed-name' || rule === 'shadowed-server-path') expect(witness).toBeDefined();
      if (!witness) continue;
      witnesses++;
      const answer = who(route(witness));
      expect(answer).toBe(who(winner));
      if (rule === 'address-hides-wildcard') expect(answer).not.toBe(related[0].file);
      if (!SHADOWING.includes(rule)) continue;
      expect(answer).not.toBe(file);
      expect(answer === 'main' ? 'httpd.conf' : answer).toBe(related[0].file);
      expect(message).toContain(`${related[0].file}:${related[0].line}`);
    }
  });
  fc.assert(property, seeded(600));
  expect(witnesses).toBeGreaterThan(300);
});

test('swapping neighbours with no address in common changes no answer', () => {
  // Before 2.4 an entry for any port meets every other on its IP, so only different IPs are sure to be apart.
  const keysOf = ({ addresses }, apache) => addresses.map(({ ip, port }) => (apache === '2.4' ? `${ip} ${port}` : ip));
  const property = fc.property(config, apacheVersion, fc.nat(), (spec, apache, pick) => {
    const before = loadOf(filesOf(spec), { apache });
    const keys = before.map().vhosts.map((each) => keysOf(each, apache));
    const apart = [...keys.keys()].filter((index) => keys[index + 1]?.every((key) => !keys[index].includes(key)));
    fc.pre(apart.length > 0);
    const at = apart[pick % apart.length];
    const after = loadOf(filesOf({ ...spec, sites: spec.sites.toSpliced(at, 2, spec.sites[at + 1], spec.sites[at]) }), {
      apache,
    });
    expect(PROBES.map((probe) => who(after.route(probe)))).toEqual(PROBES.map((probe) => who(before.route(probe))));
    expect(diff(before, after).changes).toEqual([]);
  });
  fc.assert(property, seeded(200));
});

test('wildcard against wildcard is decided as trying every short host would', () => {
  const pattern = fc.string({ unit: fc.constantFrom('a', 'b', '.', '*', '*', '?', '?'), minLength: 1, maxLength: 4 });
  const words = (length) =>
    length === 0 ? [''] : words(length - 1).flatMap((word) => [...'abx.'].map((letter) => word + letter));
  const hosts = [1, 2, 3, 4, 5, 6, 7].flatMap(words).filter((host) => !/^\.|\.\.|\.$/.test(host));
  const property = fc.property(fc.array(pattern, { minLength: 1, maxLength: 4 }), pattern, (earlier, later) => {
    const text =
      vhost('*:80', 'first.test', `ServerAlias ${earlier.join(' ')}`) +
      vhost('*:80', 'first.test', `ServerAlias ${later}`);
    const gets = hosts.some((host) => matchesAlias(later, host) && !earlier.some((each) => matchesAlias(each, host)));
    expect(vhostsOf(text)[1].reachable).toBe(gets);
  });
  fc.assert(property, seeded(600));
});

/** Each example really moves as stated, and each probe that moves does so between a pair that is listed. */
function expectTrueAndComplete(before, after, probes, identify, label = '') {
  const { changes, undecided } = diff(before, after);
  const move = (request) => [identify(before.route(request)), identify(after.route(request))];
  for (const change of changes) {
    expect(move(change.request), label).toEqual([identify(change.before), identify(change.after)]);
    expect(identify(change.before), label).not.toBe(identify(change.after));
  }
  const listed = new Set(changes.map((change) => String(move(change.request))));
  expect(
    probes.map(move).filter((pair) => pair[0] !== pair[1] && !listed.has(String(pair))),
    label,
  ).toEqual([]);
  expect(undecided).toEqual([]);
  return changes.length;
}

test('the diff from 2.2 to 2.4 is true and complete on every recorded 2.2 configuration', () => {
  const probes = probesOf('2.2');
  const counts = routingCases('2.2').map(({ id, options }) =>
    expectTrueAndComplete(
      loadChoice('httpd.conf', options),
      loadChoice('httpd.conf', { ...options, apache: '2.4' }),
      probes,
      servedBy,
      `case ${id}`,
    ),
  );
  expect(counts.filter(Boolean).length).toBeGreaterThan(100);
});

test('the diff is true and complete for random edits', () => {
  const edit = fc.record({
    kind: fc.constantFrom('add', 'remove', 'move', 'aliases', 'addresses', 'path', 'name', 'listen', 'declare'),
    at: fc.nat(),
    to: fc.nat(),
    site,
    address,
  });
  function apply(spec, { kind, at, to, site: other, address: declared }) {
    const { sites, listen, nameAddresses } = spec;
    const [index, place] = [at % sites.length, to % (sites.length + 1)];
    if (kind === 'listen') return { ...spec, listen: listen.length > 1 ? listen.slice(1) : [80, 81, 8080] };
    if (kind === 'declare') return { ...spec, nameAddresses: [...nameAddresses, declared] };
    if (kind === 'add')
      return { ...spec, sites: sites.toSpliced(place, 0, { ...other, id: 9, name: 'new.example.com' }) };
    if (kind === 'remove') return { ...spec, sites: sites.toSpliced(index, 1) };
    if (kind === 'move') return { ...spec, sites: sites.toSpliced(index, 1).toSpliced(place, 0, sites[index]) };
    return { ...spec, sites: sites.with(index, { ...sites[index], [kind]: other[kind] }) };
  }
  const property = fc.property(config, edit, apacheVersion, (spec, change, apache) => {
    expectTrueAndComplete(
      loadOf(filesOf(spec), { apache }),
      loadOf(filesOf(apply(spec, change)), { apache }),
      PROBES,
      who,
    );
  });
  fc.assert(property, seeded(400));
});
