import { expect, test } from 'vitest';
import { outlineOf } from '../../src/report/outline';
import { loadOf, vhost } from '../support/helpers';

const outline = (lines, url) =>
  outlineOf(loadOf(vhost('*:80', 'a.example', 'DocumentRoot /srv/a', ...lines)).trace(url, { follow: true }));

test('each redirect is a root, and the last says why it was not followed', () => {
  const roots = outline(['Redirect 302 /a /b', 'Redirect 301 /b http://b.example/'], 'http://a.example/a');
  expect(roots.map(({ text, result }) => [text, result])).toEqual([
    ['http://a.example/a', { summary: '302 http://a.example/b', tone: 'redirected' }],
    ['http://a.example/b', { summary: '301 http://b.example/', tone: 'redirected' }],
  ]);
  expect(roots[1].children).toContainEqual(expect.objectContaining({ kind: 'acted', file: 'httpd.conf', line: 5 }));
  expect(roots[1].children).toContainEqual({ kind: 'note', text: expect.stringContaining('not followed') });
});

test('an unknown response has its possibilities under it', () => {
  const [root] = outline([], 'http://a.example/a.html');
  expect(root.result.tone).toBe('unknown');
  expect(root.children).toContainEqual(
    expect.objectContaining({ kind: 'possibility', result: { summary: '404 Not Found', tone: 'failed' } }),
  );
});
