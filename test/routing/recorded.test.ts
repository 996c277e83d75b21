import { describe, expect, test } from 'vitest';
import { lint, load } from '../../src';
import { folderCases, probesOf, routingCases, servedBy, VERSIONS } from '../support/recorded';
import { loadChoice } from '../support/vhost-choice';

const WARNINGS = {
  'has no VirtualHosts': ['unused-name-virtual-host', 'duplicate-name-virtual-host'],
  overlap: ['shadowed-ip-vhost'],
  'mixing * ports': ['mixed-ports'],
  'has no effect': ['obsolete-name-virtual-host'],
  'Failed to resolve server name': ['missing-server-name'],
};

describe.each(VERSIONS)('what Apache %s did', (version) => {
  const cases = routingCases(version);
  const probes = probesOf(version);

  test('every probe goes to the server that answered it', () => {
    for (const { id, options, served } of cases) {
      const { route } = loadChoice('httpd.conf', options);
      expect(
        probes.map((probe) => servedBy(route(probe))),
        `case ${id}`,
      ).toEqual(served);
    }
  });

  test('a vhost is unreachable exactly when no probe reached it, and then has a warning inside it', () => {
    for (const { id, options, served, config } of cases) {
      const warned = lint('httpd.conf', options).findings.filter(({ severity }) => severity !== 'info');
      for (const { line, reachable } of load('httpd.conf', options).map().vhosts) {
        const end = config.split('\n').indexOf('</VirtualHost>', line);
        expect(reachable, `case ${id} line ${line}`).toBe(served.includes(line));
        expect(
          reachable || warned.some((each) => line <= each.line && each.line <= end),
          `case ${id} line ${line}`,
        ).toBe(true);
      }
    }
  });

  test('every start-up warning has its finding', () => {
    for (const { id, options, messages } of cases) {
      const fired = lint('httpd.conf', options).findings.map(({ rule }) => rule);
      const said = (text) => messages.some((message) => message.includes(text));
      const missed = Object.entries(WARNINGS).filter(
        ([text, rules]) => said(text) && !rules.some((rule) => fired.includes(rule)),
      );
      expect(missed, `case ${id}`).toEqual([]);
      expect(fired.includes('unused-name-virtual-host') && !said('has no VirtualHosts'), `case ${id}`).toBe(false);
      expect(fired.includes('mixed-ports'), `case ${id}`).toBe(said('mixing * ports'));
    }
  });
});

test.each(folderCases('syntax'))('2.4 accepts or refuses $name', ({ cwd, expected }) => {
  const options = { cwd, apache: '2.4' };
  const errors = lint('httpd.conf', options).findings.filter(({ severity }) => severity === 'error');
  if (!expected.accepted) {
    expect(errors).toContainEqual(
      expect.objectContaining(expected.error ? { file: expected.error.file, line: expected.error.line } : {}),
    );
    return;
  }
  const site = ({ name, aliases }) => [name ?? 'main.example.net', ...aliases.toSorted()].join().toLowerCase();
  const sites = load('httpd.conf', options)
    .map()
    .vhosts.filter(({ addresses }) => addresses.some(({ ip, port }) => ip === '*' && port === 80));
  expect(errors).toEqual([]);
  expect(sites.map(site)).toEqual(expected.sites.map(site));
});

test.each(folderCases('mistakes'))('$name gets its finding and no other warning', ({ cwd, expected }) => {
  const { findings } = lint('httpd.conf', { cwd, checkPaths: expected.args.includes('--check-paths') });
  const key = ({ rule, file, line }) => `${rule} ${file}:${line}`;
  expect(findings.map(key)).toEqual(expected.findings.map(key));
});
