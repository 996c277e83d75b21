import { expect, test, vi } from 'vitest';
import { Search } from '../../src/analysis/changes/search';
import { findingsOf, vhost } from '../support/helpers';

const fixables = (text, rule) =>
  findingsOf(text)
    .filter((finding) => finding.rule === rule)
    .map(({ fixable }) => fixable);

const site = (name, ...lines) => vhost('*:80', name, ...lines);
const GLUED = 'ProxyPass /app/ http://127.0.0.1:3000';
const FENCE = '<Proxy http://127.0.0.1:3000/>\nRequire all denied\n</Proxy>';

test('a slash after a bare host is offered, and one after a path is not', () => {
  expect(fixables(site('a.test', GLUED), 'slash-mismatch')).toEqual([true]);
  expect(fixables(site('a.test', `${GLUED}/run`), 'slash-mismatch')).toEqual([false]);
  expect(fixables(site('a.test', 'Redirect / https://b.test'), 'redirect-missing-slash')).toEqual([true]);
});

test('a fix that brings a request under a denial is withheld, and those of other sites are not', () => {
  expect(fixables(site('a.test', GLUED, FENCE) + site('b.test', GLUED), 'slash-mismatch')).toEqual([false, true]);
});

test('a comment whose words another line relies on is left for a person', () => {
  const line = 'SetEnvIf User-Agent bot robot # blocked';
  const guard = '<Location />\n<RequireAll>\nRequire all granted\nRequire not env blocked\n</RequireAll>\n</Location>';
  const root = 'DocumentRoot /srv/www';
  expect(fixables(site('a.test', root, line), 'inline-comment')).toEqual([true]);
  expect(fixables(site('a.test', root, line, guard), 'inline-comment')).toEqual([false]);
});

test('each of many sites of one shape is judged as the first is', () => {
  const sites = (...lines) => Array.from({ length: 60 }, (_, n) => site(`s${n}.example.com`, ...lines)).join('');
  expect(fixables(sites(GLUED), 'slash-mismatch')).toEqual(Array(60).fill(true));
  expect(fixables(sites(GLUED, FENCE), 'slash-mismatch')).toEqual(Array(60).fill(false));
});

test('nothing is compared unless a fix touches a line that bears on responses', () => {
  const run = vi.spyOn(Search.prototype, 'run');
  expect(fixables(`Timeout 30 # seconds\n${site('a.test', 'ServerAlias b.test # old')}`, 'inline-comment')).toEqual([
    true,
    true,
  ]);
  expect(run).not.toHaveBeenCalled();
  findingsOf(site('a.test', GLUED));
  expect(run).toHaveBeenCalledOnce();
  run.mockRestore();
});
